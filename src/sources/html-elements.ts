import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import { type Handler, Parser } from 'htmlparser2';
import type { RootContent } from 'mdast';

export interface Element {
  type: 'element';
  name: string;
  /** As written. */
  attributes: Record<string, string>;
  children: Mixed[];
}

/** HTML and Markdown nest inside each other. */
export type Mixed = Element | RootContent;

// Deeper elements, usually ones that were never closed, give their content to their parent.
const MAX_DEPTH = 64;
const RAW_TEXT = /^(?:iframe|noembed|noframes|plaintext|xmp)$/;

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
  const top: Element = { type: 'element', name: '', attributes: {}, children: [] };
  const open = [top];
  const current = (): Element => open[Math.min(open.length - 1, MAX_DEPTH)] ?? top;
  const handlers: Partial<Handler> = {
    onopentag(name, attributes) {
      const element: Element = { type: 'element', name, attributes, children: [] };
      current().children.push(element);
      open.push(element);
    },
    onclosetag() {
      open.pop();
    },
    ontext(text) {
      const { children } = current();
      const isRaw = RAW_TEXT.test(open[open.length - 1]?.name ?? '');
      (text.includes('\0') ? text.split('\0') : [text]).forEach((part, index) => {
        const node =
          index % 2
            ? siblings[Number(part)]
            : part && { type: 'text' as const, value: isRaw || !part.includes('&') ? part : decodeHTML(part) };
        if (node) children.push(node);
      });
    },
  };
  // The parser is several times quicker when it leaves entities to us.
  const parser = new Parser(handlers, { decodeEntities: false });
  parser.end(siblings.map(sourceOf).join(''));
  return top.children;
}

export function attributeOf({ attributes }: Element, name: string): string | undefined {
  const value = attributes[name];
  return value && decodeHTMLAttribute(value);
}
