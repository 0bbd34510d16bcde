// Inline content as plain text, for the protocols that have no inline markup.

import type { Data, Html, Image, Link, List, ListItem, PhrasingContent } from 'mdast';
import { oneLine, withUnspacedLinesJoined } from '../../base/text/clean.ts';
import { mediaKindOf } from '../../base/text/media-types.ts';
import { decodePath } from '../../base/text/urls.ts';
import { onlyChildOf, type PartNode, type ResolvedNode, showsAddress } from '../../document/mdast/nodes.ts';
import type { Dictionary } from '../../site/config/words.ts';
import type { BodyContext } from './protocol.ts';

/** The marks that stand in for type styles. */
export interface Marks {
  emphasis: 'marks' | 'none';
  ascii?: boolean;
}

export interface PlainContext extends BodyContext {
  marks: Marks;
  /** Notes a link for later listing, and gives the marker to put after its words. */
  cite(url: string, label: string, title?: string): string;
  /** Rewrites text in the letters that the tree's readers can show. */
  transliterate?: ((text: string) => string) | undefined;
}

// This character marks a hard break, since a line feed in the source is only a space.
const BREAK = '\u2028';
// A slot is the place for a link's marker, such as `[1]`, which differs between trees. No parsed text holds a NUL.
const SLOT = '\0';
const SPACING = /[\t\r\n][ \t\r\n]*| [ \t\r\n]+/g;
// A picture's description is given again on the line of its link, unless it is longer than this.
const LONGEST_REPEATED = 40;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** Only ordinary spaces go from the start, since a writer types any other kind to indent a line of verse. */
const trimmedLine = (line: string): string => (line.startsWith(' ') ? line.slice(1) : line).trimEnd();

/** Single spaces, and a line feed for each run of hard breaks. */
function collapseSpaces(raw: string): string {
  const text = (raw.includes('\n') ? withUnspacedLinesJoined(raw) : raw).replace(SPACING, ' ');
  return text.includes(BREAK) ? text.split(BREAK).map(trimmedLine).filter(Boolean).join('\n') : trimmedLine(text);
}

const inOneLine = (text: string): string => (text.includes('\n') ? text.replaceAll('\n', ' ') : text);

/** Square brackets are for links, so in ASCII a footnote gets braces. */
export function footnoteMark(number: number, { ascii }: Marks): string {
  return ascii ? `{${number}}` : String(number).replace(/\d/g, (digit) => SUPERSCRIPTS.charAt(Number(digit)));
}

export function imageLabel({ url, alt, title }: Image, words: Dictionary): string {
  const description = [...new Set([alt, title])].filter(Boolean).join(': ').replace(/\s+/g, ' ').trim();
  const kind = words[mediaKindOf(url) ?? 'image'];
  return description ? `${kind}: ${description}` : kind;
}

