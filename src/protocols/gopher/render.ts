import type { List, RootContent } from 'mdast';
import type { BodyContext } from '../../markup/body.ts';
import { isLoose, itemLabel, type PlainContext, plainLines } from '../../markup/plain.ts';
import { tableLines } from '../../markup/table.ts';
import type { Document } from '../../sources/document.ts';
import { withoutHtml } from '../../sources/without-html.ts';
import { expandTabs, wrap } from '../../text/columns.ts';
import { underlined } from './text.ts';

// Deep nesting runs past the right margin sooner than it leaves one word to a line.
const NARROWEST_TEXT = 20;
const SCREEN_WIDTH = 80;

const narrowed = (width: number, by: number): number => Math.max(NARROWEST_TEXT, width - by);

function joined(groups: string[][], spaced: boolean): string[] {
  const lines: string[] = [];
  for (const group of groups) {
    if (spaced && lines.length > 0 && group.length > 0) lines.push('');
    for (const line of group) lines.push(line);
  }
  return lines;
}

function hanging(marker: string, lines: string[]): string[] {
  const indent = ' '.repeat(marker.length);
  if (lines.length === 0) return [marker.trimEnd()];
  return lines.map((line, index) => (index === 0 ? marker + line : line && indent + line));
}

function blocks(nodes: RootContent[], width: number, context: PlainContext, spaced = true): string[] {
  return joined(
    nodes.map((node) => block(node, width, context)),
    spaced,
  );
}

function block(node: RootContent, width: number, context: PlainContext): string[] {
  switch (node.type) {
    case 'paragraph': {
      const lines = plainLines(node.children, context);
      return lines.length === 1 ? wrap(lines[0] ?? '', width) : lines.flatMap((line) => wrap(line, width));
    }
    case 'heading': {
      const text = plainLines(node.children, context).join(' ');
      return text ? underlined(text, node.depth, width) : [];
    }
    case 'blockquote':
      return blocks(node.children, narrowed(width, 2), context).map((line) => (line ? `> ${line}` : '>'));
    case 'list':
      return list(node, width, context);
    case 'code':
      return node.value.split('\n').map((line) => line && (node.data?.isWholeText ? '' : '    ') + expandTabs(line));
    case 'table':
      return tableLines(node, context, width, Math.max(width, SCREEN_WIDTH));
    case 'thematicBreak':
      return [`${' '.repeat((width - 5) >> 1)}* * *`];
    default:
      return [];
  }
}

function list(node: List, width: number, context: PlainContext): string[] {
  const loose = isLoose(node);
  const widestNumber = `${(node.start ?? 1) + node.children.length - 1}. `.length;
  const items = node.children.map((item, index) => {
    const { number, tick } = itemLabel(node, item, index);
    const marker = (number ? number.padStart(widestNumber) : '* ') + tick;
    return hanging(marker, blocks(item.children, narrowed(width, marker.length), context, loose));
  });
  return joined(items, loose);
}

export function renderText(source: Document, body: BodyContext, width: number): string {
  const document = withoutHtml(source);
  const numbers = new Map<string, number>();
  const context: PlainContext = {
    ...body,
    cite(url, label) {
      if (label === url) return '';
      const number = numbers.get(url) ?? numbers.size + 1;
      numbers.set(url, number);
      return `[${number}]`;
    },
  };
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [...underlined(title, 2, width), ''].concat(lines) : [];

  const text = blocks(document.blocks, width, context);
  const notes = document.footnotes.map(({ children }, index) => {
    const marker = `[^${index + 1}] `;
    return hanging(marker, blocks(children, narrowed(width, marker.length), context));
  });
  const references = [...numbers].map(([url, number]) => `[${number}] ${url}`);
  const sections = [text, section(body.words.notes, joined(notes, true)), section(body.words.links, references)];
  return joined(sections, true).join('\n');
}
