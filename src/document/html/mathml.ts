// MathML as a line of text, in which one half reads as 1/2 and never as 12.

import { textOf } from '../mdast/nodes.ts';
import type { Element, MixedNode } from './elements.ts';
import { subscriptDigits } from './scripts.ts';

const SPACED_OPERATOR = /^[=<>≠≤≥≈≡∼∝→←↔⇒⇐⇔⟹⟺↦∈∉⊂⊃⊆⊇∪∩∧∨+−±∓×÷⋅∗-]$/u;
const ACCENTS: Record<string, string> = {
  ˆ: '\u0302',
  '^': '\u0302',
  '~': '\u0303',
  '˜': '\u0303',
  '‾': '\u0304',
  '¯': '\u0304',
  '˙': '\u0307',
  '¨': '\u0308',
  '→': '\u20d7',
};
const ROW_END = '\u2028';

/** Terminals' fonts lack the bold and italic letters of mathematics, and its invisible operators. */
function plainLetters(text: string): string {
  return text
    .replace(/[\u{1d400}-\u{1d49b}\u{1d5a0}-\u{1d7ff}ℎ]/gu, (letter) => letter.normalize('NFKC'))
    .replace(/[\u2061-\u2064\u200b]|\ufe00|\ufe01/g, '')
    .replaceAll('−', '-')
    .replaceAll('∗', '*');
}

/** In brackets, unless it is one number, letter or bracketed whole. */
function grouped(text: string): string {
  const term = text.trim();
  return /^(?:-?[\d.]+|\P{M}\p{M}*[₀-₉′]*|\([^()]*\))$/u.test(term) ? term : `(${term})`;
}

const below = (text: string): string => (/^\d+$/.test(text) ? subscriptDigits(text) : `_${grouped(text)}`);
const above = (text: string): string => (/^[′″‴°*]+$/.test(text) ? text : `^${grouped(text)}`);
const isElementNode = (node: MixedNode): node is Element => node.type === 'element';

function rowOf(nodes: MixedNode[], isTight: boolean): string {
  let line = '';
  for (const node of nodes) {
    const text = linear(node, isTight);
    const isOperator = isElementNode(node) && node.name === 'mo' && SPACED_OPERATOR.test(text.replace('*', '∗'));
    const isSign = /^[-+±]$/.test(text) && /(?:^|[\s([{,])$/.test(line.slice(-1));
    // `a/b c` and `x^2 y` must not run together.
    const needsGap = /^[\p{L}\p{N}√∑∏∫]/u.test(text) && /[/^_√](?:[\w.]+|\S|\([^()]*\))$/u.test(line.slice(-60));
    if (isOperator && !isTight && !isSign) line += ` ${text} `;
    else if (text === ',' && !isTight) line += ', ';
    else line += needsGap && !isTight ? ` ${text}` : text;
  }
  return line;
}

function tableOf({ children }: Element): string {
  const rows = children
    .filter(isElementNode)
    .map((row) => row.children.filter(isElementNode).map((cell) => rowOf(cell.children, false).trim()));
  return rows.map((cells) => cells.filter(Boolean).join('  ')).join(ROW_END);
}

function linear(node: MixedNode, isTight: boolean): string {
  if (!isElementNode(node)) return textOf(node).replace(/^\s*\n\s*$/, '');
  const { name, attributes, children } = node;
  const part = (index: number, tight = true): string => {
    const child = children.filter(isElementNode)[index];
    return child ? linear(child, tight).trim() : '';
  };
  switch (name) {
    case 'mi':
    case 'mn':
    case 'mo':
      return plainLetters(
        children
          .map((child) => linear(child, true))
          .join('')
          .trim(),
      );
    case 'mfrac':
      return Number.parseFloat(attributes.linethickness ?? '') === 0
        ? `${part(0)} over ${part(1)}`
        : `${grouped(part(0, false))}/${grouped(part(1, false))}`;
    case 'msqrt':
      return `√${grouped(rowOf(children, false))}`;
    case 'mroot':
      return `${grouped(part(0, false))}^(1/${grouped(part(1))})`;
    case 'mover':
    case 'msup': {
      const [base, top] = [part(0, isTight), part(1)];
      const accent = name === 'mover' ? ACCENTS[top] : undefined;
      return accent ? grouped(base) + accent : base + above(top);
    }
    case 'munder':
    case 'msub':
      return part(0, isTight) + below(part(1));
    case 'munderover':
    case 'msubsup':
      return part(0, isTight) + below(part(1)) + above(part(2));
    case 'mfenced':
      return `${attributes.open ?? '('}${children
        .filter(isElementNode)
        .map((child) => linear(child, isTight))
        .join(', ')}${attributes.close ?? ')'}`;
    case 'menclose':
      return `${/strike/.test(attributes.notation ?? '') ? 'cancel' : attributes.notation === 'top' ? 'overline' : ''}(${rowOf(children, isTight)})`;
    case 'mtable':
      return tableOf(node);
    case 'mspace':
      return attributes.linebreak ? ROW_END : Number.parseFloat(attributes.width ?? '') > 0 ? ' ' : '';
    case 'annotation':
    case 'annotation-xml':
    case 'mphantom':
      return '';
    default:
      return rowOf(children, isTight);
  }
}

/** Only a formula that stands apart has more than one line. In a matrix, `;` ends a row. */
export function linesOfMath(math: Element): string[] {
  const text = rowOf(math.children, false).replace(/[ \t\n\u00a0]+/g, ' ');
  const isMatrix = /[([{|‖][^()[\]]*\u2028/.test(text.slice(0, 2000));
  const lines = text.split(ROW_END).map((line) => line.trim());
  return math.attributes.display === 'block' && !isMatrix ? lines : [lines.join('; ')];
}
