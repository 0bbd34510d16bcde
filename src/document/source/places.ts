// Says what each place in a Markdown source is. It knows no syntax of blocks or tags: the parsers give the positions.

import type { Code, Nodes, Root, Text } from 'mdast';
import { memoize, once } from '../../base/memoize.ts';
import { lastAtMost } from '../../base/text/offsets.ts';
import { wordSet } from '../../base/text/patterns.ts';
import { decodeEntities, type Span } from '../html/parser.ts';
import { type OutlinePart, RawHtml } from '../html/raw-html.ts';
import { isBlockNode, type NodeOfType, visit } from '../mdast/nodes.ts';

const PLACES = [
  // Markdown's own marks, and the addresses of its links.
  'markup',
  'prose',
  // A picture's title.
  'caption',
  // A backslash and the mark after it, or an entity.
  'escaped',
  'code span',
  'fenced code',
  // Indented, or after a fence that is never closed.
  'other code',
  // The rest are in raw HTML.
  'tag',
  'words in HTML',
  'code in HTML',
  'comment',
] as const;

export type Place = (typeof PLACES)[number];

/** Something to tell the writer about a place in the source. */
export interface Finding {
  severity: 'warning' | 'notice';
  message: string;
  fix: string;
  offset: number;
  /** It is a guess, so `check` does not make an error of it. */
  isDoubt?: boolean;
}

export type Report = (finding: Finding) => void;

