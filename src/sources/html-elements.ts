import type { RootContent } from 'mdast';
import { decodeAttribute, decodeEntities } from '../text/entities.ts';
import { readAttributes, readHtml } from './html-parser.ts';

export interface Element {
  type: 'element';
  name: string;
  /** As written. */
  attributes: string;
  children: Mixed[];
}

/** HTML and Markdown nest inside each other. */
export type Mixed = Element | RootContent;

// Deeper elements, usually ones that were never closed, give their content to their parent.
const MAX_DEPTH = 64;

function sourceOf(node: RootContent, at: number, siblings: RootContent[]): string {
  if (node.type !== 'html') return `\0${at}\0`;
  const html = node.value.replaceAll('\0', '');
  // On the web, the next block's own tag ends one that was left open, as in `x<y`. A mark would vanish into it.
  const isOpen = siblings[at + 1]?.type !== 'html' && /<\/?[a-z]/i.test(html.slice(html.lastIndexOf('>') + 1));
  return isOpen ? `${html}>` : html;
}

/**
 * Parses the raw HTML among some sibling nodes as one piece, since a tag may open in one node and close in another.
 * The other nodes travel through the parser as numbered marks, and so land inside the right element.
 */
export function parseElements(siblings: RootContent[]): Mixed[] {
  const top: Mixed[] = [];
  const above: Mixed[][] = [];
  let children = top;
  const addText = (text: string, isRaw: boolean): void => {
    if (text) children.push({ type: 'text', value: isRaw ? text : decodeEntities(text) });
  };
  readHtml(siblings.map(sourceOf).join(''), {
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

export function attributeOf({ attributes }: Element, name: string): string | undefined {
  const value = attributes.toLowerCase().includes(name) ? readAttributes(attributes).get(name) : undefined;
  return value && decodeAttribute(value);
}
