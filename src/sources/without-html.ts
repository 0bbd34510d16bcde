import type { RootContent } from 'mdast';
import type { Document } from './document.ts';
import { parseElements } from './html-elements.ts';
import { toBlocks } from './html-to-blocks.ts';
import { toPhrasing } from './html-to-phrasing.ts';

/** Copies only what changes, since the web page is rendered from the same tree. */
function convert(nodes: RootContent[], asBlocks: boolean): RootContent[] {
  let result = nodes;
  let hasHtml = false;
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as RootContent;
    const { type, children: own } = node as { type: string; children?: RootContent[] };
    hasHtml ||= type === 'html';
    if (!own) continue;
    const children = convert(own, type === 'blockquote' || type === 'listItem');
    if (children === own) continue;
    if (result === nodes) result = [...nodes];
    result[index] = { ...node, children } as RootContent;
  }
  if (!hasHtml) return result;
  const mixed = parseElements(result, asBlocks);
  return asBlocks ? toBlocks(mixed) : toPhrasing(mixed);
}

/** The same document with its raw HTML replaced by text, links and structure. */
export function withoutHtml(document: Document): Pick<Document, 'blocks' | 'footnotes'> {
  if (!document.hasRawHtml) return document;
  document.plain ??= {
    blocks: convert(document.blocks, true),
    footnotes: document.footnotes.map((note) => ({ ...note, children: convert(note.children, true) })),
  };
  return document.plain;
}
