// Links that need no sentence around them, and so become a line of their own, with no mark.

import type { Image, Link, List, ListItem, Paragraph, PhrasingContent, RootContent } from 'mdast';
import { oneLine } from '../../base/text/clean.ts';
import { type Photo, withAlbums } from '../../document/albums.ts';
import { onlyChildOf, showsAddress, type TextBody, textNode, textOf } from '../../document/mdast/nodes.ts';
import { countWordsIn } from '../../document/word-count.ts';
import { imageLabel, labelOf, labelOfLinkedPicture, type PlainContext, titleOf } from './plain.ts';
import type { ResolveLink } from './protocol.ts';

export interface StandaloneLink {
  url: string;
  /** Empty if it is the same as the address. One such as `/thé` is kept, since the address has it as `/th%C3%A9`. */
  label: string;
}

// Past this, an item that opens with a link is a paragraph.
const LONGEST_ITEM = 160;
// A sentence with more words than this around its link is a paragraph.
const MOST_OTHER_WORDS = 4;
const SECOND_SENTENCE = /(?:[.!?]\s|[。！？])\s*\p{L}/u;

function citationsIn(nodes: PhrasingContent[]): number {
  return nodes.reduce((count, node) => {
    const isCited = node.type === 'link' || node.type === 'image' || node.type === 'footnoteReference';
    return count + Number(isCited) + ('children' in node ? citationsIn(node.children) : 0);
  }, 0);
}

/** Joins two labels, unless one contains the other. */
function joinLabels(first: string, second?: string): string {
  if (!second) return first;
  const holds = (whole: string, part: string): boolean => whole.toLowerCase().includes(part.toLowerCase());
  if (holds(first, second)) return first;
  return holds(second, first) ? second : `${first.replace(/[.:]$/, '')}: ${second}`;
}

const addressOf = (link: Link, context: PlainContext): string | undefined =>
  context.resolve(link.url, showsAddress(link));

function standalone(node: PhrasingContent, context: PlainContext): StandaloneLink[] | undefined {
  if (node.type === 'strong' || node.type === 'emphasis') return standaloneLinks(node.children, context);
  const url = node.type === 'link' ? addressOf(node, context) : node.type === 'image' && context.resolve(node.url);
  if (!url) return undefined;
  if (node.type !== 'link') return [{ url, label: imageLabel(node as Image, context.words) }];
  const picture = onlyChildOf(node);
  if (picture?.type !== 'image') {
    if (citationsIn(node.children) > 0) return undefined;
    const label = labelOf(node, context.words);
    return [{ url, label: joinLabels(label === url ? '' : label, titleOf(node)) }];
  }
  const pictureUrl = context.resolve(picture.url);
  const label = imageLabel(picture, context.words);
  if (!pictureUrl || pictureUrl === url) return [{ url, label }];
  return [
    { url: pictureUrl, label },
    { url, label: labelOfLinkedPicture(picture, node) },
  ];
}

/** The links of a paragraph that holds nothing else. Neighbours with one address are one link. */
export function standaloneLinks(nodes: PhrasingContent[], context: PlainContext): StandaloneLink[] | undefined {
  // Nearly every paragraph opens with a word.
  if (nodes[0]?.type === 'text' && /^\w/.test(nodes[0].value)) return undefined;
  const links: StandaloneLink[] = [];
  const filler = nodes.length === 2 ? /^[\s.]*$/ : /^[\s|·]*$/;
  for (const node of nodes) {
    if (node.type === 'break' || (node.type === 'text' && filler.test(node.value))) continue;
    const own = standalone(node, context);
    if (!own) return undefined;
    for (const link of own) {
      const last = links.at(-1);
      if (last?.url === link.url) last.label = joinLabels(last.label, link.label);
      else links.push(link);
    }
  }
  return links.length > 0 ? links : undefined;
}

