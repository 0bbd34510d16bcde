import type { Blockquote, List, ListItem, Paragraph, PhrasingContent, RootContent, Table } from 'mdast';
import { oneLine } from '../../base/text/clean.ts';
import type { TextBody } from '../../document/mdast/nodes.ts';
import type { BodyContext } from '../common/body.ts';
import { imageLabel, isLoose, itemLabel, labelOf, type PlainContext, plainLine, plainText } from '../common/plain.ts';
import { tableLines } from '../common/table.ts';
import { headingLine, linkLine, textLine } from './syntax.ts';

const TABLE_WIDTH = 72;

/** Prose can still be put in a quote or a list. A fixed line must start in column 0, as it is. */
interface Line {
  kind: 'prose' | 'item' | 'quote' | 'fixed';
  text: string;
}

interface State extends PlainContext {
  /** Adds the link lines that are due, and forgets them. */
  addDueLinks(lines: Line[]): void;
}

const BLANK: Line = { kind: 'prose', text: '' };
const fixed = (text: string): Line => ({ kind: 'fixed', text });
const prose = (text: string): Line => ({ kind: 'prose', text });

function spaced(groups: Line[][]): Line[] {
  return groups.filter((group) => group.length > 0).flatMap((group, index) => (index > 0 ? [BLANK, ...group] : group));
}

function blocks(nodes: RootContent[], state: State): Line[] {
  const lines: Line[] = [];
  for (const node of nodes) {
    const start = lines.length > 0 ? lines.push(BLANK) : 0;
    addBlock(lines, node, state);
    state.addDueLinks(lines);
    if (lines.length === start) lines.pop();
  }
  return lines;
}

function addAll(lines: Line[], more: Line[]): void {
  for (const line of more) lines.push(line);
}

function addProse(lines: Line[], text: string): void {
  if (text.includes('\n')) addAll(lines, text.split('\n').map(prose));
  else if (text) lines.push(prose(text));
}

function addBlock(lines: Line[], node: RootContent, state: State): void {
  switch (node.type) {
    case 'paragraph': {
      const links = loneLinks(node.children, state);
      if (links) addAll(lines, links);
      else addProse(lines, plainText(node, state));
      break;
    }
    case 'heading': {
      const text = plainLine(node, state);
      if (text) lines.push(fixed(headingLine(text, node.depth)));
      break;
    }
    case 'list':
      if (isListOfLinks(node, state)) for (const item of node.children) addAll(lines, blocks(item.children, state));
      else addList(lines, node, 0, state);
      break;
    case 'code':
      if (node.data?.title) lines.push(prose(`${oneLine(node.data.title)}:`));
      lines.push(preformatted(node.value, oneLine(node.data?.alt ?? node.lang ?? '')));
      break;
    case 'blockquote':
      addAll(lines, quote(node.data?.callout ? callout(node, state) : blocks(node.children, state)));
      break;
    case 'defList':
      for (const [index, part] of node.children.entries()) {
        if (part.type === 'defListDescription')
          addItem(lines, { type: 'list', children: [{ ...part, type: 'listItem' }] }, 0, 0, state);
        else
          addAll(lines, [
            ...(node.children[index - 1]?.type === 'defListDescription' ? [BLANK] : []),
            prose(plainLine(part, state)),
          ]);
      }
      break;
    case 'table':
      lines.push(table(node, state));
      break;
    case 'thematicBreak':
      lines.push(prose('────────'));
  }
}

function callout({ children: [title, ...rest] }: Blockquote, state: State): Line[] {
  const words = plainLine(title as Paragraph, state);
  return [prose(rest.length > 0 && !/[.:!?：。]$/.test(words) ? `${words}:` : words), ...blocks(rest, state)];
}

function table(node: Table, state: State): Line {
  const heads = node.data?.headless ? [] : (node.children[0]?.children ?? []);
  const columns = heads.map((cell) => labelOf(cell, state.words)).filter(Boolean);
  const alt = columns.length > 0 ? `${state.words.table}: ${columns.join(', ')}` : state.words.table;
  return preformatted(tableLines(node, state, TABLE_WIDTH).join('\n'), alt);
}

/** A paragraph of nothing but links needs no text of its own. */
function loneLinks(nodes: PhrasingContent[], state: State): Line[] | undefined {
  const lines: Line[] = [];
  for (const node of nodes) {
    if (node.type === 'break' || (node.type === 'text' && node.value.trim() === '')) continue;
    const own =
      node.type === 'strong' || node.type === 'emphasis' ? loneLinks(node.children, state) : loneLink(node, state);
    if (!own) return undefined;
    lines.push(...own);
  }
  return lines;
}

