import type { RootContent } from 'mdast';
import type { Document } from './document.ts';
import { allBlocks, isBlockNode } from './mdast/nodes.ts';

const KANA_AND_HAN = '\u3041-\u30ff\u3400-\u9fff';
// Chinese and Japanese have no spaces, so each of their characters counts as a word.
const WORD = new RegExp(`[${KANA_AND_HAN}]|[\\p{L}\\p{N}][^\\s${KANA_AND_HAN}]*`, 'gu');

function textIn(nodes: RootContent[]): string {
  let text = '';
  for (const node of nodes) {
    if (node.type === 'text' || node.type === 'inlineCode') text += node.value;
    else if ('children' in node) text += textIn(node.children) + (isBlockNode(node) ? '\n' : '');
    else if (node.type === 'code') text += `${node.data?.title ?? ''}\n${node.value}\n`;
    else text += node.type === 'image' && node.title ? ` ${node.title} ` : ' ';
  }
  return text;
}

/** All that a reader reads of a text, without markup. */
export function plainTextOf(document: Document): string {
  return textIn(allBlocks(document.plain));
}

export function countWordsIn(nodes: RootContent[]): number {
  return textIn(nodes).match(WORD)?.length ?? 0;
}

export function countWords(document: Document): number {
  return countWordsIn(allBlocks(document.plain));
}
