// The corners of Markdown where satteri and micromark disagree, found by test/parsers.test.ts under `make fuzz`.
// A text that may touch one is read by micromark. A false alarm costs only time.

import type { List, Parents, Root, RootContent } from 'mdast';
import { once } from '../once.ts';
import { matchesAt } from '../text/search.ts';
import { holdsDisputedText } from './disputed-text.ts';

const EMAIL = /[\w.+-]@[\w-]*\.\w/;
const MAYBE_EMAIL = /(?<![\s([])@[\w-]*[.\\&]/y;
const STRAY_RULING = /\n[ \t]*[|:-][ \t|:-]*(?:\n|$)/;
// A lookahead is tried only once, which keeps the cost of a long line in step with its length.
const NUMBER_AFTER_INDENTED_CODE = /^(?=[ >]*(?: {4}|\t)).*\n[\s>*+-]{0,99}\d+[.)]/m;
const BARE_MARKER_AFTER_INDENTED_CODE = /^(?=[ >]*(?: {4}|\t)).*\n[\s>*+-]{0,99}(?:\d+[.)]|[-*+])[ \t]*$/m;
const UNQUOTED_INDENTED_TAG = /^[ \t]*(?:[-*+.)\d]+[ \t]+){0,9}>.*\n(?:[^\s>].*\n){0,9}[ \t]+</m;
const TAG_UNDER_INDENTED_LINE = /\n\n(?: {4}|\t).*\n(?:.+\n){0,9}</;
const GAP_AFTER_QUOTED_ITEM =
  /^(?=.*(?:[-*+]|\d[.)])\s).*(?:(?<=[-*+.)])\n.*)?(?:\n[ >]*[^\s>].*){0,9}\n[ >]*> *\n[ >]*> *$/m;

/** E-mail addresses are disputed unless they were made links and stand clear of what comes before. */
function holdsDisputedEmail({ children }: Parents): boolean {
  return children.some((node, index) => {
    if (node.type === 'text') return EMAIL.test(node.value);
    if (node.type !== 'link') return 'children' in node && node.type !== 'linkReference' && holdsDisputedEmail(node);
    const before = index > 0 ? children[index - 1] : undefined;
    const isBare = node.children[0]?.type === 'text' && `mailto:${node.children[0].value}` === node.url;
    return isBare && before?.type === 'text' && !/(?:\s|[("'])$/.test(before.value.slice(-1));
  });
}

/** Whether a list's first line holds a number other than 1, at any depth. */
function opensPastOne({ start, children }: List): boolean {
  const inner = children[0]?.children[0];
  return (start ?? 1) !== 1 || (inner?.type === 'list' && opensPastOne(inner));
}

function endsIn(type: string, { children }: Parents): boolean {
  const last = children.at(-1);
  return last !== undefined && ('children' in last ? endsIn(type, last) : last.type === type);
}

const holdsStrayRuling = (node: RootContent): boolean => node.type === 'text' && STRAY_RULING.test(node.value);

function holdsDisputedBlock(root: Root, text: string): boolean {
  const hasNumberAfterCode = once(() => NUMBER_AFTER_INDENTED_CODE.test(text));
  const hasBareMarkerAfterCode = once(() => BARE_MARKER_AFTER_INDENTED_CODE.test(text));
  const hasIndentedTag = once(() => UNQUOTED_INDENTED_TAG.test(text));
  const hasTagUnderIndent = once(() => TAG_UNDER_INDENTED_LINE.test(text));
  const hasGapInQuote = once(() => GAP_AFTER_QUOTED_ITEM.test(text));

  function holds(parent: Parents, isQuoted: boolean): boolean {
    const siblings: RootContent[] = parent.children;
    const isNested = parent !== root;
    return siblings.some((node, index) => {
      // Reading before a list's start is slow, since -1 is looked up as a name.
      const before = index > 0 ? siblings[index - 1] : undefined;
      const isLast = index === siblings.length - 1;
      switch (node.type) {
        case 'blockquote':
          if (before?.type === 'code' && !before.lang && node.children[0]?.type === 'list') return true;
          return holds(node, true);
        case 'footnoteDefinition':
          return isNested || (before?.type === 'list' && endsIn('code', before)) || holds(node, true);
        case 'table':
          return node.children.some(({ children: [cell, second] }) => !second && cell?.children[0]?.type === 'html');
        case 'html':
          if (before?.type === 'footnoteDefinition' && hasTagUnderIndent()) return true;
          if (before?.type === 'list' && endsIn('definition', before)) return true;
          return isQuoted && before?.type === 'paragraph' && hasIndentedTag();
        case 'list':
          if (before?.type === 'code' && !before.lang) {
            if ((opensPastOne(node) && hasNumberAfterCode()) || hasBareMarkerAfterCode()) return true;
          }
          // In a quote, they differ on which empty lines make a list loose.
          if (isQuoted && parent.type === 'listItem' && !isLast) return true;
          if (isQuoted && /^(?:list|blockquote)$/.test(siblings[index + 1]?.type ?? '')) return true;
          if (isQuoted && isLast && !node.spread && !node.children.some(({ spread }) => spread) && hasGapInQuote())
            return true;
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
          return isNested && node.children.some(holdsStrayRuling);
        default:
          return false;
      }
    });
  }
  return holds(root, false);
}

/** `tree` is satteri's reading of `text`. */
export function isDisputed(text: string, tree: Root): boolean {
  if (holdsDisputedText(text)) return true;
  return holdsDisputedBlock(tree, text) || (matchesAt(text, '@', MAYBE_EMAIL) && holdsDisputedEmail(tree));
}
