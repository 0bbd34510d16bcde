import type { RootContent } from 'mdast';
import type { TextBody } from '../mdast/nodes.ts';
import { holdsBlocks } from '../mdast/nodes.ts';
import { parseElements } from './parse-elements.ts';
import { toBlocks } from './to-blocks.ts';
import { toPhrasing } from './to-phrasing.ts';

const holdsHtml = (node: RootContent): boolean =>
  node.type === 'html' || ('children' in node && node.children.some(holdsHtml));

/** Copies what it changes, since the web page is rendered from the same tree. */
function convert(nodes: RootContent[], areBlocks: boolean): RootContent[] {
  if (!nodes.some(holdsHtml)) return nodes;
  const converted = nodes.map((node) =>
    'children' in node && holdsHtml(node)
      ? ({
          ...node,
          children: convert(node.children, holdsBlocks(node)),
        } as RootContent)
      : node,
  );
  if (!nodes.some(({ type }) => type === 'html')) return converted;
  const mixed = parseElements(converted, areBlocks);
  return areBlocks ? toBlocks(mixed) : toPhrasing(mixed);
}

/** The same text with its raw HTML replaced by words, links and structure. */
export function withoutHtml({ blocks, footnotes }: TextBody): TextBody {
  return {
    blocks: convert(blocks, true),
    footnotes: footnotes.map((note) => ({ ...note, children: convert(note.children, true) })),
  };
}
