import type { Nodes, RootContent, Text } from 'mdast';

/** An attribute of raw HTML that holds addresses. */
export interface AddressAttribute {
  /** Where its value stands in the node's text, quotes included. */
  start: number;
  end: number;
  /** The value, as other text and addresses in turn. */
  parts: string[];
}

declare module 'mdast' {
  interface RootData {
    /** Addresses to use on Gemini and Gopher in place of these. */
    plainUrls?: Record<string, string>;
  }
  interface HtmlData {
    addresses?: AddressAttribute[];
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
  if ('children' in node) for (const child of node.children) visit(child, action);
}

/** The words of an inline node or a heading, without markup. */
export function textOf(node: Nodes): string {
  if (node.type === 'text' || node.type === 'inlineCode') return node.value;
  if (node.type === 'break') return ' ';
  if (node.type === 'image' || node.type === 'imageReference') return node.alt ?? '';
  return 'children' in node ? node.children.map(textOf).join('') : '';
}

/** A text's blocks, and its footnotes in the order of their first references. */
export interface TextBody {
  blocks: RootContent[];
  footnotes: Footnote[];
}

export interface Footnote {
  children: RootContent[];
  /** How many references lead to it. */
  uses: number;
}

export function allBlocks({ blocks, footnotes }: TextBody): RootContent[] {
  return [...blocks, ...footnotes.flatMap(({ children }) => children)];
}
