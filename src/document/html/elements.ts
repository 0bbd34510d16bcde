import type { RootContent } from 'mdast';
import { wordSet } from '../../base/text/patterns.ts';
import { isBlockNode } from '../mdast/nodes.ts';

export interface Element {
  type: 'element';
  name: string;
  attributes: Record<string, string | undefined>;
  children: MixedNode[];
}

/** HTML and Markdown nest inside each other. */
export type MixedNode = Element | RootContent;

const UNSEEN = wordSet('script style template head title meta link datalist');
export const BLOCK_ELEMENTS = wordSet(
  'address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption figure footer ' +
    'form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main menu nav ol option p pre section summary table ' +
    'tbody td tfoot th thead tr ul',
);

export function isElement(node: MixedNode, ...wanted: string[]): node is Element {
  return node.type === 'element' && wanted.includes(node.name);
}

export function isBlank(node: MixedNode): boolean {
  return node.type === 'break' || (node.type === 'text' && node.value.trim() === '');
}

export function isUnseen(node: MixedNode): boolean {
  return node.type === 'element' && UNSEEN.has(node.name);
}

export function standsApart(node: MixedNode): boolean {
  return node.type === 'element' ? BLOCK_ELEMENTS.has(node.name) : isBlockNode(node);
}

/** These have no content and no end tag. */
export const VOID_ELEMENTS = wordSet('area base br col embed hr img input link meta source track wbr');
