// Notes the addresses in raw HTML, so that a renderer can write them for any page and change no other byte.
import { pattern } from '../../base/text/patterns.ts';
import type { AddressAttribute } from '../mdast/nodes.ts';
import type { Span } from './parser.ts';
import type { RawHtml } from './raw-html.ts';

const URL_ATTRIBUTES = new Set(['href', 'xlink:href', 'src', 'poster', 'data', 'background', 'cite']);
const SRCSET_URL = /(?<=^\s*|,\s*)([^\s,](?:\S*[^\s,])?)/;
const BEFORE_ADDRESS = /url\(\s{0,9}|@import\s{1,9}/;
const IN_DOUBLE_QUOTES = pattern()`(?<=${BEFORE_ADDRESS}")[^"#][^"]*`; // @import "more.css"
const IN_SINGLE_QUOTES = pattern()`(?<=${BEFORE_ADDRESS}')[^'#][^']*`; // url('pot.png')
const UNQUOTED = /(?<=url\(\s{0,9})[^\s"'#)][^\s)]*/; // url(pot.png)
// An address that starts with # is left out, since it means a part of whatever page shows it.
const CSS_URL = pattern('i')`(${IN_DOUBLE_QUOTES}|${IN_SINGLE_QUOTES}|${UNQUOTED})`;

/** CSS as other text and addresses in turn. */
export const splitCss = (css: string): string[] => (/url\(|@import/i.test(css) ? css.split(CSS_URL) : [css]);

/** An attribute's value as other text and addresses in turn. */
export function splitAttribute(tag: string, name: string, value: string): string[] {
  if (name === 'style') return splitCss(value);
  if (name === 'srcset') return value.split(SRCSET_URL);
  // As in SVG's <use href="#cup">, which is no link.
  const staysOnPage = value.startsWith('#') && tag !== 'a' && tag !== 'area';
  return URL_ATTRIBUTES.has(name) && !staysOnPage ? ['', value] : [value];
}

export function noteAddresses(raw: RawHtml): void {
  for (const part of raw.parts) if (part.kind === 'html') delete part.node.data?.addresses;

  function note({ start, end }: Span, parts: string[], isStylesheet?: true): void {
    const part = parts.length > 1 ? raw.partAt(start) : undefined;
    if (part?.kind !== 'html' || end - part.start > part.node.value.length) return;
    const { node } = part;
    const nameLength = isStylesheet ? 0 : node.value.slice(start - part.start, end - part.start).search(/(?<==\s*)\S/);
    node.data ??= {};
    node.data.addresses ??= [];
    node.data.addresses.push({ start: start - part.start + nameLength, end: end - part.start, parts, isStylesheet });
  }

  for (const { name: tag, attributeSpans, children } of raw.parsed.elements) {
    for (const span of attributeSpans) note(span, splitAttribute(tag, span.name, span.value));
    const [css] = tag === 'style' ? children : [];
    if (css?.type === 'text') note(css, splitCss(css.value), true);
  }
}

export const urlsOf = ({ parts }: Pick<AddressAttribute, 'parts'>): string[] =>
  parts.filter((_, index) => index % 2 === 1);

export const withAddresses = (parts: string[], resolve: (url: string) => string): string =>
  parts.map((part, index) => (index % 2 === 1 ? resolve(part) : part)).join('');
