import { replaceNodes, textNode } from '../../mdast/nodes.ts';
import { endOf, startOf } from '../../source/places.ts';
import type { Extension } from './extension.ts';

/** One tilde strikes through only whole words. In `2~3 minutes at 70~80` or `H~2~O` it is text. */
export const tildes: Extension = (root, { places: { text, nodes } }) => {
  if (!text.includes('~') || !nodes.some(({ type }) => type === 'delete')) return;
  replaceNodes(root, (node) => {
    const [start, end] = [startOf(node), endOf(node)];
    if (node.type !== 'delete' || text[start + 1] === '~') return undefined;
    const opensWord = /(?:^|[\s([*_>|"“])~[\p{L}*_[`]$/u.test(text.slice(Math.max(0, start - 1), start + 2));
    const endsWord = !/^[\p{L}\p{N}/]/u.test(text.slice(end, end + 1));
    return opensWord && endsWord ? undefined : [textNode('~'), ...node.children, textNode('~')];
  });
};
