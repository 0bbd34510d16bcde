// Reads a source in HTML, which may be a whole page.

import type { Root, RootContent } from 'mdast';
import { isSameTitle } from '../../base/text/clean.ts';
import { lineAt } from '../../base/text/offsets.ts';
import { isUnseen, standsApart } from './elements.ts';
import { type Parsed, type ParsedElement, parseHtml } from './parser.ts';

export function wordsIn(node: Parsed): string {
  return node.type === 'text' ? node.value : node.children.map(wordsIn).join('');
}

const showsWords = (node: Parsed): boolean =>
  node.type === 'text' ? node.value.trim() !== '' : !isUnseen(node) && node.children.some(showsWords);

/** The heading or paragraph that holds the first words, however it is wrapped. */
function firstLineIn(nodes: Parsed[]): ParsedElement | undefined {
  const first = nodes.find(showsWords);
  if (first?.type !== 'element') return undefined;
  return /^(?:h[1-6]|p)$/.test(first.name) && !first.children.some(standsApart) ? first : firstLineIn(first.children);
}

const holdsPicture = (node: Parsed): boolean =>
  node.type === 'element' && (node.name === 'img' || node.children.some(holdsPicture));

/** Takes the body of a whole page, and a fragment as it is. A first line that repeats the title is left out. */
export function parsePage(text: string, { title }: { title?: string }): Root {
  const { elements, children } = parseHtml(text);
  const body = elements.find(({ name }) => name === 'body');
  const { start, end } = body?.content ?? { start: 0, end: text.length };
  const htmlBetween = (from: number, to: number): RootContent => {
    const point = { line: lineAt(text, from), column: 1 };
    return { type: 'html', value: text.slice(from, to).trimEnd(), position: { start: point, end: point } };
  };
  const first = firstLineIn(body?.children ?? children);
  const words = first ? wordsIn(first) : '';
  const isOnlyWords = first?.children.every(({ type }) => type === 'text');
  // An opening heading becomes a node of its own, so that it gets an anchor, or is known to repeat the title.
  if (first?.name === 'h1' && isOnlyWords && text.slice(start, first.start).trim() === '') {
    const heading: RootContent = { type: 'heading', depth: 1, children: [{ type: 'text', value: words }] };
    return { type: 'root', children: [heading, htmlBetween(first.end, end)] };
  }
  const isTitle = first?.name === 'h1' || /title/i.test(first?.attributes.class ?? '');
  if (first && isTitle && title !== undefined && isSameTitle(words, title) && !holdsPicture(first))
    return { type: 'root', children: [htmlBetween(start, first.start), htmlBetween(first.end, end)] };
  return { type: 'root', children: [htmlBetween(start, end)] };
}
