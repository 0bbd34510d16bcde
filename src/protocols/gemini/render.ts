import type { Blockquote, Code, List, ListItem, Paragraph, PhrasingContent, RootContent, Table } from 'mdast';
import { oneLine } from '../../base/text/clean.ts';
import type { PartNode, ResolvedNode, TextBody } from '../../document/mdast/nodes.ts';
import {
  footnoteMark,
  isLoose,
  itemLabel,
  labelOf,
  type Marks,
  type PlainContext,
  plainLine,
  plainLines,
} from '../common/plain.ts';
import type { BodyContext } from '../common/protocol.ts';
import { linksOfList, type StandaloneLink, standaloneLinks, withStandaloneLinks } from '../common/standalone-links.ts';
import { tableLines } from '../common/table.ts';
import { LinkLines, type Markers } from './links.ts';
import { headingLine, linkLine, textLine } from './syntax.ts';

const TABLE_WIDTH = 72;

/** Prose can still be put in a quote or a list. A fixed line or a link must start in column 0, as it is. */
interface Line {
  kind: 'prose' | 'item' | 'quote' | 'fixed' | 'link';
  text: string;
}

interface State extends PlainContext {
  /** Adds the link lines that are pending, and forgets them. */
  addPendingLinks(lines: Line[]): void;
  addStandalone(lines: Line[], links: StandaloneLink[]): void;
}

const BLANK: Line = { kind: 'prose', text: '' };
const fixed = (text: string): Line => ({ kind: 'fixed', text });
const link = (text: string): Line => ({ kind: 'link', text });
const prose = (text: string): Line => ({ kind: 'prose', text });

function spaced(groups: Line[][]): Line[] {
  return groups.filter((group) => group.length > 0).flatMap((group, index) => (index > 0 ? [BLANK, ...group] : group));
}

function blocks(nodes: RootContent[], state: State): Line[] {
  const lines: Line[] = [];
  for (const node of nodes) {
    const start = lines.length > 0 ? lines.push(BLANK) : 0;
    addBlock(lines, node, state);
    state.addPendingLinks(lines);
    if (lines.length === start) lines.pop();
  }
  return lines;
}

function addAll(lines: Line[], more: Line[]): void {
  for (const line of more) lines.push(line);
}