/** Makes the whole of a short sentence the label of its one link. */
function sentenceAsLink(paragraph: Paragraph): Paragraph {
  const { children } = paragraph;
  if (children.length > 3) return paragraph;
  const link = children.find(({ type }) => type !== 'text');
  if (link?.type !== 'link' || children.some((node) => node !== link && node.type !== 'text')) return paragraph;
  if (link.title || showsAddress(link) || citationsIn(link.children) > 0) return paragraph;
  const sentence = children.map((node) => (node === link ? ' link ' : textOf(node))).join('');
  if (sentence.length > LONGEST_ITEM || SECOND_SENTENCE.test(sentence)) return paragraph;
  const others = countWordsIn([textNode(sentence)]) - 1;
  if (others === 0 || others > MOST_OTHER_WORDS) return paragraph;
  const label = children.flatMap((node) => (node === link ? link.children : node));
  return { type: 'paragraph', children: [{ ...link, children: label }] };
}

/** The one link or picture that a block consists of. */
function loneLink(node: RootContent | undefined): Link | Image | undefined {
  const only = node?.type === 'paragraph' ? onlyChildOf(node) : undefined;
  return only?.type === 'link' || only?.type === 'image' ? only : undefined;
}

const asLines = (nodes: PhrasingContent[]): Paragraph => ({
  type: 'paragraph',
  children: nodes.flatMap((node): PhrasingContent[] => [node, { type: 'break' }]).slice(0, -1),
});

/** One line for each photo, which leads to its large copy. Those without words are numbered. */
function albumAsLines(photos: Photo[]): Paragraph {
  const lineOf = ({ picture, link }: Photo, at: number): Image => ({
    ...picture,
    url: link?.url ?? picture.url,
    alt: picture.alt || picture.title || `${at + 1}/${photos.length}`,
  });
  return asLines(photos.map(lineOf));
}

function withSimpleLinks(blocks: RootContent[]): RootContent[] {
  return withAlbums(blocks).map((part) =>
    Array.isArray(part) ? albumAsLines(part) : part.type === 'paragraph' ? sentenceAsLink(part) : part,
  );
}

/**
 * Readies a text's own blocks. An album becomes a list, a short sentence becomes its link, and a picture joins the
 * link to it that follows.
 */
export function withStandaloneLinks(text: TextBody, resolve: ResolveLink): RootContent[] {
  text.simplified ??= withSimpleLinks(text.blocks);
  const ready: RootContent[] = [];
  for (const node of text.simplified) {
    const link = loneLink(node);
    const before = link && loneLink(ready.at(-1));
    const isPair = before && link && before.type !== link.type && resolve(before.url) === resolve(link.url);
    if (isPair) ready.splice(-1, 1, asLines([before, link]));
    else ready.push(node);
  }
  return ready;
}

function openingLink(nodes: PhrasingContent[]): Link | undefined {
  const first = nodes[0];
  if (first?.type === 'strong' || first?.type === 'emphasis') return openingLink(first.children);
  return first?.type === 'link' ? first : undefined;
}

function linkOfItem(item: ListItem, context: PlainContext): StandaloneLink | undefined {
  const first = onlyChildOf(item);
  if (typeof item.checked === 'boolean' || first?.type !== 'paragraph') return undefined;
  const link = openingLink(first.children);
  const url = link && citationsIn(first.children) === 1 && addressOf(link, context);
  if (!link || !url) return undefined;
  const own = labelOf(link, context.words);
  const label = onlyChildOf(first) === link ? own : labelOf(first, context.words);
  if (label.length > LONGEST_ITEM && label !== own) return undefined;
  const words = own === url || own === '' ? oneLine(label.slice(own.length).replace(/^[\s:–—-]+/, '')) : label;
  return { url, label: joinLabels(words, titleOf(link)) };
}

/** For a list that is mostly links with a few words after each: the link of each item that is one. */
export function linksOfList(list: List, context: PlainContext): (StandaloneLink | undefined)[] {
  const links = list.ordered ? [] : list.children.map((item) => linkOfItem(item, context));
  return links.filter(Boolean).length * 2 > links.length ? links : [];
}
