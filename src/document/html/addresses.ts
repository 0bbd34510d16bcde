// Notes the addresses in raw HTML, so that a renderer can write them for any page and change no other byte.
import type { Html } from 'mdast';
import type { AddressAttribute } from '../mdast/nodes.ts';

const URL_ATTRIBUTES = new Set(['href', 'xlink:href', 'src', 'poster', 'data', 'background', 'cite']);
const SRCSET_URL = /(?<=^\s*|,\s*)([^\s,](?:\S*[^\s,])?)/;
// One that starts with # means a part of the same page, wherever that is shown.
const CSS_URL =
  /((?<=(?:url\(\s{0,9}|@import\s{1,9})")[^"#][^"]*|(?<=(?:url\(\s{0,9}|@import\s{1,9})')[^'#][^']*|(?<=url\(\s{0,9})[^\s"'#)][^\s)]*)/i;

/** CSS as other text and addresses in turn. */
export const splitCss = (css: string): string[] => (/url\(|@import/i.test(css) ? css.split(CSS_URL) : [css]);

function partsOf(tag: string, name: string, value: string): string[] {
  if (name === 'style') return splitCss(value);
  if (name === 'srcset') return value.split(SRCSET_URL);
  // As in SVG's <use href="#cup">, which is no link.
  const staysOnPage = value.startsWith('#') && tag !== 'a' && tag !== 'area';
  return URL_ATTRIBUTES.has(name) && !staysOnPage ? ['', value] : [];
}

function note(node: Html, found: AddressAttribute): void {
  if (found.parts.length < 2 || found.end > node.value.length) return;
  node.data ??= {};
  node.data.addresses ??= [];
  node.data.addresses.push(found);
}

/** `start` and `end` are where the whole attribute stands in the node's text. */
export function noteAttribute(
  node: Html,
  [tag, name, value]: [string, string, string],
  start: number,
  end: number,
): void {
  const parts = partsOf(tag, name, value);
  if (parts.length > 1) note(node, { start: start + node.value.slice(start, end).search(/(?<==\s*)\S/), end, parts });
}

export function noteStylesheet(node: Html, start: number, end: number): void {
  note(node, { start, end, parts: splitCss(node.value.slice(start, end)), isStylesheet: true });
}

export const urlsOf = ({ parts }: Pick<AddressAttribute, 'parts'>): string[] =>
  parts.filter((_, index) => index % 2 === 1);
