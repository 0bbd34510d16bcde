import type { RootContent } from 'mdast';
import { isBlockNode } from '../mdast/nodes.ts';

export interface Element {
  type: 'element';
  name: string;
  attributes: Record<string, string | undefined>;
  children: Mixed[];
}

/** HTML and Markdown nest inside each other. */
export type Mixed = Element | RootContent;

const names = (list: string): Set<string> => new Set(list.split(' '));

const UNSEEN = names('script style template head title meta link datalist');
const BLOCK_ELEMENTS = names(
  'address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption figure footer ' +
    'form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main menu nav ol option p pre section summary table ' +
    'tbody td tfoot th thead tr ul',
);

export function isElement(node: Mixed, ...wanted: string[]): node is Element {
  return node.type === 'element' && wanted.includes(node.name);
}

export function isBlank(node: Mixed): boolean {
  return node.type === 'break' || (node.type === 'text' && node.value.trim() === '');
}

export function isUnseen(node: Mixed): boolean {
  return node.type === 'element' && UNSEEN.has(node.name);
}

export function standsApart(node: Mixed): boolean {
  return node.type === 'element' ? BLOCK_ELEMENTS.has(node.name) : isBlockNode(node);
}
