import type { Nodes, Parents, Text } from 'mdast';

declare module 'mdast' {
  interface RootData {
    /** Addresses to use on Gemini and Gopher in place of these. */
    plainUrls?: Record<string, string>;
  }
  interface ImageData {
    width?: number;
    height?: number;
    isLazy?: boolean;
    /** For srcset. */
    variants?: { url: string; width: number }[];
  }
  interface CodeData {
    /** Shown on the web in place of the escaped text. */
    html?: string;
    /** Describes a preformatted block to those who cannot see it. */
    alt?: string;
    /** The block is a whole plain-text source. */
    isWholeText?: boolean;
  }
  interface HeadingData {
    id?: string;
  }
  interface FootnoteReferenceData {
    number?: number;
    /** 1 for the first reference to its footnote, 2 for the second. */
    use?: number;
  }
  interface ListItemData {
    /** Its number as raw HTML has it, such as `iv`. */
    numeral?: string;
  }
  interface TableData {
    /** The first row is an ordinary one. */
    headless?: boolean;
  }
}

export const textNode = (value: string): Text => ({ type: 'text', value });

export function visit(node: Nodes, action: (node: Nodes) => void): void {
  action(node);
  const { children } = node as Partial<Parents>;
  if (children) for (let at = 0; at < children.length; at++) visit(children[at] as Nodes, action);
}

/** The words of an inline node or a heading, without markup. */
export function textOf(node: Nodes): string {
  if (node.type === 'text' || node.type === 'inlineCode') return node.value;
  if (node.type === 'break') return ' ';
  if (node.type === 'image' || node.type === 'imageReference') return node.alt ?? '';
  let text = '';
  if ('children' in node) for (const child of node.children) text += textOf(child);
  return text;
}
