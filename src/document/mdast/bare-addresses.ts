import type { PhrasingContent } from 'mdast';
import { pattern } from '../../base/text/patterns.ts';
import { ADDRESS_START } from '../../base/text/schemes.ts';
import { textNode } from './nodes.ts';

const PUNCTUATION = /[\p{Po}\p{Ps}\p{Pe}\p{Pi}\p{Pf}—～]/u;
// ASCII, middle dots, and an apostrophe as in L’été.
const MAY_BE_IN_NAME = /[\0-\x7f·・]|’(?!s\b)\p{L}/u;
/** Punctuation beyond ASCII that ends an address, as in https://example.org。 */
export const ENDS_ADDRESS = pattern('u')`(?!${MAY_BE_IN_NAME})${PUNCTUATION}`;
const START = new RegExp(String.raw`(?<![\w+.-])${ADDRESS_START}(?=[\p{L}\p{N}[])`, 'giu');

function withoutTrail(candidate: string): string {
  let url = candidate;
  const count = (mark: string): number => url.split(mark).length;
  const isUnpaired = (close: string, open: string): boolean => url.endsWith(close) && count(close) > count(open);
  while (/[?!.,:;*_~'"]/.test(url.slice(-1)) || isUnpaired(')', '(') || isUnpaired(']', '[')) url = url.slice(0, -1);
  return url;
}

/** The address that a text starts with. */
export function addressAtStart(text: string): string {
  return withoutTrail(
    text
      .slice(0, 2000)
      .split(/[\s<>"]/, 1)[0]
      ?.split(ENDS_ADDRESS, 1)[0] ?? '',
  );
}

/** A text as text and links, one for each whole address in it. */
export function withAddressesLinked(value: string): PhrasingContent[] {
  const nodes: PhrasingContent[] = [];
  let done = 0;
  for (const { index } of value.matchAll(START)) {
    if (index < done) continue;
    const url = addressAtStart(value.slice(index));
    if (index > done) nodes.push(textNode(value.slice(done, index)));
    nodes.push({ type: 'link', url, children: [textNode(url)] });
    done = index + url.length;
  }
  return done < value.length ? [...nodes, textNode(value.slice(done))] : nodes;
}
