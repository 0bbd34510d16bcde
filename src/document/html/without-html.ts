import type { Parents, RootContent } from 'mdast';
import { holdsBlocks, type TextBody, textNode } from '../mdast/nodes.ts';
import { noteAddresses } from './addresses.ts';
import type { MixedNode } from './elements.ts';
import type { Parsed } from './parser.ts';
import { RawHtml, remadeFrom } from './raw-html.ts';
import { toBlocks } from './to-blocks.ts';
import { toPhrasing } from './to-phrasing.ts';

/** A copy of a Markdown node around its converted content. The web page is rendered from the original. */
function withContent(node: Parents, content: MixedNode[]): MixedNode[] {
  if (node.type === 'paragraph') return toBlocks(content);
  const holdsParts = ['list', 'table', 'tableRow', 'defList'].includes(node.type);
  const children = holdsParts ? content : holdsBlocks(node) ? toBlocks(content) : toPhrasing(content);
  // A callout must start with a paragraph, which renderers take for its title.
  if (node.type === 'blockquote' && node.data?.callout && children[0]?.type !== 'paragraph')
    children.unshift({ type: 'paragraph', children: [] });
  return [{ ...node, children } as RootContent];
}

function mixedOf(nodes: Parsed[], raw: RawHtml): MixedNode[] {
  const mixed: MixedNode[] = [];
  for (const node of nodes) {
    if (node.type === 'text') {
      for (const piece of raw.contentOf(node.value)) mixed.push(typeof piece === 'string' ? textNode(piece) : piece);
      continue;
    }
    const children = mixedOf(node.children, raw);
    const parent = raw.markdownParentOf(node);
    if (parent) for (const converted of withContent(parent, children)) mixed.push(converted);
    else mixed.push({ type: 'element', name: node.name, attributes: node.attributes, children });
  }
  return mixed;
}

function convert(raw: RawHtml): RootContent[] {
  noteAddresses(raw);
  return toBlocks(mixedOf(raw.parsed.children, raw));
}

/** Parses a text's raw HTML, notes the addresses in it, and gives the text with words, links and structure in its place. */
export function readRawHtml(body: TextBody): { rawHtml: RawHtml[]; plain: TextBody } {
  const rawHtml = [body.blocks, ...body.footnotes.map(({ children }) => children)].map((nodes) => new RawHtml(nodes));
  return { rawHtml, plain: remadeFrom(rawHtml, body, convert) };
}
