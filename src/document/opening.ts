import type { RootContent } from 'mdast';
import type { Document } from './document.ts';
import { withoutHtml } from './html/without-html.ts';
import { visit } from './mdast/nodes.ts';
import { countWordsIn } from './word-count.ts';

const MORE = /^<!--\s*more\s*-->\s*$/i;
const isMark = (node: RootContent): boolean => node.type === 'html' && MORE.test(node.value);

/** A document of its own, from the start of another. */
function excerpt(document: Document, start: RootContent[]): Document {
  const body = { blocks: structuredClone(start), footnotes: [] };
  for (const block of body.blocks) {
    visit(block, (node) => {
      if (node.type === 'footnoteReference') node.data = { ...node.data, isElsewhere: true };
    });
  }
  return { ...document, ...body, plain: withoutHtml(body), gemtext: undefined };
}

/** What stands before `<!--more-->`, if the text has that mark. */
export function markedOpening(document: Document): Document | undefined {
  const { blocks, hasRawHtml } = document;
  const at = hasRawHtml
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
  return start.length < blocks.length ? excerpt(document, start) : undefined;
}
