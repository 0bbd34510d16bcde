// The last pass over a text. It names what still looks like syntax, since a reader would see that as it was typed.

import type { RootContent } from 'mdast';
import { oneLine, shortened } from '../../base/text/clean.ts';
import { lineAt } from '../../base/text/offsets.ts';
import { anyOf, includesAny, pattern } from '../../base/text/patterns.ts';
import type { RawHtml } from '../html/raw-html.ts';
import { allBlocks, type TextBody, visit } from '../mdast/nodes.ts';
import type { Finding, Place, Places } from './places.ts';

interface Leftover {
  /** If the finished text has none of these, all such syntax was read, and the source is not searched. */
  hints: string[];
  /** Is sought in the source. A match counts if it starts and ends in running text, and so not in code or an escape. */
  sign: RegExp;
  /** Follows the quoted sign in the message. */
  cause: string;
  fix: string;
  /** It is Markdown's own syntax, so inside raw HTML or a caption it gets the message of `UNREAD_PLACES`. */
  isMarkdown?: boolean;
  severity?: Finding['severity'];
}

const UNREAD_PLACES: Partial<Record<Place, Omit<Leftover, 'hints' | 'sign'>>> = {
  'words in HTML': {
    cause: 'is shown as it was typed, since Markdown is not read inside raw HTML',
    fix: 'Put an empty line between the tag and the Markdown, and do not indent it.',
  },
  caption: {
    cause: 'is shown as it was typed, since a caption is plain text',
    fix: 'Write it in a paragraph below the picture.',
  },
};
const NO_NOTE = {
  hints: ['[^'],
  cause: 'has no footnote',
  fix: 'Add a line that starts with that mark and a colon, or write \\ before the mark.',
  isMarkdown: true,
};
const FOREIGN = {
  cause: 'belongs to another program, and is shown as it was typed',
  fix: 'Write Markdown or HTML in its place or, to show it, put it in `backticks`.',
};
// Two dollars that start a line, or a pair of them around a sign of TeX, or a command that only math has.
const DOLLARS = String.raw`\$\$(?<!\$..)(?!\$)(?:(?<=^..)|(?=[^$\\^_=]{0,2000}[\\^_=][^$]{0,2000}\$\$))`;
const MATH_COMMAND = String.raw`\\(?:begin\{|(?:[dt]?frac|sum|sqrt|math(?:bb|bf|cal|rm))(?![a-z]))`;
const TEX = { hints: ['$$', '\\'], sign: new RegExp(`${DOLLARS}|${MATH_COMMAND}`, 'gm') };
const MATH_IS_OFF = { ...TEX, cause: 'looks like math, which is off', fix: 'Set markdown: { math: true }.' };
const MATH_IS_UNREAD = {
  ...TEX,
  cause: 'looks like math, but is not between a pair of delimiters',
  fix: 'Put the formula between $ and $, with no space inside them, or between $$ and $$.',
};

