// A text as the lines of a Gopher page, whether that is a text file or a menu.

import type { Blockquote, Code, List, Paragraph, PhrasingContent, RootContent } from 'mdast';
import { oneLine } from '../../base/text/clean.ts';
import { expandTabs, widthOf, wrapText } from '../../base/text/columns.ts';
import type { PartNode, ResolvedNode } from '../../document/mdast/nodes.ts';
import { isLoose, itemLabel, type PlainContext, plainLine, plainText } from '../common/plain.ts';
import { linksOfList, type StandaloneLink, standaloneLinks } from '../common/standalone-links.ts';
import { tableLines } from '../common/table.ts';
import { underlined } from './text.ts';

export interface LayoutContext extends PlainContext {
  transliterate(text: string): string;
  /** Writes a link that stands by itself. Unset where there is no place for one, and then it is cited. */
  writeStandalone?: (link: StandaloneLink, width: number, bullet?: string) => string;
  /** The layout for what is indented. */
  nested?: LayoutContext;
}

// Deep nesting runs past the right margin sooner than it leaves one word to a line.
const NARROWEST_TEXT = 20;
const SCREEN_WIDTH = 80;
const BANNER_WIDTH = 70;

export const narrowed = (width: number, by: number): number => Math.max(NARROWEST_TEXT, width - by);

/** Puts `indent` before each line but the first, unless the line is empty. */
function indented(text: string, indent: string): string {
  return text.includes('\n') ? text.replace(/\n(?=[^\n])/g, `\n${indent}`) : text;
}

const prefixed = (text: string, indent: string): string => indented(`\n${text}`, indent).slice(1);

/** Puts `bar` before every line, empty ones too. */
const barred = (text: string, bar: string): string =>
  text && indented(`\n${text}`, ' ').replaceAll('\n', `\n${bar}`).slice(1);

export function hanging(marker: string, text: string): string {
  return text ? marker + indented(text, ' '.repeat(marker.length)) : marker.trimEnd();
}

export function blocks(nodes: RootContent[], width: number, context: LayoutContext, gap = '\n\n'): string {
  let text = '';
  for (const node of nodes) {
    const own = block(node, width, context);
    text += text && own ? gap + own : own;
  }
  return text;
}

function block(node: RootContent, width: number, context: LayoutContext): string {
  const { writeStandalone, nested = context } = context;
  switch (node.type) {
    case 'paragraph': {
      const links = writeStandalone && standaloneLinks(node.children, context);
      return links
        ? links.map((link) => writeStandalone(link, width)).join('\n')
        : wrapText(plainText(node, context), width);
    }
    case 'heading': {
      const text = plainLine(node, context);
      return text && underlined(text, node.depth, width);
    }
    case 'list':
      return list(node, width, context);
    case 'code':
      return code(node, width, context);
    case 'blockquote':
      return node.data?.callout
        ? callout(node, narrowed(width, 2), nested)
        : barred(blocks(node.children, narrowed(width, 2), nested), '>');
    case 'defList':
      return node.children
        .map((part, index) => {
          if (part.type === 'defListDescription')
            return prefixed(blocks(part.children, narrowed(width, 4), nested), '    ');
          return (
            (node.children[index - 1]?.type === 'defListDescription' ? '\n' : '') +
            wrapText(plainLine(part, context), width)
          );
        })
        .join('\n');
    case 'table':
      return tableLines(node, context, width, Math.max(width, SCREEN_WIDTH)).join('\n');
    case 'thematicBreak':
      return `${' '.repeat((width - 5) >> 1)}* * *`;
    default:
      node satisfies ResolvedNode | PartNode | PhrasingContent;
      return '';
  }
}

function code({ value, data }: Code, width: number, context: LayoutContext): string {
  const text = expandTabs(context.transliterate(value));
  for (const url of data?.addresses ?? []) context.cite(context.resolve(url) ?? url, url);
  if (data?.isWholeText) return text;
  const widest = text.split('\n').reduce((most, line) => Math.max(most, widthOf(line)), 0);
  // A banner that is drawn to fill the screen has no room for an indent.
  const indent = widest > BANNER_WIDTH && widest <= SCREEN_WIDTH ? '' : '    ';
  return (
    (data?.title ? `${wrapText(context.transliterate(oneLine(data.title)), width)}:\n` : '') + prefixed(text, indent)
  );
}

function callout({ children: [title, ...rest] }: Blockquote, width: number, context: LayoutContext): string {
  const heading = underlined(plainLine(title as Paragraph, context), 2, width);
  return barred([heading, blocks(rest, width, context)].filter(Boolean).join('\n'), '|');
}

function list(node: List, width: number, context: LayoutContext): string {
  const gap = isLoose(node) ? '\n\n' : '\n';
  const labels = node.children.map((item, index) => ({ item, label: itemLabel(node, item, index) }));
  const widestNumber = labels.reduce((most, { label }) => Math.max(most, label.number.length), 0);
  const { writeStandalone, nested = context } = context;
  const links = writeStandalone ? linksOfList(node, context) : [];
  const items = labels.map(({ item, label: { number, tick } }, index) => {
    const marker = (number ? number.padStart(widestNumber) : '* ') + tick;
    const link = links[index];
    if (link && writeStandalone) return writeStandalone(link, width, marker);
    return hanging(marker, blocks(item.children, narrowed(width, marker.length), nested, gap));
  });
  return items.join(gap);
}
