import type { Root, RootContent } from 'mdast';
import { picturesIn } from './albums.ts';
import type { Document } from './document.ts';
import { isBlank } from './html/elements.ts';
import { readRawHtml } from './html/without-html.ts';
import { replaceNodes, visit } from './mdast/nodes.ts';
import { countWordsIn } from './word-count.ts';

const MORE = /^<!--\s*more\s*-->\s*$/i;
const isMark = (node: RootContent): boolean => node.type === 'html' && MORE.test(node.value);

/** Takes out all pictures but the first, and the links and paragraphs that this leaves with nothing to show. */
function keepOnePicture(root: Root): void {
  const extra = new Set<RootContent>(picturesIn(root.children).slice(1));
  replaceNodes(root, (node) => {
    const isEmptied = (node.type === 'link' || node.type === 'paragraph') && node.children.every(isBlank);
    return extra.has(node) || isEmptied ? [] : undefined;
  });
}

/** A document of its own, from the start of another. It has one picture at most. */
function excerpt(document: Document, start: RootContent[]): Document {
  const root: Root = { type: 'root', children: structuredClone(start) };
  visit(root, (node) => {
    if (node.type === 'footnoteReference') node.data = { ...node.data, isInExcerpt: true };
  });
  const body = { blocks: root.children, footnotes: [] };
  const { rawHtml, plain } = readRawHtml(body);
  if (picturesIn(plain.blocks).length < 2) return { ...document, ...body, rawHtml, plain, gemtext: undefined };
  // Raw HTML may hold some of the pictures, so they are taken out of the plain form.
  root.children = plain.blocks;
  keepOnePicture(root);
  const cut = { blocks: root.children, footnotes: [] };
  return { ...document, ...cut, rawHtml: [], plain: cut, gemtext: undefined };
}

/** For a text that is short enough to list whole: the same with one picture, if it has more. */
export function withOnePicture(document: Document): Document | undefined {
  return picturesIn(document.plain.blocks).length > 1 ? excerpt(document, document.blocks) : undefined;
}

/** What stands before `<!--more-->`, if the text has that mark. */
export function markedOpening(document: Document): Document | undefined {
  const { blocks, rawHtml } = document;
  const at =
    rawHtml.length > 0
      ? blocks.findIndex((node) => isMark(node) || (node.type === 'paragraph' && node.children.some(isMark)))
      : -1;
  const last = blocks[at];
  if (!last) return undefined;
  const partial =
    last.type === 'paragraph'
      ? [{ type: last.type, children: last.children.slice(0, last.children.findIndex(isMark)) }]
      : [];
  return excerpt(document, [...blocks.slice(0, at), ...partial]);
}

/** The marked opening or else the first paragraphs, as many as make `leastWords`. Unset if that is the whole text. */
export function openingOf(document: Document, leastWords: number): Document | undefined {
  const marked = markedOpening(document);
  if (marked) return marked;
  // Raw HTML cannot be cut between paragraphs, but its plain form can.
  const isRaw = document.blocks.slice(0, 5).some(({ type }) => type === 'html');
  const { blocks } = isRaw ? document.plain : document;
  const start: RootContent[] = [];
  let words = 0;
  for (const block of blocks) {
    if (words >= leastWords || (words > 0 && !/^(?:paragraph|blockquote|list)$/.test(block.type))) break;
    if (block.type === 'heading') continue;
    start.push(block);
    words += countWordsIn([block]);
  }
  return start.length < blocks.length ? excerpt(document, start) : withOnePicture(document);
}
