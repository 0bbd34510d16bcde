import Slugger from 'github-slugger';
import type {
  Definition,
  FootnoteDefinition,
  Heading,
  Image,
  ImageReference,
  Link,
  LinkReference,
  Parents,
  Root,
  RootContent,
} from 'mdast';
import { failAsTooDeep, MAX_DEPTH } from './nesting.ts';
import { textOf, visit } from './nodes.ts';

export interface Footnote {
  children: RootContent[];
  /** How many references lead to it. */
  uses: number;
}

/** A text, ready for any renderer: references are resolved, and footnotes and headings are numbered and named. */
export interface Document {
  blocks: RootContent[];
  /** In the order of their first references. */
  footnotes: Footnote[];
  headings: Heading[];
  hasRawHtml: boolean;
  /** The source opened with the title as a heading, which `blocks` leaves to the template. */
  openedWithTitle: boolean;
  /** The author's own lines, if the source was gemtext. */
  gemtext?: string;
  plainUrls: Record<string, string> | undefined;
  /** Kept by `withoutHtml`, which several renderers call. */
  plain?: Pick<Document, 'blocks' | 'footnotes'>;
}

/** Takes definitions out of the tree. The first of a name wins, as CommonMark has it. */
function extractDefinitions(
  parent: Parents,
  links: Map<string, Definition>,
  notes: Map<string, FootnoteDefinition>,
): void {
  const children: RootContent[] = parent.children;
  let kept = 0;
  for (let index = 0; index < children.length; index++) {
    const node = children[index] as RootContent;
    switch (node.type) {
      case 'definition':
        if (!links.has(node.identifier)) links.set(node.identifier, node);
        continue;
      case 'footnoteDefinition':
        if (!notes.has(node.identifier)) notes.set(node.identifier, node);
        extractDefinitions(node, links, notes);
        continue;
      case 'blockquote':
      case 'list':
      case 'listItem':
        extractDefinitions(node, links, notes);
    }
    children[kept++] = node;
  }
  if (kept < children.length) children.length = kept;
}

export function opensWithTitle(root: Root, title: string): boolean {
  const node = root.children.find(({ type }) => type !== 'definition');
  if (node?.type !== 'heading' || node.depth !== 1) return false;
  let onlyWords = true;
  visit(node, ({ type }) => {
    onlyWords &&= !/link|image|footnote|html/.test(type);
  });
  const comparable = (text: string): string =>
    text
      .normalize()
      .replace(/[\s`]+/g, '')
      .toLowerCase();
  return onlyWords && comparable(textOf(node)) === comparable(title);
}

function withAddress(node: LinkReference | ImageReference, definition: Definition | undefined): Link | Image {
  const url = definition?.url ?? '';
  return node.type === 'linkReference'
    ? { type: 'link', url, title: definition?.title, children: node.children }
    : { type: 'image', url, title: definition?.title, alt: node.alt };
}

/** Consumes `root`. */
export function prepareDocument(root: Root, openedWithTitle = false): Document {
  const links = new Map<string, Definition>();
  const notes = new Map<string, FootnoteDefinition>();
  extractDefinitions(root, links, notes);
  if (openedWithTitle) root.children.shift();

  const document: Document = {
    blocks: root.children,
    footnotes: [],
    headings: [],
    hasRawHtml: false,
    openedWithTitle,
    plainUrls: root.data?.plainUrls,
  };
  const numbers = new Map<string, number>();
  const slugger = new Slugger();

  function prepare(nodes: RootContent[], depth = 0): void {
    if (depth > MAX_DEPTH) failAsTooDeep();
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index] as RootContent;
      switch (node.type) {
        case 'text':
        case 'inlineCode':
          continue;
        case 'html':
          document.hasRawHtml = true;
          continue;
        case 'heading': {
          const words = textOf(node).trim().replace(/\s/g, ' ');
          node.data = { id: slugger.slug(/[\p{L}\p{N}]/u.test(words) ? words : 'section') };
          document.headings.push(node);
          break;
        }
        case 'linkReference':
        case 'imageReference':
          nodes[index] = withAddress(node, links.get(node.identifier));
          break;
        case 'footnoteReference': {
          const children = notes.get(node.identifier)?.children ?? [];
          const number = numbers.get(node.identifier) ?? document.footnotes.push({ children, uses: 0 });
          numbers.set(node.identifier, number);
          node.data = { number, use: ++(document.footnotes[number - 1] as Footnote).uses };
        }
      }
      const { children } = node as Partial<Parents>;
      if (children) prepare(children, depth + 1);
    }
  }

  prepare(document.blocks);
  // This list grows as it is walked, when one footnote refers to another.
  for (const footnote of document.footnotes) prepare(footnote.children);
  return document;
}

/** A text's blocks and then its footnotes'. */
export function allBlocks({ blocks, footnotes }: Pick<Document, 'blocks' | 'footnotes'>): RootContent[] {
  return [...blocks, ...footnotes.flatMap(({ children }) => children)];
}
