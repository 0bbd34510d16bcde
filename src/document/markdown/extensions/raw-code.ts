import type { RootContent } from 'mdast';
import { showsAddress, textOf } from '../../mdast/nodes.ts';
import type { Extension } from './extension.ts';
import { sourceOf } from './extension.ts';

const CODE_TAG = /<(\/?)(?:code|kbd|pre|samp|script|style|textarea|tt|var)(?=[\s>])/gi;

/** Between raw tags such as `<code>`, text is no prose, an address is no link, and dollars are no math. */
export const rawCode: Extension = (root, { text }) => {
  if (text.search(CODE_TAG) === -1) return;
  function mark(nodes: RootContent[], outerDepth: number): void {
    let depth = outerDepth;
    nodes.forEach((node, index) => {
      if (node.type === 'html')
        for (const [, slash] of node.value.matchAll(CODE_TAG)) depth = Math.max(0, depth + (slash ? -1 : 1));
      else if (depth > 0 && (node.type === 'text' || node.type === 'inlineMath' || showsAddress(node)))
        nodes[index] = {
          type: 'text',
          value: node.type === 'inlineMath' ? sourceOf(node, text) : textOf(node),
          data: { isVerbatim: true },
        };
      else if ('children' in node) mark(node.children, depth);
    });
  }
  mark(root.children, 0);
};
