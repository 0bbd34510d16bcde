import type { RootContent } from 'mdast';
import type { Document } from './document.ts';
import { allBlocks } from './mdast/nodes.ts';

const INLINE = new Set(['emphasis', 'strong', 'delete', 'link']);
// Chinese and Japanese have no spaces, so each of their characters counts as a word.
const WORD = /[\u3041-\u30ff\u3400-\u9fff]|[\p{L}\p{N}][^\s\u3041-\u30ff\u3400-\u9fff]*/gu;

function textIn(nodes: RootContent[]): string {
  let text = '';
  for (const node of nodes) {
    if (node.type === 'text' || node.type === 'inlineCode') text += node.value;
    else if ('children' in node) text += textIn(node.children) + (INLINE.has(node.type) ? '' : '\n');
    else text += node.type === 'code' ? `${node.value}\n` : ' ';
  }
  return text;
}

/** All that a reader reads of a text, without markup. */
export function wordsOf(document: Document): string {
  return textIn(allBlocks(document.plain));
}

export function countWords(document: Document): number {
  return wordsOf(document).match(WORD)?.length ?? 0;
}
