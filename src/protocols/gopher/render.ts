import type { List, RootContent } from 'mdast';
import type { BodyContext } from '../../markup/body.ts';
import { isLoose, itemLabel, type PlainContext, plainLine, plainText } from '../../markup/plain.ts';
import { tableLines } from '../../markup/table.ts';
import type { Document } from '../../sources/document.ts';
import { withoutHtml } from '../../sources/without-html.ts';
import { expandTabs, filled } from '../../text/columns.ts';
import { underlined } from './text.ts';

// Deep nesting runs past the right margin sooner than it leaves one word to a line.
const NARROWEST_TEXT = 20;
const SCREEN_WIDTH = 80;

const narrowed = (width: number, by: number): number => Math.max(NARROWEST_TEXT, width - by);

function joined(first: string, gap: string, second: string): string {
  return first && second ? first + gap + second : first || second;
}

/** Puts `indent` before each line but the first, unless the line is empty. */
function indented(text: string, indent: string): string {
  return text.includes('\n') ? text.replace(/\n(?=[^\n])/g, `\n${indent}`) : text;
}

function hanging(marker: string, text: string): string {
  return text ? marker + indented(text, ' '.repeat(marker.length)) : marker.trimEnd();
}

function blocks(nodes: RootContent[], width: number, context: PlainContext, gap = '\n\n'): string {
  let text = '';
  for (let at = 0; at < nodes.length; at++) text = joined(text, gap, block(nodes[at] as RootContent, width, context));
  return text;
}

function block(node: RootContent, width: number, context: PlainContext): string {
  switch (node.type) {
    case 'paragraph':
      return filled(plainText(node, context), width);
    case 'heading': {
      const text = plainLine(node, context);
      return text && underlined(text, node.depth, width);
    }
    case 'list':
      return list(node, width, context);
    case 'code': {
      const text = expandTabs(node.value);
      return node.data?.isWholeText ? text : indented(`\n${text}`, '    ').slice(1);
    }
    case 'blockquote': {
      const text = blocks(node.children, narrowed(width, 2), context);
      return text && indented(`\n${text}`, ' ').replaceAll('\n', '\n>').slice(1);
    }
    case 'table':
      return tableLines(node, context, width, Math.max(width, SCREEN_WIDTH)).join('\n');
    case 'thematicBreak':
      return `${' '.repeat((width - 5) >> 1)}* * *`;
    default:
      return '';
  }
}

function list(node: List, width: number, context: PlainContext): string {
  const gap = isLoose(node) ? '\n\n' : '\n';
  const labels = node.children.map((item, index) => ({ item, label: itemLabel(node, item, index) }));
  const widestNumber = labels.reduce((most, { label }) => Math.max(most, label.number.length), 0);
  const items = labels.map(({ item, label: { number, tick } }) => {
    const marker = (number ? number.padStart(widestNumber) : '* ') + tick;
    return hanging(marker, blocks(item.children, narrowed(width, marker.length), context, gap));
  });
  return items.join(gap);
}

export function renderText(source: Document, { resolve, words }: BodyContext, width: number): string {
  const document = withoutHtml(source);
  const numbers = new Map<string, number>();
  const context: PlainContext = {
    resolve,
    words,
    cite(url, label) {
      if (label === url) return '';
      const number = numbers.get(url) ?? numbers.size + 1;
      numbers.set(url, number);
      return `[${number}]`;
    },
  };
  const section = (title: string, text: string): string => text && `${underlined(title, 2, width)}\n\n${text}`;

  const text = blocks(document.blocks, width, context);
  const notes = document.footnotes.map(({ children }, index) => {
    const marker = `[^${index + 1}] `;
    return hanging(marker, blocks(children, narrowed(width, marker.length), context));
  });
  let references = '';
  numbers.forEach((number, url) => {
    references = joined(references, '\n', `[${number}] ${url}`);
  });
  const withNotes = joined(text, '\n\n', section(words.notes, notes.join('\n\n')));
  return joined(withNotes, '\n\n', section(words.links, references));
}
