// Turns HTML elements into the inline mdast nodes that say the same, for readers who get no HTML.
import type { PhrasingContent } from 'mdast';
import { textNode } from '../mdast/nodes.ts';
import { type Element, isBlank, isElement, isUnseen, type Mixed, standsApart } from './elements.ts';
import { scripted } from './scripts.ts';

const EMBEDS = new Map([
  ['iframe', 'Embedded page'],
  ['video', 'Video'],
  ['audio', 'Audio'],
  ['source', 'Media'],
  ['embed', 'Embedded file'],
  ['object', 'Embedded file'],
]);

export function trimmed(nodes: PhrasingContent[]): PhrasingContent[] {
  const start = nodes.findIndex((node) => !isBlank(node));
  return start === -1 ? [] : nodes.slice(start, nodes.findLastIndex((node) => !isBlank(node)) + 1);
}

/** Blocks that stand where only a line can, as in a table's cell, become lines. */
export function toPhrasing(nodes: Mixed[]): PhrasingContent[] {
  return nodes.flatMap(phrasingOf);
}

function phrasingOf(node: Mixed): PhrasingContent[] {
  if (isUnseen(node)) return [];
  if (node.type === 'code') return [{ type: 'break' }, textNode(node.value), { type: 'break' }];
  if (standsApart(node)) {
    const content = 'children' in node ? trimmed(toPhrasing(node.children)) : [];
    return [{ type: 'break' }, ...(isElement(node, 'li') ? [textNode('- ')] : []), ...content, { type: 'break' }];
  }
  return node.type === 'element' ? inlineElement(node) : [node as PhrasingContent];
}

export function inlineElement(element: Element): PhrasingContent[] {
  const { name, attributes, children: mixed } = element;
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
    case 'code':
      return children.every(({ type }) => type === 'text') ? [{ type: 'inlineCode', value: rawText(mixed) }] : children;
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

export function rawText(nodes: Mixed[]): string {
  const pieces: string[] = [];
  const add = (piece: string): void => {
    if (piece) pieces.push(piece);
  };
  const endLine = (): void => add(pieces.at(-1)?.endsWith('\n') === false ? '\n' : '');
  const walk = (node: Mixed): void => {
    if (isUnseen(node)) return;
    if (standsApart(node)) endLine();
    // Markdown took the blank line before it for the end of the HTML.
    if (node.type === 'paragraph' && pieces.length > 0) add('\n');
    if (isElement(node, 'br') || node.type === 'break') add('\n');
    else if ('children' in node) for (const child of node.children) walk(child);
    else if ('value' in node) add(node.value);
    if (standsApart(node)) endLine();
  };
  for (const node of nodes) walk(node);
  return pieces.join('');
}
