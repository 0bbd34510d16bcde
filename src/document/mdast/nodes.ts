import type { Nodes, Parents, RootContent, Text } from 'mdast';
// Importing this adds the nodes of definition lists to mdast's types.
import type {} from 'mdast-util-definition-list';

/** An attribute or a stylesheet, in raw HTML, that holds addresses. */
export interface AddressAttribute {
  /** Where its value stands in the node's text, quotes included. */
  start: number;
  end: number;
  /** The value, as other text and addresses in turn. */
  parts: string[];
  /** It is the text of a `<style>`, which has no quotes and no entities. */
  isStylesheet?: boolean;
}

declare module 'mdast' {
  interface RootData {
    /** Addresses to use on Gemini and Gopher in place of these. */
    plainUrls?: Record<string, string>;
  }
  interface HtmlData {
    addresses?: AddressAttribute[];
    /** Plain words for a formula, as a table of contents shows it. */
    words?: string;
  }
  interface TextData {
    /** It is an escaped character, or is in a raw tag such as `<code>`, so extensions must skip it. */
    isVerbatim?: boolean;
    /** It is one escaped mark, which stands apart until the extensions are done. */
    isEscape?: boolean;
  }
  interface BlockquoteData {
    /** Its first child is then the title. `isOpen` is set if it can be folded. */
    callout?: { kind: string; isOpen?: boolean };
  }
  interface LinkData {
    /** It has no label, so its path is shown, if that leads anywhere. */
    showsPath?: boolean;
  }
  interface ImageData {
    width?: number;
    height?: number;
    isLazy?: boolean;
    /** Its writer chose its width. */
    isSized?: boolean;
    /** For srcset. */
    variants?: { url: string; width: number }[];
  }
  interface CodeData {
    /** Shown on the web in place of the escaped text. */
    html?: string;
    /** Describes a preformatted block to those who cannot see it. */
    alt?: string;
    /** Such as a file's name. */
    title?: string;
    /** The block is a whole plain-text source. */
    isWholeText?: boolean;
    /** The addresses in such a source, which become links. */
    addresses?: string[];
  }
  interface HeadingData {
    id?: string;
  }
  interface FootnoteReferenceData {
    number?: number;
    /** 1 for the first reference to its footnote, 2 for the second. */
    use?: number;
    /** It is in an excerpt, so it links to the footnote in the whole post. */
    isInExcerpt?: boolean;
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

/** Where each kind of node may stand. A container is a block that holds other blocks. */
const LEVELS: Record<Nodes['type'], 'container' | 'block' | 'inline' | 'other'> = {
  root: 'container',
  blockquote: 'container',
  listItem: 'container',
  footnoteDefinition: 'container',
  defListDescription: 'container',
  paragraph: 'block',
  heading: 'block',
  thematicBreak: 'block',
  list: 'block',
  code: 'block',
  table: 'block',
  tableRow: 'block',
  tableCell: 'block',
  defList: 'block',
  defListTerm: 'block',
  definition: 'other',
  yaml: 'other',
  html: 'other',
  text: 'inline',
  emphasis: 'inline',
  strong: 'inline',
  delete: 'inline',
  inlineCode: 'inline',
  break: 'inline',
  link: 'inline',
  linkReference: 'inline',
  image: 'inline',
  imageReference: 'inline',
  footnoteReference: 'inline',
};

export type NodeOfType<Type> = Extract<RootContent, { type: Type }>;
/** The nodes that `finishDocument` takes out or replaces, and front matter, which no parser gives. */
export type ResolvedNode = NodeOfType<
  'definition' | 'footnoteDefinition' | 'linkReference' | 'imageReference' | 'yaml'
>;
/** The nodes that are rendered along with their parents. */
export type PartNode = NodeOfType<'listItem' | 'tableRow' | 'tableCell' | 'defListTerm' | 'defListDescription'>;

/** How wide the theme shows a picture, for `srcset`. */
export const SIZES = '(max-width: 43rem) 100vw, 43rem';

export const holdsBlocks = ({ type }: Nodes): boolean => LEVELS[type] === 'container';
export const isBlockNode = ({ type }: Nodes): boolean => LEVELS[type] === 'container' || LEVELS[type] === 'block';

export const textNode = (value: string): Text => ({ type: 'text', value });

const NO_NODES: Nodes[] = [];

export function visit(node: Nodes, action: (node: Nodes) => void): void {
  action(node);
  const { children = NO_NODES } = node as Partial<Parents>;
  // This loop runs for every node of every text, and an index is faster than an iterator.
  for (let at = 0; at < children.length; at++) visit(children[at] as Nodes, action);
}

/** Puts what `replace` gives in the place of each node below `parent`, innermost first. Undefined leaves it. */
export function replaceNodes(parent: Parents, replace: (node: RootContent) => RootContent[] | undefined): void {
  const children: RootContent[] = parent.children;
  let changed: RootContent[] | undefined;
  children.forEach((node, at) => {
    if ('children' in node) replaceNodes(node, replace);
    const others = replace(node);
    if (others) changed ??= children.slice(0, at);
    if (changed) for (const other of others ?? [node]) changed.push(other);
  });
  if (changed) Object.assign(parent, { children: changed });
}

export function onlyChildOf<Child>({ children }: { children: Child[] }): Child | undefined {
  return children.length === 1 ? children[0] : undefined;
}

/** Whether a link shows its own address, as a bare one does. */
export function showsAddress(node: Nodes): boolean {
  const only = node.type === 'link' ? onlyChildOf(node) : undefined;
  if (node.type !== 'link' || only?.type !== 'text' || !node.url.endsWith(only.value)) return false;
  const unshown = node.url.slice(0, node.url.length - only.value.length).toLowerCase();
  return unshown === '' || unshown === 'mailto:' || (unshown === 'http://' && /^www\./i.test(only.value));
}

/** The words of an inline node or a heading, without markup. */
export function textOf(node: Nodes): string {
  if (node.type === 'text' || node.type === 'inlineCode') return node.value;
  if (node.type === 'html') return node.data?.words ?? '';
  if (node.type === 'break') return ' ';
  if (node.type === 'image' || node.type === 'imageReference') return node.alt ?? '';
  return 'children' in node ? node.children.map(textOf).join('') : '';
}

/** A text's blocks, and its footnotes in the order of their first references. */
export interface TextBody {
  blocks: RootContent[];
  footnotes: Footnote[];
  /** The blocks with their albums and short sentences as links, which Gemini and Gopher both need. */
  simplified?: RootContent[];
}

export interface Footnote {
  children: RootContent[];
  /** How many references lead to it. */
  uses: number;
}

export function allBlocks({ blocks, footnotes }: TextBody): RootContent[] {
  return [...blocks, ...footnotes.flatMap(({ children }) => children)];
}

export const blocksIn = (node: Nodes): Nodes[] =>
  holdsBlocks(node) || node.type === 'list' ? (node as Parents).children : NO_NODES;
