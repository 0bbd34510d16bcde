// Inline content as plain text, for the protocols that have no inline markup.

import type { Data, Image, List, ListItem, PhrasingContent } from 'mdast';
import { oneLine, withUnspacedLinesJoined } from '../../base/text/clean.ts';
import { mediaKindOf } from '../../base/text/media-kinds.ts';
import { decodePath } from '../../base/text/urls.ts';
import type { Dictionary } from '../../site/config/words.ts';
import type { BodyContext } from './body.ts';

export interface PlainContext extends BodyContext {
  /** Notes a link for later listing, and gives the mark to put after its label. */
  cite(url: string, label: string): string;
  /** Rewrites text in the letters that the tree's readers can show. */
  spell?: ((text: string) => string) | undefined;
}

// Stands for a hard break while line feeds still mean soft ones.
const BREAK = '\u2028';
// No source's parser lets this character through.
const SLOT = '\0';
const SPACING = /[\t\r\n][ \t\r\n]*| [ \t\r\n]+/g;

/** Single spaces, and a line feed for each run of hard breaks. */
function tidied(raw: string): string {
  const text = (raw.includes('\n') ? withUnspacedLinesJoined(raw) : raw).replace(SPACING, ' ').trim();
  return text.includes(BREAK)
    ? text
        .split(BREAK)
        .map((line) => line.trim())
        .filter(Boolean)
        .join('\n')
    : text;
}

const inOneLine = (text: string): string => (text.includes('\n') ? text.replaceAll('\n', ' ') : text);

export function imageLabel({ url, alt, title }: Image, words: Dictionary): string {
  const description = [...new Set([alt, title])].filter(Boolean).join(': ').replace(/\s+/g, ' ').trim();
  const kind = words[mediaKindOf(url) ?? 'image'];
  return description ? `${kind}: ${description}` : kind;
}

/** Tells a picture's link from the picture itself, by where it leads. */
export function labelOfLinkedPicture({ alt }: Image, url: string): string {
  const place = /^(?:\w+:)?\/\/(?:www\.)?([^/?#]+)/.exec(url)?.[1] ?? url.replace(/\.(?:md|gmi)\b/, '');
  return alt ? `${oneLine(alt)} (${place})` : place;
}

/** Whether a label is just its address, which then needs neither a mark nor repeating. */
export function isOwnLabel(url: string, label: string): boolean {
  return label === '' || label === url || (label.includes('://') && decodePath(url) === label);
}

/** A link or a picture, which is cited after its words. */
interface Citation {
  url: string;
  label: string;
  /** It has no words, so its path stands for them, if that leads anywhere. */
  showsPath?: boolean;
}

/** Inline content with a slot for the mark of each citation. It is made once, and serves every protocol. */
interface Passage {
  raw: string;
  /** The tidied text around the slots. */
  pieces: string[];
  citations: Citation[];
}

type Inline = { children: PhrasingContent[]; data?: Data & { passage?: Passage } };

function flatten(nodes: PhrasingContent[], words: Dictionary, citations: Citation[]): string {
  return nodes.reduce((text, node) => text + flattenNode(node, words, citations), '');
}

function flattenNode(node: PhrasingContent, words: Dictionary, citations: Citation[]): string {
  switch (node.type) {
    case 'text':
      return node.value;
    case 'inlineCode':
      return `\`${inOneLine(node.value)}\``;
    case 'link': {
      const earlier = citations.length;
      const text = flatten(node.children, words, citations);
      const label = inOneLine(tidied(citations.length > earlier ? text.replaceAll(SLOT, '') : text));
      const [picture, second] = node.children;
      const isPicture = picture?.type === 'image' && !second && picture.url !== node.url;
      citations.push({
        url: node.url,
        label: isPicture ? labelOfLinkedPicture(picture, node.url) : label,
        showsPath: node.data?.showsPath,
      });
      const visible = text.trimEnd();
      return visible + SLOT + text.slice(visible.length);
    }
    case 'image': {
      const label = imageLabel(node, words);
      citations.push({ url: node.url, label });
      return `(${label})${SLOT}`;
    }
    case 'break':
      return BREAK;
    case 'delete':
      // Without a mark, struck words would read as meant.
      return `~~${flatten(node.children, words, citations)}~~`;
    case 'footnoteReference':
      return `[^${node.data?.number}]`;
    default:
      return 'children' in node ? flatten(node.children, words, citations) : '';
  }
}

function passageOf(nodes: PhrasingContent[], words: Dictionary): Passage {
  const citations: Citation[] = [];
  const raw = flatten(nodes, words, citations);
  return { raw, pieces: citations.length > 0 ? tidied(raw).split(SLOT) : [tidied(raw)], citations };
}

function withMarks(pieces: string[], marks: string[]): string {
  return pieces.reduce((text, piece, at) => text + piece + (marks[at] ?? ''), '');
}

/** One line of text, with no marks for links. */
export function labelOf({ children }: Inline, words: Dictionary): string {
  return inOneLine(tidied(flatten(children, words, []).replaceAll(SLOT, '')));
}

/** A paragraph as one line, unless it has hard breaks. */
export function plainText(parent: Inline, context: PlainContext): string {
  const text = markedText(parent, context);
  return context.spell ? context.spell(text) : text;
}

function markedText(parent: Inline, context: PlainContext): string {
  parent.data ??= {};
  parent.data.passage ??= passageOf(parent.children, context.words);
  const { raw, pieces, citations } = parent.data.passage;
  if (citations.length === 0) return pieces[0] as string;
  const marks = citations.map(({ url, label, showsPath }) => {
    const address = context.resolve(url);
    if (!address) return '';
    return showsPath ? url + context.cite(address, url) : context.cite(address, label);
  });
  // Where a slot stays empty, the spaces around it may meet.
  return marks.includes('') ? tidied(withMarks(raw.split(SLOT), marks)) : withMarks(pieces, marks);
}

export function plainLine(parent: Inline, context: PlainContext): string {
  return inOneLine(plainText(parent, context));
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
