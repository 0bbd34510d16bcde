// The additions of kramdown and Goldmark that CommonMark would show as text.

import { slug } from 'github-slugger';
import { SiteError } from '../../base/problems.ts';
import { pattern } from '../../base/text/patterns.ts';
import { decodePath } from '../../base/text/urls.ts';
import { parseMarkdown } from '../../document/markdown/parse.ts';
import { Places } from '../../document/source/places.ts';
import type { Fields } from '../../load/entry-fields.ts';

/** Changes all of a text but its fenced code and code spans, for which `change` sees numbers between two NULs. */
export function outsideCode(text: string, change: (prose: string) => string): string {
  const spans: string[] = [];
  let prose = '';
  let copied = 0;
  for (const { start, end } of placesIn(text)?.quotedCode() ?? []) {
    prose += `${text.slice(copied, start)}\0${spans.push(text.slice(start, end)) - 1}\0`;
    copied = end;
  }
  return change(prose + text.slice(copied)).replace(/\0(\d+)\0/g, (_, index: string) => spans[Number(index)] ?? '');
}

/** Undefined for a text that cannot be parsed. The trial build tells the writer why. */
export function placesIn(markdown: string): Places | undefined {
  try {
    return new Places(markdown, parseMarkdown(markdown, 'satteri'));
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}

/** Other generators keep a heading's capitals in its anchor. `textAt` gives the text that a link leads to. */
export function withOurAnchors(text: string, textAt: (link: string) => string | undefined): string {
  return text.replace(/(?<=\]\()([^\s()#]*)#([^\s()]+)(?=\))/g, (whole, link: string, anchor: string) => {
    const [ours, target = ''] = [slug(decodePath(anchor)), textAt(decodePath(link))];
    const isHeading = [...target.matchAll(/^#+ (.*)/gm)].some(([, words = '']) => slug(words.trim()) === ours);
    return isHeading && !target.includes(`"${anchor}"`) ? `${link}#${ours}` : whole;
  });
}

/** Obsidian's comments, which no reader saw, and the marks that name its blocks. */
export function withoutObsidianComments(text: string): string {
  return outsideCode(text, (prose) => prose.replace(/%%[\s\S]*?(?:%%|$)/g, '').replace(/ \^[a-z\d-]{4,}$/gm, ''));
}

/** kramdown rules a table with `+` too, and lets it do without a heading. */
function withPlainTables(prose: string): string {
  return prose.replace(/(?<=^|\n\n)(?:\|.*(?:\n|$))+/g, (table) => {
    const isRule = (row: string): boolean => /^[|+:=\s-]+$/.test(row) && /[=-]/.test(row);
    const lines = table.trimEnd().split('\n');
    const start = lines.findIndex((row) => !isRule(row));
    const [rows, rule = ''] = [lines.filter((row) => !isRule(row)), lines[start + 1]];
    const cells = (rows[0] ?? '').replace(/^\||\|\s*$/g, '').split(/(?<!\\)\|/).length;
    const head = isRule(rule)
      ? [rows.shift(), rule.replace(/\+/g, '|').replace(/=/g, '-')]
      : [`|${' |'.repeat(cells)}`, `|${'-|'.repeat(cells)}`];
    return start === -1 || cells < 2 ? table : `${[...head, ...rows].join('\n')}\n`;
  });
}

const MARKDOWN_ATTRIBUTE = / markdown=["']?(?:1|block)["']?/;
// As in <div markdown="1">*Hot*</div>.
const ELEMENT_WITH_MARKDOWN = pattern('gs')`<(\w+)([^<>]*?)${MARKDOWN_ATTRIBUTE}([^<>]*)>(.*?)</\1>`;

/** Gives the text without kramdown's marks, and whether any attributes were lost with them. */
export function withoutKramdown(text: string, fields: Fields): { text: string; lostAttributes: boolean } {
  let lostAttributes = false;
  // CommonMark reads Markdown inside HTML wherever an empty line sets it apart.
  const opened = outsideCode(text, (prose) => prose.replace(ELEMENT_WITH_MARKDOWN, '<$1$2$3>\n\n$4\n\n</$1>'));
  const plain = outsideCode(opened, (prose) =>
    withPlainTables(prose)
      .replace(/^(#{1,6} .*?) *\{: ?(#[\w-]+) *\} *$/gm, '$1 {$2}')
      .replace(/\{::comment\}[\s\S]*?\{:\/(?:comment)?\}/g, '')
      .replace(/^(?:[-*]|1\.) .*\n *\{: ?toc *\} *$/gm, () => {
        fields.toc = true;
        return '';
      })
      .replace(/\{:[ .#\w][^{}\n]*\}/g, () => {
        lostAttributes = true;
        return '';
      }),
  );
  return { text: plain, lostAttributes };
}

const LANGUAGE_LINE = /(?::{3,}|#!)[\w+#-]+(?: hl_lines=.*)?/;

/** Python-Markdown needs no space after a heading's `#`, and takes `:::python` in indented code for its language. */
export function withoutPythonMarks(text: string): string {
  return outsideCode(text, (prose) =>
    prose.replace(/^#{1,6}(?=[^#\s!])/gm, '$& ').replace(pattern('g')`(?<=^|\n\n)(?: {4,}|\t+)${LANGUAGE_LINE}\n`, ''),
  );
}
