// A list is loose if an empty line parts its items, or their blocks. Inside a quote, each parser misplaces some such
// lines, so there the answer is worked out from their positions.
import type { Nodes } from 'mdast';
import { blocksIn } from '../mdast/nodes.ts';
import { startOf } from '../source/places.ts';

function lastLineOf(node: Nodes): number {
  const last = blocksIn(node).at(-1);
  return last ? lastLineOf(last) : (node.position?.end.line ?? 0);
}

function hasEmptyLineBetween(before: Nodes, after: Nodes, text: string): boolean {
  if ((after.position?.start.line ?? 0) <= lastLineOf(before) + 1) return false;
  const lineEnd = text.lastIndexOf('\n', startOf(after));
  const line = text.slice(text.lastIndexOf('\n', lineEnd - 1) + 1, lineEnd);
  // With more quote marks than the next line has, it is the end of a quote in `before`.
  return line.split('>').length <= text.slice(lineEnd, startOf(after)).split('>').length;
}

export function mendQuotedLists(node: Nodes, text: string, isQuoted = false): void {
  const blocks = blocksIn(node);
  if (isQuoted && (node.type === 'list' || node.type === 'listItem'))
    node.spread = blocks.slice(1).some((after, at) => hasEmptyLineBetween(blocks[at] as Nodes, after, text));
  for (const block of blocks)
    if (block.type !== 'paragraph') mendQuotedLists(block, text, isQuoted || node.type === 'blockquote');
}
