// Hides stretches of a source from the parser, and puts something else in their place in the tree.
import type { Nodes, PhrasingContent, Root, RootContent } from 'mdast';
import { escapeMarkup } from '../../base/text/clean.ts';
import { lastAtMost } from '../../base/text/offsets.ts';
import type { Span } from '../html/parser.ts';
import { holdsBlocks, textNode } from '../mdast/nodes.ts';
import { startOf } from '../source/places.ts';

export interface HiddenSpan extends Span {
  /** It must end the paragraph before it, and let any block follow. */
  isBlock: boolean;
  /** The span's source, which is put back if it turns out to be in code or in an address. */
  typed: string;
  /** Gives what takes its place. */
  content(): RootContent[];
}

// Stand-ins are made of these two noncharacters, which Unicode reserves for a program's own use.
const [FIRST, FILLER] = ['\ufdd0', '\ufdd1'];
const STAND_IN = /<\?\ufdd0\ufdd1*\?>|%\ufdd0\ufdd1*%/g;

/**
 * Each stand-in is as long as its span, so that every offset stays true. To the parser, one for a block is raw HTML.
 * Any other starts and ends with punctuation, as its span does, which matters to emphasis beside it.
 */
export function withStandIns(text: string, spans: HiddenSpan[]): string {
  let [result, copied] = ['', 0];
  const copy = (end?: number): string => text.slice(copied, end).replace(/[\ufdd0\ufdd1]/g, '\ufffd');
  for (const { start, end, isBlock } of spans) {
    const [open, close] = isBlock ? [`<?${FIRST}`, '?>'] : [`%${FIRST}`, '%'];
    result += copy(start) + open.padEnd(end - start - close.length, FILLER) + close;
    copied = end;
  }
  return result + copy();
}

const asHtml = (node: RootContent): string =>
  node.type === 'html' ? node.value : 'value' in node ? escapeMarkup(node.value) : '';

export function replaceStandIns(root: Root, spans: HiddenSpan[]): void {
  /** Splits a node's value at its stand-ins. The node's position tells which spans they are. */
  function piecesOf(value: string, node: Nodes): (string | HiddenSpan)[] {
    const before = lastAtMost(spans, startOf(node) - 1, ({ start }) => start);
    const first = (spans[before]?.start ?? 0) < startOf(node) ? before + 1 : before;
    return value.split(STAND_IN).flatMap((piece, at) => (at > 0 ? [spans[first + at - 1] ?? '', piece] : [piece]));
  }

  function splitText(node: Extract<RootContent, { type: 'text' }>): RootContent[] {
    const pieces = piecesOf(node.value, node);
    const point = (span: string | HiddenSpan | undefined, side: 'start' | 'end'): object | undefined =>
      typeof span === 'object' ? { ...node.position?.start, offset: span[side] } : undefined;
    return pieces.flatMap((piece, at) => {
      if (typeof piece !== 'string') return piece.content();
      const start = point(pieces[at - 1], 'end') ?? node.position?.start;
      const end = point(pieces[at + 1], 'start') ?? node.position?.end;
      return piece ? ({ ...textNode(piece), position: { start, end } } as RootContent) : [];
    });
  }

  function replaced(node: RootContent, isBlock: boolean): RootContent[] {
    if (node.type === 'text') return node.value.includes(FIRST) ? splitText(node) : [node];
    if (node.type === 'html' && node.value.includes(FIRST)) {
      const pieces = piecesOf(node.value, node);
      const [only, other] = pieces.filter((piece) => typeof piece !== 'string' || piece.trim());
      if (typeof only === 'object' && !other) return isBlock ? asBlocks(only.content()) : only.content();
      node.value = pieces
        .map((piece) => (typeof piece === 'string' ? piece : piece.content().map(asHtml).join('')))
        .join('');
    }
    // Now and then the second parse puts a stand-in in code or an address.
    for (const [key, value] of Object.entries(node)) {
      if (typeof value !== 'string' || !value.includes(FIRST)) continue;
      const typed = piecesOf(value, node).map((piece) => (typeof piece === 'string' ? piece : piece.typed));
      Object.assign(node, { [key]: typed.join('') });
    }
    if (!('children' in node)) return [node];
    const children = node.children.flatMap((child) => replaced(child, holdsBlocks(node)));
    return node.type === 'paragraph' && children.length === 0 ? [] : [Object.assign(node, { children })];
  }

  root.children = root.children.flatMap((node) => replaced(node, true));
}

function asBlocks(nodes: RootContent[]): RootContent[] {
  return nodes.map((node) =>
    node.type === 'text'
      ? { type: 'code', value: node.value }
      : { type: 'paragraph', children: [node as PhrasingContent] },
  );
}
