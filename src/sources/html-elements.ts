import type { RootContent } from 'mdast';
import { decodeAttribute, decodeEntities } from '../text/entities.ts';
import { names, readAttributes, readHtml } from './html-parser.ts';

export interface Element {
  type: 'element';
  name: string;
  /** As written. */
  attributes: string;
  children: Mixed[];
}

/** HTML and Markdown nest inside each other. */
export type Mixed = Element | RootContent;

const UNSEEN = names('script style template head title meta link datalist');
const BLOCK_ELEMENTS = names(
  'address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption figure footer ' +
    'form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main menu nav ol option p pre section summary table ' +
    'tbody td tfoot th thead tr ul',
);
const BLOCK_NODES = names('paragraph heading thematicBreak blockquote list listItem code table tableRow tableCell');

// As in `x<y <a href=z>`, where a browser takes the link for attributes of `y`.
const STRAY_BRACKET = /<(?=[a-z][^<>"']*<[a-z/])/gi;

// Deeper elements, usually ones that were never closed, give their content to their parent.
const MAX_DEPTH = 64;

function sourceOf(node: RootContent, next: RootContent | undefined, at: number, isBlock: boolean): string {
  if (node.type !== 'html') return `\0${at}\0`;
  const html = node.value.replaceAll('\0', '').replace(STRAY_BRACKET, '&lt;');
  if (next?.type === 'html') return isBlock ? `${html}\n` : html;
  // On the web, the next block's own tag ends one that was left open, as in `x<y`. A mark would vanish into it.
  return /<\/?[a-z]/i.test(html.slice(html.lastIndexOf('>') + 1)) ? `${html}>` : html;
}

/**
 * Parses the raw HTML among some sibling nodes as one piece, since a tag may open in one node and close in another.
 * The other nodes travel through the parser as numbered marks, and so land inside the right element.
 */
export function parseElements(siblings: RootContent[], areBlocks: boolean): Mixed[] {
  const top: Mixed[] = [];
  const above: Mixed[][] = [];
  let children = top;
  const addText = (text: string, isRaw: boolean): void => {
    if (text) children.push({ type: 'text', value: isRaw ? text : decodeEntities(text) });
  };
  readHtml(siblings.map((node, at) => sourceOf(node, siblings[at + 1], at, areBlocks)).join(''), {
    open(name, attributes) {
      const element: Element = { type: 'element', name, attributes, children: [] };
      children.push(element);
      if (above.push(children) <= MAX_DEPTH) children = element.children;
    },
    close() {
      children = above.pop() ?? top;
    },
    text(text, isRaw) {
      if (!text.includes('\0')) return addText(text, isRaw);
      text.split('\0').forEach((part, index) => {
        const node = index % 2 ? siblings[Number(part)] : addText(part, isRaw);
        if (node) children.push(node);
      });
    },
  });
  return top;
}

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
  return node.type === 'element' ? BLOCK_ELEMENTS.has(node.name) : BLOCK_NODES.has(node.type);
}

export function attributeOf({ attributes }: Element, name: string): string | undefined {
  const value = attributes.toLowerCase().includes(name) ? readAttributes(attributes).get(name) : undefined;
  return value && decodeAttribute(value);
}
