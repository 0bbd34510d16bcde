// Where satteri and micromark read real prose differently. A text that has one of these goes to micromark.
// They also differ on some random strings of punctuation: docs/limits.md says so.

import type { Nodes } from 'mdast';
import { includesAny } from '../../base/text/patterns.ts';
import { blocksIn } from '../mdast/nodes.ts';
import { startOf } from '../source/places.ts';

const BOXES = ['[ ]', '[x]', '[X]'];

/** A pattern is tried only on a text that has one of its `hints`, since those take far less time to seek. */
export const DISPUTED: { name: string; example: string; hints: string[]; pattern: RegExp }[] = [
  { name: 'a NUL character', example: 'a\0b', hints: ['\0'], pattern: /\0/ },
  {
    name: 'a task with no words on its line',
    example: '- [x]\n- [ ] \n  a',
    hints: BOXES,
    pattern: /\[[ xX]\][ \t]*$/m,
  },
  {
    name: 'a task that heads a table',
    example: '- [x] a | b\n  -|-',
    hints: BOXES,
    pattern: /\[[ xX]\] .{0,999}\n[ \t>]*[|:-][ \t|:-]*$/m,
  },
  {
    name: 'a footnote with a space in its label',
    example: '[^a]\n\n[^a]: b\n[^c d]: e',
    hints: ['[^'],
    pattern: /\[\^[^\] \n]{0,99} [^\]\n]{0,99}\]:/,
  },
  {
    name: 'an e-mail address after a slash',
    example: 'tea/me@example.org',
    hints: ['@'],
    pattern: /@(?<=(?:^|\s)\w{0,30}\/[\w.+-]{1,64}@)[\w-]+\.\w/,
  },
  {
    name: 'a bare address against the bar of a table',
    example: 'a|https://example.org|\n-|-',
    hints: ['|'],
    pattern: /\|(?<=(?::\/\/|www\.)[^\s|]{1,200}\|)/,
  },
];

export function isDisputed(text: string): boolean {
  return DISPUTED.some(({ hints, pattern }) => includesAny(text, hints) && pattern.test(text));
}

/** A list that is numbered from other than 1, or whose first item is empty, cannot interrupt a paragraph. */
function opensWeakList(node: Nodes | undefined): boolean {
  if (node?.type === 'blockquote') return opensWeakList(node.children[0]);
  if (node?.type !== 'list') return false;
  const first = node.children[0]?.children[0];
  return (node.start ?? 1) !== 1 || !first || opensWeakList(first);
}

const isIndentedCode = (node: Nodes, text: string): boolean =>
  node.type === 'code' && /\s/.test(text.charAt(startOf(node)));

/** micromark lets such a list follow indented code no more than a paragraph, and reads it as text. */
export function hasWeakListAfterCode(node: Nodes, text: string): boolean {
  const blocks = blocksIn(node);
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Nodes;
    if (isIndentedCode(block, text) ? opensWeakList(blocks[at + 1]) : hasWeakListAfterCode(block, text)) return true;
  }
  return false;
}