/** Where an address leads, in a few letters: its host, or its path in this site. */
function shortAddress(url: string): string {
  return /^(?:\w+:)?\/\/(?:www\.)?([^/?#]+)/.exec(url)?.[1] ?? url.replace(/\.(?:md|gmi)\b/, '');
}

/** Tells a picture's link from the picture itself, by its title or by where it leads. */
export function labelOfLinkedPicture({ alt }: Image, link: Link): string {
  const place = shortAddress(link.url);
  return titleOf(link) ?? (alt && alt.length <= LONGEST_REPEATED ? `${oneLine(alt)} (${place})` : place);
}

/** Some themes take attributes from a title in braces, which says nothing to a reader. */
export function titleOf({ title, url }: Link): string | undefined {
  return (title && title !== url && !title.startsWith('{') && oneLine(title)) || undefined;
}

/** Whether a label is just its address, which then needs neither a mark nor repeating. */
export function isOwnLabel(url: string, label: string): boolean {
  return label === '' || label === url || (label.includes('://') && decodePath(url) === label);
}

/** A link or a picture, which is cited after its words. */
interface Citation {
  url: string;
  label: string;
  title?: string;
  /** Its words are its address. */
  isBare?: boolean;
  /** Its words are a number, such as `1` or `[1]`. */
  isNumber?: boolean;
  /** It has no words, so its path stands for them, if that leads anywhere. */
  showsPath?: boolean;
}

/** Inline content with a slot for the marker of each citation. Trees that have the same marks share it. */
interface FlatText {
  marks: Marks;
  raw: string;
  /** The tidied text, as words and slots in turn. */
  pieces: string[];
  citations: Citation[];
}

type Inline = { children: PhrasingContent[]; data?: Data & { flat?: FlatText } };

interface Flattening {
  words: Dictionary;
  marks: Marks;
  citations: Citation[];
  /** The kinds of emphasis that are open. */
  inside: readonly string[];
}

const NONE_OPEN: readonly string[] = [];
const NO_MARKS: Marks = { emphasis: 'none' };
const EMPHASIS_MARKS = { emphasis: '*', strong: '**' };

/** The marks touch the words, so no line comes to start like a list's item, and each line has its own pair. */
function emphasised(text: string, mark: string): string {
  const marked = (line: string): string => {
    const [start, end] = [line.search(/\S/), line.search(/(?<![\s\0])[\s\0]*$/)];
    const words = line.slice(start, end);
    // A mark after an address would be copied as a part of it.
    const takesMarks = /[\p{L}\p{N}]/u.test(words) && !words.includes('://', words.lastIndexOf(' '));
    return takesMarks ? line.slice(0, start) + mark + words + mark + line.slice(end) : line;
  };
  return text.split(BREAK).map(marked).join(BREAK);
}

function flatten(nodes: PhrasingContent[], state: Flattening): string {
  let text = '';
  let last = '';
  for (let at = 0; at < nodes.length; at++) {
    let node = nodes[at] as PhrasingContent;
    if ((node.type === 'emphasis' || node.type === 'strong') && nodes[at + 1]?.type === node.type) {
      // Word processors split one emphasised phrase into several.
      const start = at;
      while (nodes[at + 1]?.type === node.type) at++;
      node = { type: node.type, children: nodes.slice(start, at + 1).flatMap((part) => (part as Inline).children) };
    }
    // After a number or another mark, a footnote's would read as a power or as one more digit.
    if (node.type === 'footnoteReference' && /\p{N}/u.test(last.slice(-1))) text += ' ';
    last = flattenNode(node, state);
    text += last;
  }
  return text;
}

function flattenLink(link: Link, state: Flattening): string {
  const { url, children, data } = link;
  const text = flatten(children, state);
  const only = onlyChildOf(link);
  const picture = only?.type === 'image' ? only : undefined;
  if (picture?.url === url) return text;
  const label = picture ? labelOfLinkedPicture(picture, link) : labelOf(link, state.words);
  const isNumber = /^(?:\d{1,3}|\[\d{1,3}\])$/.test(label);
  const isBare = showsAddress(link);
  state.citations.push({ url, label, title: titleOf(link), isBare, isNumber, showsPath: data?.showsPath });
  const visible = text.trimEnd();
  return (isNumber ? label : visible) + SLOT + text.slice(visible.length);
}

function flattenNode(node: PhrasingContent, state: Flattening): string {
  switch (node.type) {
    case 'text':
      return node.value;
    case 'inlineCode':
      return `\`${inOneLine(node.value)}\``;
    case 'link':
      return flattenLink(node, state);
    case 'image': {
      const label = imageLabel(node, state.words);
      state.citations.push({ url: node.url, label });
      return `(${label})${SLOT}`;
    }
    case 'break':
      return BREAK;
    case 'emphasis':
    case 'strong': {
      if (state.marks.emphasis === 'none' || state.inside.includes(node.type)) return flatten(node.children, state);
      const text = flatten(node.children, { ...state, inside: [...state.inside, node.type] });
      return emphasised(text, EMPHASIS_MARKS[node.type]);
    }
    case 'delete':
      // Without a mark, struck words would read as meant.
      return `~~${flatten(node.children, state)}~~`;
    case 'footnoteReference':
      return footnoteMark(node.data?.number ?? 0, state.marks);
    default:
      node satisfies ResolvedNode | PartNode | Html;
      // A plugin may add kinds of its own, whose words still show.
      return 'children' in node ? flatten(node.children, state) : '';
  }
}

/** Splits a text at its slots. If a link's own words are a number such as `[1]`, that stays with the slot. */
const splitAtSlots = (text: string): string[] => text.split(/(\[\d+\]\0|\[\d+\0\]|\0)/);

function flatTextOf(parent: Inline, words: Dictionary, marks: Marks): FlatText {
  const kept = parent.data?.flat;
  if (kept?.marks.emphasis === marks.emphasis && !kept.marks.ascii === !marks.ascii) return kept;
  const citations: Citation[] = [];
  const raw = flatten(parent.children, { words, marks, citations, inside: NONE_OPEN });
  parent.data ??= {};
  const text = collapseSpaces(raw);
  parent.data.flat = { marks, raw, pieces: citations.length > 0 ? splitAtSlots(text) : [text], citations };
  return parent.data.flat;
}

/** One line of text, with no marks for emphasis or links. */
export function labelOf(parent: Inline, words: Dictionary): string {
  const only = onlyChildOf(parent);
  const state: Flattening = { words, marks: NO_MARKS, citations: [], inside: NONE_OPEN };
  const raw = only?.type === 'text' ? only.value : flatten(parent.children, state).replaceAll(SLOT, '');
  return inOneLine(collapseSpaces(raw)).trimStart();
}

/** Cites a link, and gives what fills its slot. The marker takes the place of a number in brackets. */
function markerOf(citation: Citation, slot: string, context: PlainContext): string {
  const { url, label, title } = citation;
  const address = context.resolve(url, citation.isBare);
  if (!address) return slot.replace(SLOT, '');
  if (citation.showsPath) return url + context.cite(address, url);
  if (citation.isNumber && slot === SLOT) return context.cite(address, `${label} (${shortAddress(url)})`, title);
  if (citation.isNumber) return context.cite(address, shortAddress(url), title) || slot.replace(SLOT, '');
  const marker = context.cite(address, label, title);
  if (slot === SLOT) return marker;
  return slot.replace(SLOT, () => (marker && slot.endsWith(SLOT) ? ` ${marker}` : marker));
}

function withMarkers({ raw, pieces, citations }: FlatText, context: PlainContext): string {
  const markers = citations.map((citation, at) => markerOf(citation, pieces[2 * at + 1] ?? SLOT, context));
  const join = (parts: string[]): string =>
    parts.reduce((text, part, at) => text + (at % 2 === 0 ? part : (markers[at >> 1] ?? '')), '');
  // Where a slot stays empty, the spaces around it may meet.
  return markers.includes('') ? collapseSpaces(join(splitAtSlots(raw))) : join(pieces);
}

/** A paragraph as one line, unless it has hard breaks. */
export function plainText(parent: Inline, context: PlainContext): string {
  const flat = flatTextOf(parent, context.words, context.marks);
  const text = flat.citations.length > 0 ? withMarkers(flat, context) : (flat.pieces[0] as string);
  return context.transliterate ? context.transliterate(text) : text;
}

export const withoutEmphasis = (context: PlainContext): PlainContext => ({
  ...context,
  marks: { ...context.marks, emphasis: 'none' },
});

/** A heading or a title, which stands out without marks. */
export function plainLine(parent: Inline, context: PlainContext): string {
  return inOneLine(plainText(parent, withoutEmphasis(context))).trimStart();
}

export function plainLines(parent: Inline, context: PlainContext): string[] {
  const text = plainText(parent, context);
  return text.includes('\n') ? text.split('\n') : text ? [text] : [];
}

/** An item's `3. ` and `[x] `, where it has them. */
export function itemLabel(list: List, item: ListItem, index: number): { number: string; tick: string } {
  const tick = typeof item.checked === 'boolean' ? `[${item.checked ? 'x' : ' '}] ` : '';
  return { number: list.ordered ? `${item.data?.numeral ?? (list.start ?? 1) + index}. ` : '', tick };
}

export function isLoose(list: List): boolean {
  return list.spread === true || list.children.some((item) => item.spread);
}
