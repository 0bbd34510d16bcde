// Says what each place in a Markdown source is. It knows no syntax of blocks or tags: the parsers give the positions.
import type { Code, Nodes, Root, Text } from 'mdast';
import { once, remembered } from '../../base/once.ts';
import { lastAtMost } from '../../base/sorted.ts';
import { decodeEntities } from '../html/parser.ts';
import { RawHtml } from '../html/raw-html.ts';
import { isBlockNode, showsAddress } from '../mdast/nodes.ts';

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
  isGuess?: boolean;
}

export type Report = (finding: Finding) => void;

const ESCAPE = /\\[!-/:-@[-`{-~]|&#?\w{1,31};/g;
const CODE_ELEMENTS = new Set('code kbd math pre samp script style textarea tt var'.split(' '));
// A browser that can show one of these does not show the words inside it.
const EMBEDS = new Set('audio iframe noscript object svg video'.split(' '));

const lineStartsIn = (text: string): number[] => [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];

export const startOf = (node: Nodes | undefined): number => node?.position?.start.offset ?? 0;
export const endOf = (node: Nodes | undefined): number => node?.position?.end.offset ?? 0;

export class Places {
  /** What was parsed. */
  readonly text: string;
  readonly #source: string;
  readonly #places: Uint8Array;
  readonly #blockStarts: number[] = [];
  readonly #lineStarts = once(() => lineStartsIn(this.#source));

  /** `root` is fresh from the parser, and may be changed afterwards. `source` differs from `text` in hidden spans. */
  constructor(text: string, root: Root, source = text) {
    this.text = text;
    this.#source = source;
    this.#places = new Uint8Array(text.length);
    this.#markMarkdown(root);
    if (text.includes('<')) this.#markHtml(new RawHtml(root.children));
  }

  at(offset: number): Place {
    return PLACES[this.#places[offset] ?? 0] as Place;
  }

  has(place: Place): boolean {
    return this.#places.includes(PLACES.indexOf(place));
  }

  /** Whether a reader sees this place as running text. */
  isWords(offset: number): boolean {
    const place = this.at(offset);
    return place === 'prose' || place === 'words in HTML';
  }

  areInOneBlock(first: number, second: number): boolean {
    return lastAtMost(this.#blockStarts, first, Number) === lastAtMost(this.#blockStarts, second, Number);
  }

  sourceOf(node: Nodes): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  /** The start of the rest of a line, for quoting in a message. */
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

  #mark(place: Place, start: number, end: number): void {
    this.#places.fill(PLACES.indexOf(place), start, end);
  }

  #markMarkdown(node: Nodes): void {
    if (isBlockNode(node)) this.#blockStarts.push(startOf(node));
    if (node.type === 'text') {
      this.#mark('prose', startOf(node), endOf(node));
      // An escape makes the source longer than its text.
      if (endOf(node) - startOf(node) === node.value.length) return;
      for (const { 0: typed, index } of this.sourceOf(node).matchAll(ESCAPE))
        this.#mark('escaped', startOf(node) + index, startOf(node) + index + typed.length);
    } else if (node.type === 'inlineCode') this.#mark('code span', startOf(node), endOf(node));
    else if (node.type === 'code')
      this.#mark(this.#isFenced(node) ? 'fenced code' : 'other code', startOf(node), endOf(node));
    else if (node.type === 'html') this.#mark('tag', startOf(node), endOf(node));
    else if (node.type === 'image' && node.title && this.sourceOf(node).slice(0, -2).endsWith(node.title))
      this.#mark('caption', endOf(node) - 2 - node.title.length, endOf(node) - 2);
    else if ('children' in node && !showsAddress(node)) for (const child of node.children) this.#markMarkdown(child);
  }

  /** Only a block with both its fences has two lines more than its code. */
  #isFenced(node: Code): boolean {
    const source = this.sourceOf(node).trimEnd();
    const linesIn = (text: string): number => text.split('\n').length;
    return (
      /^\s*(```|~~~)/.test(source) &&
      /(```|~~~)$/.test(source) &&
      linesIn(source) >= (node.value ? linesIn(node.value) + 2 : 2)
    );
  }

  #markHtml(raw: RawHtml): void {
    const { elements, texts, comments } = raw.parsed;
    const inSource = this.#offsetsFrom(raw);
    const embeds = elements.filter(({ name, hasEndTag }) => EMBEDS.has(name) && hasEndTag);
    for (const { start, end } of texts) {
      const embed = embeds[lastAtMost(embeds, start, (one) => one.start)];
      if (embed && embed.start < start && start < embed.end) continue;
      const stop = inSource(end);
      for (let at = inSource(start); at < stop; at++)
        if (this.at(at) === 'tag') this.#mark('words in HTML', at, at + 1);
    }
    let codeEnd = 0;
    for (const { name, content } of elements) {
      if (!CODE_ELEMENTS.has(name) || content.end <= codeEnd) continue;
      codeEnd = content.end;
      this.#mark('code in HTML', inSource(content.start), inSource(content.end));
    }
    for (const { start, end } of comments) this.#mark('comment', inSource(start), inSource(end));
  }

  /** Gives a function from offsets in the HTML's outline to those in the source. */
  #offsetsFrom(raw: RawHtml): (offset: number) => number {
    const lineStarts = once(() => lineStartsIn(this.text));
    const linesOfNodes = new Map<Nodes, number[]>();
    return (offset) => {
      const part = raw.partAt(offset);
      if (part.kind === 'markdown') return offset === part.start ? startOf(part.nodes[0]) : endOf(part.nodes.at(-1));
      if (part.kind !== 'html') return part.kind === 'open' ? startOf(part.node) : endOf(part.node);
      const { node } = part;
      const within = Math.min(offset - part.start, node.value.length);
      if (endOf(node) - startOf(node) === node.value.length) return startOf(node) + within;
      // In a quote or a list, each line of the node is the end of a line of the source.
      const starts = remembered(linesOfNodes, node, () => lineStartsIn(node.value));
      const line = lastAtMost(starts, within, Number);
      const toLineEnd = (starts[line + 1] ?? node.value.length + 1) - within;
      const next = lineStarts()[lastAtMost(lineStarts(), startOf(node), Number) + 1 + line] ?? Infinity;
      return Math.max(startOf(node), Math.min(next, endOf(node) + 1) - toLineEnd);
    };
  }
}
