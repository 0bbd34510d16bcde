// Links that need no sentence around them, and so become a line of their own, with no mark.

import type { Link, List, ListItem, PhrasingContent } from 'mdast';
import { oneLine } from '../../base/text/clean.ts';
import { visit } from '../../document/mdast/nodes.ts';
import { imageLabel, isOwnLabel, labelOf, labelOfLinkedPicture, type PlainContext } from './plain.ts';

export interface StandingLink {
  url: string;
  /** Empty if the address says it all. */
  label: string;
}

// Past this, an item that opens with a link is a paragraph.
const LONGEST_ITEM = 160;

function citationsIn(nodes: PhrasingContent[]): number {
  let count = 0;
  for (const node of nodes) visit(node, ({ type }) => void ((type === 'link' || type === 'image') && count++));
  return count;
}

const labelled = (url: string, label: string): StandingLink => ({ url, label: isOwnLabel(url, label) ? '' : label });

function standing(node: PhrasingContent, context: PlainContext): StandingLink[] | undefined {
  if (node.type === 'strong' || node.type === 'emphasis') return standingLinks(node.children, context);
  const url = (node.type === 'link' || node.type === 'image') && context.resolve(node.url);
  if (!url) return undefined;
  if (node.type === 'image') return [{ url, label: imageLabel(node, context.words) }];
  const [picture, second] = node.children;
  if (picture?.type !== 'image' || second)
    return citationsIn(node.children) > 0 ? undefined : [labelled(url, labelOf(node, context.words))];
  const pictureUrl = context.resolve(picture.url);
  const label = imageLabel(picture, context.words);
  if (!pictureUrl || pictureUrl === url) return [{ url, label }];
  return [
    { url: pictureUrl, label },
    { url, label: labelOfLinkedPicture(picture, node.url) },
  ];
}

/** The links of a paragraph that holds nothing else. */
export function standingLinks(nodes: PhrasingContent[], context: PlainContext): StandingLink[] | undefined {
  // Nearly every paragraph opens with a word.
  if (nodes[0]?.type === 'text' && /^\w/.test(nodes[0].value)) return undefined;
  const links: StandingLink[] = [];
  const filler = nodes.length === 2 ? /^[\s.]*$/ : /^[\s|·]*$/;
  for (const node of nodes) {
    if (node.type === 'break' || (node.type === 'text' && filler.test(node.value))) continue;
    const own = standing(node, context);
    if (!own) return undefined;
    for (const link of own) links.push(link);
  }
  return links.length > 0 ? links : undefined;
}

function openingLink([first]: PhrasingContent[]): Link | undefined {
  if (first?.type === 'strong' || first?.type === 'emphasis') return openingLink(first.children);
  return first?.type === 'link' ? first : undefined;
}

function linkOfItem({ checked, children: [first, second] }: ListItem, context: PlainContext): StandingLink | undefined {
  if (typeof checked === 'boolean' || second || first?.type !== 'paragraph') return undefined;
  const link = openingLink(first.children);
  const url = link && citationsIn(first.children) === 1 && context.resolve(link.url);
  if (!link || !url) return undefined;
  const [label, own] = [labelOf(first, context.words), labelOf(link, context.words)];
  if (label.length > LONGEST_ITEM && label !== own) return undefined;
  return { url, label: isOwnLabel(url, own) ? oneLine(label.slice(own.length).replace(/^[\s:–—-]+/, '')) : label };
}

/** For a list that is mostly links with a few words after each: the link of each item that is one. */
export function linksOfList(list: List, context: PlainContext): (StandingLink | undefined)[] {
  const links = list.ordered ? [] : list.children.map((item) => linkOfItem(item, context));
  return links.filter(Boolean).length * 2 > links.length ? links : [];
}
