// Superscripts and subscripts in plain text, where 2<sup>n</sup> must not read as 2n.

import type { PhrasingContent } from 'mdast';
import { oneOf, pattern } from '../../base/text/patterns.ts';
import { textNode, textOf } from '../mdast/nodes.ts';

const ORDINAL_ENDING = oneOf('st nd rd th er re ère ème');
// Ordinal endings, signs such as ®, and marks in brackets read well as they are. So does a sentence in small print.
const NEEDS_NO_MARK = pattern('su')`^(?:${ORDINAL_ENDING}|[^\p{L}\p{N}]*|\[.*\]|\D.{20,})$`;
const NEEDS_NO_BRACKETS = /^(?:[+−-]?[\p{L}\p{N}.,]+|\(.*\)|.{21,})$/su;

export const subscriptDigits = (text: string): string =>
  text.replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'.charAt(Number(digit)));

export function scripted(name: 'sup' | 'sub', children: PhrasingContent[]): PhrasingContent[] {
  const written = children.map(textOf).join('');
  const words = written.trim();
  if (NEEDS_NO_MARK.test(words)) return children;
  if (name === 'sub' && /^\d+$/.test(words) && children.every(({ type }) => type === 'text'))
    return [textNode(subscriptDigits(written))];
  const mark = name === 'sup' ? '^' : '_';
  if (NEEDS_NO_BRACKETS.test(words)) return [textNode(mark), ...children];
  return [textNode(`${mark}(`), ...children, textNode(')')];
}
