import { requirePackage } from '../../../base/package.ts';
import type { Extension } from './extension.ts';
import { visitProse } from './extension.ts';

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
