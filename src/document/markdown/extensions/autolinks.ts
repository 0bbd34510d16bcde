// Mends GitHub's links for bare addresses, and makes them for the small net's protocols too.

import type { Link, Nodes, RootContent, Text } from 'mdast';
import { WEB_PICTURES } from '../../../base/text/media-types.ts';
import { oneOf, pattern } from '../../../base/text/patterns.ts';
import { ADDRESS_START, PERSON_START } from '../../../base/text/schemes.ts';
import { addressAtStart, ENDS_ADDRESS, withAddressesLinked } from '../../mdast/bare-addresses.ts';
import { holdsBlocks, showsAddress, textNode, textOf } from '../../mdast/nodes.ts';
import { startOf } from '../../source/places.ts';
import type { Extension } from './extension.ts';

const FILE_EXTENSION = oneOf(`${WEB_PICTURES.join(' ')} css js mjs ts json txt htm html pdf service socket timer`);
// As in pot@2x.png, tea@1.2.3 and getty@tty1.service.
const FILE_NAME = pattern('i')`@\d+x?\.|\.${FILE_EXTENSION}$`;
// The parser links bare http and https addresses itself, by GitHub's rules.
const OTHER_ADDRESS = new RegExp(`(?!http)${ADDRESS_START}`, 'i');
const ENDS_WITH_SCHEME = new RegExp(`\\b(?!mailto)${PERSON_START}$`, 'i');

const words = (node: RootContent | undefined): string => (node?.type === 'text' ? node.value : '');

/** As in `@me@social.example`, `xmpp:me@chat.example`, `git@host.example:me/x.git` and `pot@2x.png`. */
function isNoEmail(address: string, before: string, after: string): boolean {
  const isPartOfMore = /[@!/]$/.test(before.slice(-1)) || ENDS_WITH_SCHEME.test(before.slice(-10));
  return isPartOfMore || /^(?::\S|\/|[$#] )/.test(after) || FILE_NAME.test(address);
}

function mended(link: Link, before: string, after: string): RootContent[] | undefined {
  const shown = textOf(link);
  if (link.url.startsWith('mailto:')) return isNoEmail(shown, before, after) ? [textNode(shown)] : undefined;
  if (!ENDS_ADDRESS.test(shown)) return undefined;
  const address = addressAtStart(shown);
  const url = link.url.slice(0, link.url.length - shown.length) + address;
  return [{ type: 'link', url, children: [textNode(address)] }, ...withAddressesLinked(shown.slice(address.length))];
}

const holdsAddress = (node: Nodes): boolean => (node.type === 'text' ? node.value.includes('://') : showsAddress(node));

export const autolinks: Extension = (root, { places }) => {
  if (!places.all('link').some(holdsAddress) && !places.all('text').some(holdsAddress)) return;
  const isBare = (link: Link): boolean => !'<['.includes(places.text.charAt(startOf(link)));

  function mend(parent: Nodes): void {
    if (!('children' in parent) || parent.type === 'link' || parent.type === 'linkReference') return;
    const siblings: RootContent[] = parent.children;
    siblings.forEach(mend);
    if (!siblings.some(holdsAddress)) return;
    let isInRawLink = false;
    const inRawLinks = new Set<RootContent>();
    const children = siblings.flatMap((node, index): RootContent[] => {
      if (node.type === 'html' && /^<\/?a[\s>]/i.test(node.value))
        isInRawLink = node.value[1] !== '/' && !holdsBlocks(parent);
      if (node.type === 'link' && showsAddress(node)) {
        const changed = isInRawLink
          ? node.children
          : mended(node, words(siblings[index - 1]), words(siblings[index + 1]));
        if (isInRawLink) for (const child of node.children) inRawLinks.add(child);
        return changed && isBare(node) ? changed : [node];
      }

      if (isInRawLink) inRawLinks.add(node);
      return [node];
    });
    const mayLink = (node: RootContent | undefined): node is Text =>
      node?.type === 'text' && !node.data?.isVerbatim && !inRawLinks.has(node);
    // The parser takes the end of `finger://me@host` for an e-mail address, so the pieces are joined again.
    const joined: RootContent[] = [];
    for (const node of children) {
      const last = joined.at(-1);
      if (mayLink(last) && mayLink(node) && /:\/\/$/.test(last.value.slice(-3))) last.value += node.value;
      else joined.push(node);
    }
    const linked = (node: RootContent): RootContent[] =>
      mayLink(node) && OTHER_ADDRESS.test(node.value) ? withAddressesLinked(node.value) : [node];
    Object.assign(parent, { children: joined.flatMap(linked) });
  }
  mend(root);
};
