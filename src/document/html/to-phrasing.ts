// Turns HTML elements into the inline mdast nodes that say the same, for readers who get no HTML.

import type { PhrasingContent } from 'mdast';
import { textNode } from '../mdast/nodes.ts';
import { type Element, isBlank, isElement, isUnseen, type MixedNode, standsApart } from './elements.ts';
import { linesOfMath } from './mathml.ts';
import { scripted } from './scripts.ts';

const EMBEDS = new Map([
  ['iframe', 'Embedded page'],
  ['video', 'Video'],
  ['audio', 'Sound'],
  ['source', 'Media'],
  ['embed', 'Embedded file'],
  ['object', 'Embedded file'],
]);

export function trimmed(nodes: PhrasingContent[]): PhrasingContent[] {
  const start = nodes.findIndex((node) => !isBlank(node));
  return start === -1 ? [] : nodes.slice(start, nodes.findLastIndex((node) => !isBlank(node)) + 1);
}

/** Blocks that stand where only a line can, as in a table's cell, become lines. */
export function toPhrasing(nodes: MixedNode[]): PhrasingContent[] {
  const phrasing: PhrasingContent[] = [];
  let before: MixedNode | undefined;
  for (const node of nodes) {
    // A digit before a fraction needs a space, or 1½ would read as 11/2.
    if (before?.type === 'text' && isElement(node, 'math') && /\d$/.test(before.value.slice(-1)))
      phrasing.push(textNode(' '));
    for (const piece of phrasingOf(node)) phrasing.push(piece);
    before = node;
  }
  return phrasing;
}

function phrasingOf(node: MixedNode): PhrasingContent[] {
  if (isUnseen(node)) return [];
  if (node.type === 'code') return [{ type: 'break' }, textNode(node.value), { type: 'break' }];
  if (standsApart(node)) {
    const content = 'children' in node ? trimmed(toPhrasing(node.children)) : [];
    return [{ type: 'break' }, ...(isElement(node, 'li') ? [textNode('- ')] : []), ...content, { type: 'break' }];
  }
  return node.type === 'element' ? inlineElement(node) : [node as PhrasingContent];
}

function mathLines(math: Element): PhrasingContent[] {
  const lines = linesOfMath(math).map(textNode);
  const gap: PhrasingContent[] = math.attributes.display === 'block' ? [{ type: 'break' }] : [];
  return [...gap, ...lines.flatMap((line) => [line, ...gap])];
}

/** A drawing's title and labels, kept apart. */
function drawing(svg: Element): PhrasingContent[] {
  const labelsIn = (node: MixedNode): PhrasingContent[][] => {
    if (node.type !== 'element') return isBlank(node) ? [] : [phrasingOf(node)];
    if (['style', 'script', 'metadata', 'defs'].includes(node.name)) return [];
    const isPlaced = (child: MixedNode): boolean =>
      isElement(child, 'tspan') && ['x', 'y', 'dy'].some((key) => key in child.attributes);
    const url = node.attributes.href ?? node.attributes['xlink:href'];
    if (node.name === 'a' && url)
      return [[{ type: 'link', url, children: drawing({ ...node, name: 'g', attributes: {} }) }]];
    if (node.name !== 'text') return node.children.flatMap(labelsIn);
    return [
      node.children.flatMap((child) => (isPlaced(child) ? [textNode(' '), ...phrasingOf(child)] : phrasingOf(child))),
    ];
  };
  const title = svg.attributes['aria-label'];
  const labels = [...(title ? [[textNode(title)]] : []), ...svg.children.flatMap(labelsIn)]
    .map(trimmed)
    .filter(({ length }) => length > 0);
  const joined = labels.flatMap((label, index) => (index > 0 ? [textNode(', '), ...label] : label));
  return svg.name === 'svg' && joined.length > 0 ? [textNode('('), ...joined, textNode(')')] : joined;
}

const isOnlyWords = (node: PhrasingContent): boolean =>
  node.type === 'text' || ((node.type === 'emphasis' || node.type === 'strong') && node.children.every(isOnlyWords));

export function inlineElement(element: Element): PhrasingContent[] {
  const { name, attributes, children: mixed } = element;
  if (name === 'math') return mathLines(element);
  if (name === 'svg') return drawing(element);
  const children = toPhrasing(mixed);
  const embed = EMBEDS.get(name);
  const src = embed || name === 'img' ? (attributes.src ?? attributes.data) : undefined;
  if (embed && src) {
    const title = attributes.title;
    const label = textNode(title ? `${embed}: ${title}` : embed);
    return [{ type: 'link', url: src, children: [label] }, textNode(' '), ...children];
  }
  switch (name) {
    case 'a':
    case 'area': {
      const url = attributes.href;
      const alt = attributes.alt;
      return url === undefined ? children : [{ type: 'link', url, children: alt ? [textNode(alt)] : children }];
    }
    case 'img': {
      const alt = attributes.alt;
      return [src ? { type: 'image', url: src, alt: alt ?? attributes.title ?? '' } : textNode(alt ?? '')];
    }
    case 'br':
      return [{ type: 'break' }];
    case 'del':
    case 's':
    case 'strike':
      return [{ type: 'delete', children }];
    case 'em':
    case 'i':
      return children.every(isBlank) ? children : [{ type: 'emphasis', children }];
    case 'strong':
    case 'b': {
      // Google Docs puts all that it exports in a <b> of normal weight.
      const isPlain = children.every(isBlank) || /font-weight: *normal/.test(attributes.style ?? '');
      return isPlain ? children : [{ type: 'strong', children }];
    }
    case 'code':
      return children.every(isOnlyWords) ? [{ type: 'inlineCode', value: rawText(mixed) }] : children;
    case 'rp':
      return [];
    case 'rt':
      return [textNode('('), ...children, textNode(')')];
    case 'button':
    case 'label':
      return [...children, textNode(' ')];
    case 'q':
      return [textNode('“'), ...children, textNode('”')];
    case 'sup':
    case 'sub':
      return scripted(name, children);
    case 'progress':
    case 'meter': {
      const value = attributes.value;
      return children.length > 0 || !value ? children : [textNode(`${value}/${attributes.max ?? 1}`)];
    }
    case 'input':
      return attributes.type === 'checkbox' ? [textNode(attributes.checked === undefined ? '[ ] ' : '[x] ')] : [];
    default:
      return children;
  }
}

export function rawText(nodes: MixedNode[]): string {
  const pieces: string[] = [];
  const add = (piece: string): void => {
    if (piece) pieces.push(piece);
  };
  const endLine = (): void => add(pieces.at(-1)?.endsWith('\n') === false ? '\n' : '');
  const walk = (node: MixedNode): void => {
    if (isUnseen(node)) return;
    if (standsApart(node)) endLine();
    // A paragraph inside a <pre> comes from an empty line in the code, which is put back.
    if (node.type === 'paragraph' && pieces.length > 0) add('\n');
    if (isElement(node, 'br') || node.type === 'break') add('\n');
    else if ('children' in node) for (const child of node.children) walk(child);
    else if ('value' in node) add(node.value);
    if (standsApart(node)) endLine();
  };
  for (const node of nodes) walk(node);
  return pieces.join('');
}