const ESCAPE = /\\[!-/:-@[-`{-~]|&#?\w{1,31};/g;
const CODE_ELEMENTS = wordSet('code kbd math pre samp script style textarea tt var');
// A browser that can show one of these does not show the words inside it.
const EMBEDS = wordSet('audio iframe noscript object svg video');

const lineStartsIn = (text: string): number[] => [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];

export const startOf = (node: Nodes | undefined): number => node?.position?.start.offset ?? 0;
export const endOf = (node: Nodes | undefined): number => node?.position?.end.offset ?? 0;

/** Only a block with both its fences has two lines more than its code. */
function isFenced({ value }: Code, source: string): boolean {
  const linesIn = (text: string): number => text.split('\n').length;
  const hasFences = /^\s*(?:```|~~~)/.test(source) && /(?:```|~~~)\s*$/.test(source);
  return hasFences && linesIn(source.trimEnd()) >= (value ? linesIn(value) + 2 : 2);
}

export class Places {
  /** What was parsed. */
  readonly text: string;
  readonly rawHtml: RawHtml | undefined;
  readonly #source: string;
  readonly #byType = new Map<string, Nodes[]>();
  readonly #lineStarts = once(() => lineStartsIn(this.#source));
  readonly #blockStarts = once(() =>
    [...this.#byType.values()]
      .flat()
      .filter(isBlockNode)
      .map(startOf)
      .sort((a, b) => a - b),
  );
  // Most texts are never asked about, so their places are found on demand.
  readonly #places = once(() => this.#findPlaces());

  /** `root` is fresh from the parser. `source` differs from `text` in its hidden spans. */
  constructor(text: string, root: Root, source = text) {
    this.text = text;
    this.#source = source;
    visit(root, (node) => {
      const others = this.#byType.get(node.type);
      if (others) others.push(node);
      else this.#byType.set(node.type, [node]);
    });
    this.rawHtml = this.#byType.has('html') ? new RawHtml(root.children) : undefined;
  }

  /** The nodes of one type as the parser gave them, in the order of the source, whatever is done to the tree later. */
  all<Type extends Nodes['type']>(type: Type): NodeOfType<Type>[] {
    return (this.#byType.get(type) ?? []) as NodeOfType<Type>[];
  }

  at(offset: number): Place {
    return PLACES[this.#places()[offset] ?? 0] as Place;
  }

  /** Whether a reader sees this place as running text. */
  isRunningText(offset: number): boolean {
    const place = this.at(offset);
    return place === 'prose' || place === 'words in HTML';
  }

  hasCodeInHtml(): boolean {
    return this.rawHtml?.parsed.elements.some(({ name }) => CODE_ELEMENTS.has(name)) ?? false;
  }

  /** Where the code spans and the fenced blocks stand. Indented code is left out, as it is often made by mistake. */
  quotedCode(): Span[] {
    const fenced = this.all('code').filter((node) => isFenced(node, this.sourceOf(node)));
    const spans = [...this.all('inlineCode'), ...fenced].map((node) => ({ start: startOf(node), end: endOf(node) }));
    return spans.sort((a, b) => a.start - b.start);
  }

  areInOneBlock(first: number, second: number): boolean {
    return lastAtMost(this.#blockStarts(), first, Number) === lastAtMost(this.#blockStarts(), second, Number);
  }

  sourceOf(node: Nodes): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  /** Up to 80 characters of a line from `offset` on, for quoting in a message. */
  typedFrom(offset: number): string {
    return this.#source.slice(offset, offset + 80).split('\n', 1)[0] as string;
  }

  /** For each of `marks` in a text node's value, in order, whether it was escaped. */
  escapesIn(node: Text, marks: RegExp): boolean[] {
    const typed = this.sourceOf(node).match(new RegExp(`${ESCAPE.source}|${marks.source}`, 'g')) ?? [];
    return typed.filter((piece) => marks.test(decodeEntities(piece))).map(({ length }) => length > 1);
  }

  startOfLine(line: number): number {
    return this.#lineStarts()[line - 1] ?? 0;
  }

  lineOf(offset: number): number {
    return lastAtMost(this.#lineStarts(), offset, Number) + 1;
  }

  #findPlaces(): Uint8Array {
    const places = new Uint8Array(this.text.length);
    const mark: Mark = (place, start, end) => void places.fill(PLACES.indexOf(place), start, end);
    const markNode = (place: Place, node: Nodes): void => mark(place, startOf(node), endOf(node));
    for (const node of this.all('text')) {
      markNode('prose', node);
      const start = startOf(node);
      // An escape is longer than what it stands for.
      if (endOf(node) - start === node.value.length) continue;
      for (const { 0: typed, index } of this.sourceOf(node).matchAll(ESCAPE))
        mark('escaped', start + index, start + index + typed.length);
    }
    // A link with no brackets shows its address, which is no prose.
    for (const node of this.all('link')) if (this.text[startOf(node)] !== '[') markNode('markup', node);
    for (const node of this.all('inlineCode')) markNode('code span', node);
    for (const node of this.all('code'))
      markNode(isFenced(node, this.sourceOf(node)) ? 'fenced code' : 'other code', node);
    for (const node of this.all('html')) markNode('tag', node);
    for (const node of this.all('image')) {
      const end = endOf(node) - 2;
      if (node.title && this.text.endsWith(node.title, end)) mark('caption', end - node.title.length, end);
    }
    if (this.rawHtml) markHtml(this.rawHtml, this.text, mark);
    return places;
  }
}

type Mark = (place: Place, start: number, end: number) => void;

function markHtml(raw: RawHtml, text: string, mark: Mark): void {
  const { elements, texts, comments } = raw.parsed;
  const inSource = offsetsInSource(raw, text);
  const embeds = elements.filter(({ name, hasEndTag }) => EMBEDS.has(name) && hasEndTag);
  for (const { start, end } of texts) {
    const embed = embeds[lastAtMost(embeds, start, (one) => one.start)];
    if (embed && embed.start < start && start < embed.end) continue;
    // A text may run on through Markdown, which keeps its own places.
    for (let at = start; at < end; ) {
      const part = raw.partAt(at);
      if (part.kind === 'html')
        mark('words in HTML', inSource(at, part), inSource(Math.min(end, part.end) - 1, part) + 1);
      at = part.end;
    }
  }
  let codeEnd = 0;
  for (const { name, content } of elements) {
    if (!CODE_ELEMENTS.has(name) || content.end <= codeEnd) continue;
    codeEnd = content.end;
    mark('code in HTML', inSource(content.start), inSource(content.end));
  }
  for (const { start, end } of comments) mark('comment', inSource(start), inSource(end));
}

/** Gives a function from offsets in the HTML's outline to those in the source. */
function offsetsInSource(raw: RawHtml, text: string): (offset: number, part?: OutlinePart) => number {
  const lineStarts = once(() => lineStartsIn(text));
  const linesOfNodes = new Map<Nodes, number[]>();
  return (offset, part = raw.partAt(offset)) => {
    if (part.kind === 'markdown') return offset === part.start ? startOf(part.nodes[0]) : endOf(part.nodes.at(-1));
    if (part.kind !== 'html') return part.kind === 'open' ? startOf(part.node) : endOf(part.node);
    const { node, value } = part;
    const within = Math.min(offset - part.start, value.length);
    if (endOf(node) - startOf(node) === value.length) return startOf(node) + within;
    // The parser strips the `>` or the indent from each line of the node, so offsets are counted from the line's end.
    const starts = memoize(linesOfNodes, node, () => lineStartsIn(value));
    const line = lastAtMost(starts, within, Number);
    const toLineEnd = (starts[line + 1] ?? value.length + 1) - within;
    const next = lineStarts()[lastAtMost(lineStarts(), startOf(node), Number) + 1 + line] ?? Infinity;
    return Math.max(startOf(node), Math.min(next, endOf(node) + 1) - toLineEnd);
  };
}