// The start of an address such as https://… or ../tea, or a file's name such as `a pot.png "Title")`.
const ADDRESS = anyOf([/\w+:\//, /\.{0,2}\//, /[^()\n]{1,200}\.[a-z]\w{1,3}(?: "[^"\n]*")?\)/]);
// What may stand between two pairs of stars. `a ** b ** c` is arithmetic.
const BOLD_WORDS = anyOf([
  /(?![\s*])(?:[^*\n]|\*(?!\*)){1,300}/, // **Note:**hot
  /(?<=^..) [^*\n]{1,300}/, // ** Note ** at the start of a line
  / [^*\n]{1,300}(?<! )/, // ** Note**
]);
// As in `1]`. The patterns `[^a-z]` and `[^a]*` are no footnotes.
const REST_OF_NOTE_MARK = /(?![a-z\d]-[a-z\d])[\p{L}\p{N}_-]{1,99}\](?![*+{])/u;
const TEMPLATE_TAG = anyOf(
  [
    /\{\{(?=[<%])/, // {{< figure >}}
    /\{\{(?=-? ?(?:site|page)\.)/, // {{ site.url }}
    /\{%(?<!\{..)(?=[^%]{0,999}%[^}]{0,999}\}|-? *[a-z])/, // {% include a.html %}
  ],
  'g',
);
// As in `A paragraph. ^tea-1`, by which Obsidian links to it.
const BLOCK_NAME = /(?=[a-z\d-]*[a-z])[a-z\d][a-z\d-]{3,40}/;

const LEFTOVERS: Leftover[] = [
  {
    hints: [']('],
    sign: pattern('g')`\]\((?=\s?${ADDRESS})`,
    cause: 'looks like a link, but is not one',
    fix: 'Pair its brackets, and write an address that has spaces between < and >.',
    isMarkdown: true,
  },
  {
    hints: ['**'],
    sign: pattern('gm')`\*\*(?<!\*..)${BOLD_WORDS}\*\*(?!\*)`,
    cause: 'looks like bold text, but its stars are shown',
    fix: 'Put spaces and punctuation outside the stars, as in **Note**: hot.',
    isMarkdown: true,
  },
  {
    // One # alone starts a hashtag.
    hints: ['##', '#\u00a0'],
    sign: /#(?<=^[ \t>]{0,9}#)(?:#{1,5}\s?|\u00a0)(?=[\p{L}\d*`[])/gmu,
    cause: 'looks like a heading, but is not one',
    fix: 'Put an ordinary space after the last #.',
    isMarkdown: true,
  },
  {
    hints: ['---', '—'],
    sign: /\| ?:?-{3,}:? *(?=\||$)|-{3}:? ?\|(?= ?:?-{3})/gm,
    cause: 'looks like a table, but is not one',
    fix: 'Put a row of headings above this line, with as many cells as it has.',
    isMarkdown: true,
  },
  {
    hints: ['```'],
    sign: /`(?<=^[ \t>]{0,9}`)``/gm,
    cause: 'looks like a fence, but is not one',
    fix: 'Give it a line of its own, with no backtick after it and less than four spaces before it.',
    isMarkdown: true,
  },
  // The second of these finds `word.[^1]`, which is only a notice, since release 1.1 accepted it under --strict.
  { sign: pattern('giu')`\[\^(?<!\w\...)${REST_OF_NOTE_MARK}`, ...NO_NOTE, severity: 'warning' },
  { sign: /\[\^(?<=\w\...)[\p{L}\p{N}_]{1,99}\](?!\S)/gu, ...NO_NOTE },

  {
    hints: ['{{', '{%'],
    sign: TEMPLATE_TAG,
    ...FOREIGN,
  },
  // kramdown's attributes, as in {: .wide}.
  { hints: ['{:'], sign: /\{:(?= ?[.#]\w|:comment)/g, ...FOREIGN },
  { hints: ['^'], sign: pattern('gm')`\^(?<=(?:^|[ \t])\^)${BLOCK_NAME}$`, ...FOREIGN },
];

const MOST_OF_A_KIND = 100;

function runningTextOf(blocks: RootContent[]): string {
  let text = '';
  for (const block of blocks) {
    visit(block, (node) => {
      text += node.type === 'text' ? node.value : (node.type === 'image' && node.title) || '';
    });
  }
  return text;
}

export function leftoversIn(finishedText: TextBody, places: Places, hasMath: boolean): Finding[] {
  const { text } = places;
  const isShown = (offset: number): boolean => places.isRunningText(offset) || places.at(offset) === 'caption';
  const finished = runningTextOf(allBlocks(finishedText));
  const suspects = [...LEFTOVERS, hasMath ? MATH_IS_UNREAD : MATH_IS_OFF].filter(({ hints }) =>
    includesAny(finished, hints),
  );
  return suspects.flatMap((leftover: Leftover) => {
    const { sign, isMarkdown } = leftover;
    const byLine = new Map<number, Finding>();
    sign.lastIndex = 0;
    for (let match = sign.exec(text); match && byLine.size < MOST_OF_A_KIND; match = sign.exec(text)) {
      const { 0: typed, index: offset } = match;
      sign.lastIndex = offset + 1;
      if (!isShown(offset) || !isShown(offset + typed.length - 1)) continue;
      const unread = isMarkdown && UNREAD_PLACES[places.at(offset)];
      const { cause, fix, severity = 'notice' } = unread || leftover;
      const quoted = shortened(oneLine(places.typedFrom(offset)).replaceAll('"', "'"), 40);
      const line = places.lineOf(offset);
      if (!byLine.has(line)) byLine.set(line, { severity, message: `"${quoted}" ${cause}`, fix, offset });
    }
    return [...byLine.values()];
  });
}

/** A comment or a tag such as `<title>`, never closed, hides all that follows it on the page. */
export function neverClosedIn(raw: RawHtml): (Omit<Finding, 'offset'> & { line: number | undefined }) | undefined {
  const opening = raw.neverClosed();
  const part = opening && raw.partAt(opening.start);
  if (!opening || part?.kind !== 'html') return undefined;
  const { name, start } = opening;
  const firstLine = part.node.position?.start.line;
  return {
    severity: 'warning',
    message: `${name ? `<${name}>` : 'this comment'} is never closed, so it hides the rest of the text`,
    fix: `Close it with ${name ? `</${name}>` : '-->'} or, to show it as text, put it in \`backticks\`.`,
    line: firstLine && firstLine + lineAt(part.node.value, start - part.start) - 1,
  };
}
