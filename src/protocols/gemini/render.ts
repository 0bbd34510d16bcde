import type { List, PhrasingContent, RootContent } from 'mdast';
import type { BodyContext } from '../../markup/body.ts';
import { imageLabel, isLoose, itemLabel, labelOf, type PlainContext, plainLines } from '../../markup/plain.ts';
import { tableLines } from '../../markup/table.ts';
import type { Document } from '../../sources/document.ts';
import { withoutHtml } from '../../sources/without-html.ts';
import { oneLine } from '../../text/clean.ts';
import { headingLine, linkLine, textLine } from './syntax.ts';

const TABLE_WIDTH = 72;

/** Prose can still be put in a quote or a list. A fixed line must start in column 0, as it is. */
interface Line {
  kind: 'prose' | 'item' | 'quote' | 'fixed';
  text: string;
}

interface State extends PlainContext {
  /** Gives the link lines that are due, and forgets them. */
  dueLinks(): Line[];
}

const BLANK: Line = { kind: 'prose', text: '' };
const fixed = (text: string): Line => ({ kind: 'fixed', text });
const prose = (text: string): Line => ({ kind: 'prose', text });

function spaced(groups: Line[][]): Line[] {
  const lines: Line[] = [];
  for (const group of groups) {
    if (lines.length > 0 && group.length > 0) lines.push(BLANK);
    for (const line of group) lines.push(line);
  }
  return lines;
}

function blocks(nodes: RootContent[], state: State): Line[] {
  return spaced(nodes.map((node) => block(node, state).concat(state.dueLinks())));
}

function block(node: RootContent, state: State): Line[] {
  switch (node.type) {
    case 'paragraph':
      return loneLinks(node.children, state) ?? plainLines(node.children, state).map(prose);
    case 'heading': {
      const text = plainLines(node.children, state).join(' ');
      return text ? [fixed(headingLine(text, node.depth))] : [];
    }
    case 'blockquote':
      return quote(blocks(node.children, state));
    case 'list':
      return listOfLinks(node, state) ?? list(node, 0, state);
    case 'code':
      return preformatted(node.value, oneLine(node.data?.alt ?? node.lang ?? ''));
    case 'table': {
      const heads = node.data?.headless ? [] : (node.children[0]?.children ?? []);
      const columns = heads.map((cell) => labelOf(cell.children, state)).filter(Boolean);
      const alt = columns.length > 0 ? `${state.words.table}: ${columns.join(', ')}` : state.words.table;
      return preformatted(tableLines(node, state, TABLE_WIDTH).join('\n'), alt);
    }
    case 'thematicBreak':
      return [prose('────────')];
    default:
      return [];
  }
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
  if (node.type === 'image') return [fixed(linkLine(url, imageLabel(node, state)))];
  const [picture] = node.children;
  if (picture?.type === 'image' && node.children.length === 1) {
    const pictureLine = state.resolve(picture.url) === url ? [] : (loneLink(picture, state) ?? []);
    return [
      ...pictureLine,
      fixed(linkLine(url, pictureLine.length > 0 ? oneLine(picture.alt ?? '') : imageLabel(picture, state))),
    ];
  }
  // Pictures inside a longer label are cited as usual.
  return [fixed(linkLine(url, plainLines(node.children, state).join(' ')))];
}

function listOfLinks(node: List, state: State): Line[] | undefined {
  const isOneLink = ([first, second]: RootContent[]): boolean =>
    !second &&
    first?.type === 'paragraph' &&
    first.children.length === 1 &&
    first.children[0]?.type === 'link' &&
    Boolean(state.resolve(first.children[0].url));
  if (node.ordered || !node.children.every((item) => typeof item.checked !== 'boolean' && isOneLink(item.children)))
    return undefined;
  return node.children.flatMap((item) => blocks(item.children, state));
}

/** Gemtext lists are flat and unnumbered, so depth is shown by dashes and numbers by text. */
function list(node: List, depth: number, state: State): Line[] {
  const loose = depth === 0 && isLoose(node);
  const items = node.children.map((item, index) => {
    const { number, tick } = itemLabel(node, item, index);
    const [first, ...others] = item.children;
    const opening = first?.type === 'paragraph' ? plainLines(first.children, state) : [];
    const text = `${'- '.repeat(depth)}${number}${tick}${opening[0] ?? ''}`.trimEnd();
    let lines: Line[] = [{ kind: number && depth === 0 ? 'prose' : 'item', text }, ...opening.slice(1).map(prose)];
    if (!text) lines = [];
    for (const child of first?.type === 'paragraph' ? others : item.children) {
      lines = lines.concat(child.type === 'list' ? list(child, depth + 1, state) : block(child, state));
    }
    return loose ? lines.concat(state.dueLinks()) : lines;
  });
  return loose && items.some((lines) => lines.length > 1) ? spaced(items) : items.flat();
}

function quote(lines: Line[]): Line[] {
  const isQuotable = (line: Line | undefined): boolean => line !== undefined && line.kind !== 'fixed';
  return lines.map((line, index) => {
    const quoted = line === BLANK ? isQuotable(lines[index - 1]) && isQuotable(lines[index + 1]) : isQuotable(line);
    return quoted ? { kind: 'quote', text: line.kind === 'prose' ? line.text : written(line) } : line;
  });
}

function preformatted(text: string, alt: string): Line[] {
  return [fixed(`\`\`\`${alt}\n${text.includes('```') ? text.replace(/^```/gm, ' ```') : text}\n\`\`\``)];
}

function written({ kind, text }: Line): string {
  if (kind === 'item') return `* ${text}`;
  if (kind === 'quote') return text ? `> ${text}` : '>';
  return kind === 'prose' ? textLine(text) : text;
}

export function renderGemtext(source: Document, context: BodyContext, placement: 'block' | 'end'): string {
  const document = withoutHtml(source);
  const pending = new Map<string, { mark: string; label: string }>();
  let count = 0;
  const takeLinks = (): Line[] => {
    if (pending.size === 0) return [];
    const lines = [...pending].map(([url, { mark, label }]) => fixed(linkLine(url, `${mark} ${label || url}`)));
    pending.clear();
    return lines;
  };
  const state: State = {
    ...context,
    cite(url, label) {
      const link = pending.get(url) ?? { mark: `[${++count}]`, label };
      pending.set(url, link);
      return link.mark;
    },
    dueLinks: placement === 'block' ? takeLinks : () => [],
  };
  const section = (title: string, lines: Line[]): Line[] =>
    lines.length > 0 ? [fixed(headingLine(title, 2)), BLANK].concat(lines) : [];

  const body = blocks(document.blocks, state);
  const notes = document.footnotes.map(({ children }, index) => {
    const [first = BLANK, ...rest] = blocks(children, state);
    const mark = `[^${index + 1}]`;
    return first.kind === 'prose' ? [prose(`${mark} ${first.text}`), ...rest] : [prose(mark), first, ...rest];
  });
  const sections = [body, section(context.words.notes, spaced(notes)), section(context.words.links, takeLinks())];
  return spaced(sections).map(written).join('\n');
}