function addBlock(lines: Line[], node: RootContent, state: State): void {
  switch (node.type) {
    case 'paragraph': {
      const links = standaloneLinks(node.children, state);
      if (links) state.addStandalone(lines, links);
      else for (const text of plainLines(node, state)) lines.push(prose(text));
      break;
    }
    case 'heading': {
      const text = plainLine(node, state);
      if (text) lines.push(fixed(headingLine(text, node.depth)));
      break;
    }
    case 'list':
      addList(lines, node, TOP, state);
      break;
    case 'code':
      addCode(lines, node, state);
      break;
    case 'blockquote':
      addAll(lines, quote(node.data?.callout ? callout(node, state) : blocks(node.children, state)));
      break;
    case 'defList':
      for (const [index, part] of node.children.entries()) {
        if (part.type === 'defListDescription')
          addItem(lines, { type: 'list', children: [{ ...part, type: 'listItem' }] }, 0, TOP, state);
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
      break;
    default:
      node satisfies ResolvedNode | PartNode | PhrasingContent;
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

function addCode(lines: Line[], { value, lang, data }: Code, state: State): void {
  if (data?.title) lines.push(prose(`${oneLine(data.title)}:`));
  lines.push(preformatted(value, oneLine(data?.alt ?? lang ?? '')));
  for (const url of data?.addresses ?? []) state.cite(state.resolve(url) ?? url, '');
}

/** Where a list stands. Gemtext has one level of bullets and no numbers, so the rest is indented text. */
interface Nesting {
  depth: number;
  isUnderBullet: boolean;
}

const TOP: Nesting = { depth: 0, isUnderBullet: false };

function addItem(lines: Line[], list: List, index: number, { depth, isUnderBullet }: Nesting, state: State): void {
  const item = list.children[index] as ListItem;
  const { number, tick } = itemLabel(list, item, index);
  const first = item.children[0];
  const words = first?.type === 'paragraph' ? plainLines(first, state) : [];
  const isBullet = !number && !isUnderBullet && depth < 2;
  const marker = isBullet ? '' : '   '.repeat(depth) + (number || '- ');
  const text = (marker + tick + (words[0] ?? '')).trimEnd();
  if (text) lines.push({ kind: isBullet ? 'item' : 'prose', text });
  if (words.length > 1) addAll(lines, words.slice(1).map(prose));
  for (const child of item.children.slice(first?.type === 'paragraph' ? 1 : 0)) {
    if (child.type === 'list') addList(lines, child, { depth: depth + 1, isUnderBullet: !number }, state);
    else addBlock(lines, child, state);
  }
}

function addList(lines: Line[], list: List, nesting: Nesting, state: State): void {
  const links = linksOfList(list, state);
  const isSpaced = nesting === TOP && isLoose(list);
  const items = list.children.map((_, index) => {
    const own: Line[] = [];
    const standalone = links[index];
    if (standalone) state.addStandalone(own, [standalone]);
    else addItem(own, list, index, nesting, state);
    if (isSpaced) state.addPendingLinks(own);
    return own;
  });
  if (isSpaced && items.some((own) => own.length > 1)) addAll(lines, spaced(items));
  else for (const own of items) addAll(lines, own);
}

function quote(lines: Line[]): Line[] {
  const isQuotable = (line: Line | undefined): boolean => line !== undefined && !/fixed|link/.test(line.kind);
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

/** Each group of link lines stands between blank lines. */
function joined(lines: Line[]): string {
  const texts: string[] = [];
  let before = BLANK;
  for (const line of lines) {
    if (before !== BLANK && line !== BLANK && (line.kind === 'link') !== (before.kind === 'link')) texts.push('');
    texts.push(written(line));
    before = line;
  }
  return texts.join('\n');
}

/** A footnote that starts with a link line gets its number in that line's label. */
function noteLines(mark: string, [first = BLANK, ...rest]: Line[]): Line[] {
  if (first.kind === 'prose') return [prose(`${mark} ${first.text}`), ...rest];
  if (first.kind !== 'link') return [prose(mark), first, ...rest];
  const [, url = '', ...label] = first.text.split(' ');
  return [link(linkLine(url, `${mark} ${label.join(' ') || url}`)), ...rest];
}

function linesOf(
  document: TextBody,
  { resolve, words }: BodyContext,
  marks: Marks,
  links: LinkLines,
  isInPlace: boolean,
): Line[] {
  const state: State = {
    resolve,
    words,
    marks,
    cite: (url, label, title) => links.cite(url, label, title),
    addPendingLinks(lines) {
      if (isInPlace) links.takePending((line) => lines.push(link(line)));
    },
    addStandalone(lines, standalone) {
      state.addPendingLinks(lines);
      for (const one of standalone) lines.push(link(links.writeStandalone(one, isInPlace)));
    },
  };
  const lines = blocks(withStandaloneLinks(document, resolve), state);
  const addSection = (title: string, own: Line[]): void => {
    if (own.length > 0)
      addAll(lines, [...(lines.length > 0 ? [BLANK] : []), fixed(headingLine(title, 2)), BLANK, ...own]);
  };
  const notes = document.footnotes.map(({ children }, index) =>
    noteLines(footnoteMark(index + 1, marks), blocks(children, state)),
  );
  addSection(words.notes, spaced(notes));
  const cited: Line[] = [];
  links.takePending((line) => cited.push(link(line)));
  addSection(words.links, cited);
  return lines;
}

export function renderGemtext(
  document: TextBody,
  context: BodyContext,
  style: Marks & { links: 'block' | 'end'; markers: Markers },
): string {
  const { linksBefore = 0, isAside } = context;
  const links = new LinkLines(isAside ? 'none' : style.markers, linksBefore);
  const isInPlace = isAside === true || style.links === 'block';
  const lines = linesOf(document, context, style, links, isInPlace);
  if (isInPlace || links.standalone === 0) return joined(lines);
  // Only now is it known how many link lines come before those at the end.
  return joined(linesOf(document, context, style, new LinkLines(style.markers, linksBefore + links.standalone), false));
}
