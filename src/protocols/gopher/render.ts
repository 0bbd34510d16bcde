import type { Blockquote, List, Paragraph, RootContent } from 'mdast';
import { oneLine } from '../../base/text/clean.ts';
import { expandTabs, filled } from '../../base/text/columns.ts';
import type { TextBody } from '../../document/mdast/nodes.ts';
import type { BodyContext } from '../common/body.ts';
import { isLoose, itemLabel, type PlainContext, plainLine, plainText } from '../common/plain.ts';
import { tableLines } from '../common/table.ts';
import { underlined } from './text.ts';

// Deep nesting runs past the right margin sooner than it leaves one word to a line.
const NARROWEST_TEXT = 20;
const SCREEN_WIDTH = 80;

const narrowed = (width: number, by: number): number => Math.max(NARROWEST_TEXT, width - by);

/** Puts `indent` before each line but the first, unless the line is empty. */
function indented(text: string, indent: string): string {
  return text.includes('\n') ? text.replace(/\n(?=[^\n])/g, `\n${indent}`) : text;
}

const prefixed = (text: string, indent: string): string => indented(`\n${text}`, indent).slice(1);

/** Puts `bar` before every line, empty ones too. */
const barred = (text: string, bar: string): string =>
  text && indented(`\n${text}`, ' ').replaceAll('\n', `\n${bar}`).slice(1);

function hanging(marker: string, text: string): string {
  return text ? marker + indented(text, ' '.repeat(marker.length)) : marker.trimEnd();
}

function blocks(nodes: RootContent[], width: number, context: PlainContext, gap = '\n\n'): string {
  return nodes
    .map((node) => block(node, width, context))
    .filter(Boolean)
    .join(gap);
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
      if (node.data?.isWholeText) return text;
      return (node.data?.title ? `${filled(oneLine(node.data.title), width)}:\n` : '') + prefixed(text, '    ');
    }
    case 'blockquote':
      return node.data?.callout
        ? callout(node, narrowed(width, 2), context)
        : barred(blocks(node.children, narrowed(width, 2), context), '>');
    case 'defList':
      return node.children
        .map((part, index) => {
          if (part.type === 'defListDescription')
            return prefixed(blocks(part.children, narrowed(width, 4), context), '    ');
          return (
            (node.children[index - 1]?.type === 'defListDescription' ? '\n' : '') +
            filled(plainLine(part, context), width)
          );
        })
        .join('\n');
    case 'table':
      return tableLines(node, context, width, Math.max(width, SCREEN_WIDTH)).join('\n');
    case 'thematicBreak':
      return `${' '.repeat((width - 5) >> 1)}* * *`;
    default:
      return '';
  }
}

function callout({ children: [title, ...rest] }: Blockquote, width: number, context: PlainContext): string {
  const heading = underlined(plainLine(title as Paragraph, context), 2, width);
  return barred([heading, blocks(rest, width, context)].filter(Boolean).join('\n'), '|');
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

export function renderText(document: TextBody, { resolve, words }: BodyContext, width: number): string {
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
  const references = [...numbers].map(([url, number]) => `[${number}] ${url}`);
  return [text, section(words.notes, notes.join('\n\n')), section(words.links, references.join('\n'))]
    .filter(Boolean)
    .join('\n\n');
}
