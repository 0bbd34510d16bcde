// The corners of Markdown where satteri and micromark disagree, found by test/parsers.test.ts under `make fuzz`.
// A text that may touch one is read by micromark. A false alarm costs only time.
import type { List, Parents, Root, RootContent } from 'mdast';
import { once } from '../once.ts';

/** Each pattern is tried only if its clue is in the text, which is far quicker to find out. */
const PATTERNS: [clue: string, pattern: RegExp][] = [
  ['\0', /\0/],
  ['@', /\\[\w.+-]{1,64}@/],
  // A task's box with nothing after it on its line, at the start of a line, or in a table's heading.
  ['[', /\[[ xX\t\n]\](?:[ \t]*(?:\n|$)|(?<=\n[ \t>]{0,20}...)\s|.*\n[ \t>]*[|:-][ \t|:-]*(?:\n|$))/],
  // A box that is broken over two lines.
  ['[\n', /\[\n[ \t>]*\]/],
  // A footnote with an odd label, among open brackets, or with a line that may or may not belong to it.
  [
    '[^',
    /^[ \t>]*\[\^(?:[^\]\s[\\]*[ \t[\\][^\]\n]{0,99}\]:|[^\]\s]+\]:(?:[ \t]*(?:>|\n.)|(?:.+\n){1,9}[ \t>]*[<|]))/m,
  ],
  ['[^', /\[\^[^\]\s]{1,99}\](?:\[(?!\^)|www\.|http)|\[[^[\]]{0,99}\[\^/i],
  // Two kinds of emphasis mark that touch, next to a word, unless the first plainly ends a bold word.
  ['_', /_(?:(?<=[^\s!-/:-@[-`{-~][*~]{1,9}_)(?<!\s\*\*[a-zA-Z]{1,99}\*\*_)|[*~]{1,9}[^\s!-/:-@[-`{-~])/],
  ['~', /~(?:(?<=[^\s!-/:-@[-`{-~]\*{1,9}~)|\*{1,9}[^\s!-/:-@[-`{-~])/],
  // A bare address with no name, or against a table's bar.
  ['://.', /:\/\/\./],
  ['www.', /www\.(?![a-z\d])/i],
  ['|', /^(?:https?:\/\/|www\.)[^\s|]*\|/m],
  // A definition whose address could be a heading's underline or a table's ruling.
  [']:\n', /\]:\n[ \t>]*(?!- [^\s"'(=|:-])[=|-]/],
  // A line that could head a table, over a list item that could be its ruling.
  ['- |', /\n[ \t>]*- \|(?<=\S\n[ \t>]*- \|)/],
];

const EMAIL = /[\w.+-]@[\w-]*\.\w/;
const STRAY_RULING = /\n[ \t]*[|:-][ \t|:-]*(?:\n|$)/;
const NUMBER_AFTER_INDENTED_CODE = /^[ >]*(?: {4}|\t).*\n[\s>*+-]{0,99}\d+[.)]/m;
const GAP_AFTER_QUOTED_ITEM = /(?:[-*+]|\d[.)])\s.*(?:\n[ >]*[^\s>].*){0,9}\n[ >]*> *\n[ >]*> *(?:\n|$)/;

/** E-mail addresses are disputed unless they were made links and stand clear of what comes before. */
function holdsDisputedEmail({ children }: Parents): boolean {
  return children.some((node, index) => {
    if (node.type === 'text') return EMAIL.test(node.value);
    if (node.type !== 'link') return 'children' in node && node.type !== 'linkReference' && holdsDisputedEmail(node);
    const before = children[index - 1];
    const isBare = node.children[0]?.type === 'text' && `mailto:${node.children[0].value}` === node.url;
    return isBare && before?.type === 'text' && !/(?:\s|[("'])$/.test(before.value.slice(-1));
  });
}

/** Whether a list's first line holds a number other than 1, at any depth. */
function opensPastOne({ start, children }: List): boolean {
  const inner = children[0]?.children[0];
  return (start ?? 1) !== 1 || (inner?.type === 'list' && opensPastOne(inner));
}

function holdsDisputedBlock(root: Root, text: string): boolean {
  const hasNumberAfterCode = once(() => NUMBER_AFTER_INDENTED_CODE.test(text));
  const hasGapInQuote = once(() => GAP_AFTER_QUOTED_ITEM.test(text));

  function holds(parent: Parents, isQuoted: boolean): boolean {
    const siblings: RootContent[] = parent.children;
    const isNested = parent !== root;
    return siblings.some((node, index) => {
      const before = siblings[index - 1];
      const isLast = index === siblings.length - 1;
      switch (node.type) {
        case 'blockquote':
        case 'footnoteDefinition':
          return holds(node, true);
        case 'list':
          if (before?.type === 'code' && !before.lang && opensPastOne(node) && hasNumberAfterCode()) return true;
          // In a quote, they differ on which empty lines make a list loose.
          if (isQuoted && parent.type === 'listItem' && !isLast) return true;
          if (isQuoted && !node.spread && !node.children.some(({ spread }) => spread)) {
            if (isLast ? hasGapInQuote() : /^(?:list|blockquote)$/.test(siblings[index + 1]?.type ?? '')) return true;
          }
          return holds(node, isQuoted);
        case 'listItem':
          return (
            node.children.length === 0 ||
            (typeof node.checked === 'boolean' && node.children[0]?.type !== 'paragraph') ||
            holds(node, isQuoted)
          );
        case 'code':
          if (isQuoted && before?.type === 'code' && !before.lang && !node.lang) return true;
          return isNested && isLast && /(?:^|\n)[ \t]*$/.test(node.value.slice(-20));
        case 'paragraph':
          return isNested && node.children.some((child) => child.type === 'text' && STRAY_RULING.test(child.value));
        default:
          return false;
      }
    });
  }
  return holds(root, false);
}

/** `tree` is satteri's reading of `text`. */
export function isDisputed(text: string, tree: Root): boolean {
  if (PATTERNS.some(([clue, pattern]) => text.includes(clue) && pattern.test(text))) return true;
  return holdsDisputedBlock(tree, text) || (text.includes('@') && holdsDisputedEmail(tree));
}
