import { UNSPACED_SCRIPT, withUnspacedLinesJoined } from '../../../base/text/clean.ts';
import { textOf, visit } from '../../mdast/nodes.ts';
import type { Extension } from './extension.ts';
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
