// The extensions that change only running text.

import { requirePackage } from '../../../base/package.ts';
import { UNSPACED_SCRIPT, withUnspacedLinesJoined } from '../../../base/text/clean.ts';
import { replaceNodes, textNode, textOf, visit } from '../../mdast/nodes.ts';
import { endOf, startOf } from '../../source/places.ts';
import { type Extension, visitProse } from './extension.ts';

/** One tilde strikes through only whole words. In `2~3 minutes at 70~80` or `H~2~O` it is text. */
export const tildes: Extension = (root, { places }) => {
  const { text } = places;
  if (places.all('delete').length === 0) return;
  replaceNodes(root, (node) => {
    const [start, end] = [startOf(node), endOf(node)];
    if (node.type !== 'delete' || text[start + 1] === '~') return undefined;
    const opensWord = /(?:^|[\s([*_>|"“])~[\p{L}*_[`]$/u.test(text.slice(Math.max(0, start - 1), start + 2));
    const endsWord = !/^[\p{L}\p{N}/]/u.test(text.slice(end, end + 1));
    return opensWord && endsWord ? undefined : [textNode('~'), ...node.children, textNode('~')];
  });
};

// Not in `10:30:45`, `std::fmt::Debug` or `a:b:c`.
const NAMES = /(?<![\w:/])(?::[\w+-]{1,60}:){1,50}(?![\w:])/g;

export const emoji: Extension = (root, { places: { text } }) => {
  if (text.search(/:[\w+-]+:/) === -1) return;
  const { nameToEmoji } = requirePackage<typeof import('gemoji')>('gemoji');
  const replaced = (whole: string, name: string): string =>
    Object.hasOwn(nameToEmoji, name) ? String(nameToEmoji[name]) : whole;
  visitProse(root, (node) => {
    node.value = node.value.replace(NAMES, (names) => names.replace(/:([^:]+):/g, replaced));
  });
};

/** In Chinese and Japanese, the end of a source line is no space. */
export const lineJoins: Extension = (root, { places: { text } }) => {
  if (!UNSPACED_SCRIPT.test(text)) return;
  visit(root, (parent) => {
    const siblings = 'children' in parent ? parent.children : [];
    siblings.forEach((node, index) => {
      if (node.type !== 'text' || !node.value.includes('\n')) return;
      const [before = '', after = ''] = [siblings[index - 1], siblings[index + 1]].map(
        (other) => other && textOf(other),
      );
      const [first, last] = [before.slice(-1), after.slice(0, 1)];
      const joined = withUnspacedLinesJoined(first + node.value + last);
      node.value = joined.slice(first.length, joined.length - last.length);
    });
  });
};
