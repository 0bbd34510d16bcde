// Mends GitHub's links for bare addresses, and makes them for Gemini and Gopher too.

import type { Link, Nodes, RootContent } from 'mdast';
import { addressAtStart, ENDS_ADDRESS, withAddressesLinked } from '../../mdast/bare-addresses.ts';
import { holdsBlocks, showsAddress, textNode, textOf } from '../../mdast/nodes.ts';
import { startOf } from '../../source/places.ts';
import type { Extension } from './extension.ts';

const FILE_NAME =
  /@\d+x\.|\.(?:png|jpe?g|gif|webp|avif|svg|css|m?js|ts|json|txt|html?|pdf|service|socket|timer)$|@\d+\./i;
const MAY_MATTER = /@(?<=[\w.+-]@)[\w-]+\.\w|gemini:|gopher:|(?:\/\/|www\.)[!-~]*[^\0-~]|<a[\s>]/i;

const words = (node: RootContent | undefined): string => (node?.type === 'text' ? node.value : '');

/** As in `@me@social.example`, `git@host.example:me/x.git` and `pot@2x.png`. */
function isNoEmail(address: string, before: string, after: string): boolean {
  return /[@!/]$/.test(before.slice(-1)) || /^(?::\S|\/|[$#] )/.test(after) || FILE_NAME.test(address);
}

function mended(link: Link, before: string, after: string): RootContent[] | undefined {
  const shown = textOf(link);
  if (link.url.startsWith('mailto:')) return isNoEmail(shown, before, after) ? [textNode(shown)] : undefined;
  if (!ENDS_ADDRESS.test(shown)) return undefined;
  const address = addressAtStart(shown);
  const url = link.url.slice(0, link.url.length - shown.length) + address;
  return [{ type: 'link', url, children: [textNode(address)] }, ...withAddressesLinked(shown.slice(address.length))];
}

export const autolinks: Extension = (root, { places: { text } }) => {
  if (!MAY_MATTER.test(text)) return;
  const isBare = (link: Link): boolean => !'<['.includes(text.charAt(startOf(link)));

  function mend(parent: Nodes): void {
    if (!('children' in parent) || parent.type === 'link' || parent.type === 'linkReference') return;
    let isInRawLink = false;
    const siblings: RootContent[] = parent.children;
    const children = siblings.flatMap((node, index): RootContent[] => {
      if (node.type === 'html' && /^<\/?a[\s>]/i.test(node.value))
        isInRawLink = node.value[1] !== '/' && !holdsBlocks(parent);
      if (node.type === 'link' && showsAddress(node)) {
        const changed = isInRawLink
          ? node.children
          : mended(node, words(siblings[index - 1]), words(siblings[index + 1]));
        return changed && isBare(node) ? changed : [node];
      }
      if (node.type !== 'text') mend(node);
      const mayLink =
        node.type === 'text' && !isInRawLink && !node.data?.isVerbatim && /(?:gemini|gopher):\/\//i.test(node.value);
      return mayLink ? withAddressesLinked(node.value) : [node];
    });
    Object.assign(parent, { children });
  }
  mend(root);
};