function loneLink(node: PhrasingContent, state: State): Line[] | undefined {
  if (node.type !== 'link' && node.type !== 'image') return undefined;
  const url = state.resolve(node.url);
  if (!url) return undefined;
  if (node.type === 'image') return [fixed(linkLine(url, imageLabel(node, state.words)))];
  const [picture] = node.children;
  if (picture?.type === 'image' && node.children.length === 1) {
    const pictureLine = state.resolve(picture.url) === url ? [] : (loneLink(picture, state) ?? []);
    return [
      ...pictureLine,
      fixed(linkLine(url, pictureLine.length > 0 ? oneLine(picture.alt ?? '') : imageLabel(picture, state.words))),
    ];
  }
  // Pictures inside a longer label are cited as usual.
  return [fixed(linkLine(url, plainLine(node, state)))];
}

function isListOfLinks({ ordered, children }: List, state: State): boolean {
  const isOneLink = ({ checked, children: [first, second] }: ListItem): boolean =>
    typeof checked !== 'boolean' &&
    !second &&
    first?.type === 'paragraph' &&
    first.children.length === 1 &&
    first.children[0]?.type === 'link' &&
    Boolean(state.resolve(first.children[0].url));
  return !ordered && children.every(isOneLink);
}

/** Gemtext lists are flat and unnumbered, so depth is shown by dashes and numbers by text. */
function addItem(lines: Line[], list: List, index: number, depth: number, state: State): void {
  const item = list.children[index] as ListItem;
  const { number, tick } = itemLabel(list, item, index);
  const first = item.children[0];
  const opening = first?.type === 'paragraph' ? plainText(first, state) : '';
  const end = opening.indexOf('\n');
  const marker = '- '.repeat(depth) + number + tick;
  const text = opening ? marker + (end === -1 ? opening : opening.slice(0, end)) : marker.trimEnd();
  if (text) lines.push({ kind: number && depth === 0 ? 'prose' : 'item', text });
  if (end !== -1) addProse(lines, opening.slice(end + 1));
  for (const child of item.children.slice(first?.type === 'paragraph' ? 1 : 0)) {
    if (child.type === 'list') addList(lines, child, depth + 1, state);
    else addBlock(lines, child, state);
  }
}

function addList(lines: Line[], list: List, depth: number, state: State): void {
  if (depth > 0 || !isLoose(list)) {
    for (let index = 0; index < list.children.length; index++) addItem(lines, list, index, depth, state);
    return;
  }
  const items = list.children.map((_, index) => {
    const own: Line[] = [];
    addItem(own, list, index, depth, state);
    state.addDueLinks(own);
    return own;
  });
  addAll(lines, items.some((own) => own.length > 1) ? spaced(items) : items.flat());
}

function quote(lines: Line[]): Line[] {
  const isQuotable = (line: Line | undefined): boolean => line !== undefined && line.kind !== 'fixed';
  return lines.map((line, index) => {
    const quoted = line === BLANK ? isQuotable(lines[index - 1]) && isQuotable(lines[index + 1]) : isQuotable(line);
    return quoted ? { kind: 'quote', text: line.kind === 'prose' ? line.text : written(line) } : line;
  });
}

function preformatted(text: string, alt: string): Line {
  return fixed(`\`\`\`${alt}\n${text.includes('```') ? text.replace(/^```/gm, ' ```') : text}\n\`\`\``);
}

function written({ kind, text }: Line): string {
  if (kind === 'item') return `* ${text}`;
  if (kind === 'quote') return text ? `> ${text}` : '>';
  return kind === 'prose' ? textLine(text) : text;
}

export function renderGemtext(document: TextBody, { resolve, words }: BodyContext, placement: 'block' | 'end'): string {
  const marks = new Map<string, string>();
  const pending: Line[] = [];
  let count = 0;
  const state: State = {
    resolve,
    words,
    cite(url, label) {
      const known = marks.get(url);
      if (known) return known;
      const mark = `[${++count}]`;
      marks.set(url, mark);
      pending.push(fixed(linkLine(url, `${mark} ${label || url}`)));
      return mark;
    },
    addDueLinks(lines) {
      if (pending.length === 0 || placement === 'end') return;
      addAll(lines, pending.splice(0));
      marks.clear();
    },
  };

  const lines = blocks(document.blocks, state);
  const addSection = (title: string, own: Line[]): void => {
    if (own.length > 0)
      addAll(lines, [...(lines.length > 0 ? [BLANK] : []), fixed(headingLine(title, 2)), BLANK, ...own]);
  };
  const notes = document.footnotes.map(({ children }, index) => {
    const [first = BLANK, ...rest] = blocks(children, state);
    const mark = `[^${index + 1}]`;
    return first.kind === 'prose' ? [prose(`${mark} ${first.text}`), ...rest] : [prose(mark), first, ...rest];
  });
  addSection(words.notes, spaced(notes));
  addSection(words.links, pending);
  return lines.map(written).join('\n');
}
