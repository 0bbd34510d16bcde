// A text with raw HTML, made fit to stand among others, as on the home page or in a feed.

import type { RootContent } from 'mdast';
import { once } from '../../base/memoize.ts';
import { escapeMarkup } from '../../base/text/clean.ts';
import { digest } from '../../base/text/digest.ts';
import { wordSet } from '../../base/text/patterns.ts';
import type { Document } from '../../document/document.ts';
import { splitAttribute, splitCss, withAddresses } from '../../document/html/addresses.ts';
import { VOID_ELEMENTS } from '../../document/html/elements.ts';
import type { Parsed, ParsedElement } from '../../document/html/parser.ts';
import { type RawHtml, remadeFrom } from '../../document/html/raw-html.ts';
import { isBlockNode, type TextBody, textOf } from '../../document/mdast/nodes.ts';

// These elements would act on the whole page, so they are left out.
const LEFT_OUT = wordSet('base meta link html head body plaintext');
// A browser reads no entities in these, except inside a drawing.
const HOLDS_RAW_TEXT = wordSet('script style xmp iframe noembed noframes');
// The attributes whose values are ids.
const ID_ATTRIBUTES = wordSet(
  'id for list form headers popovertarget aria-labelledby aria-describedby aria-controls aria-owns aria-details',
);

type Rewrite = (text: string) => string;

/** Gives a function that prefixes the text's own ids. A text with a script keeps its ids, which the script may use. */
function renamer({ rawHtml, blocks }: Document): Rewrite {
  const elements = rawHtml.flatMap(({ parsed }) => parsed.elements);
  const hasScript = elements.some(({ name }) => name === 'script');
  const ids = new Set(hasScript ? [] : elements.flatMap(({ attributes }) => [attributes.id, attributes.name]));
  const prefix = once(() => {
    const all = rawHtml.map(({ outline }) => outline).join() + blocks.map(textOf).join();
    return `t${digest(all).replace(/\W/g, '').slice(0, 6)}-`;
  });
  return (id) => (ids.has(id) ? prefix() + id : id);
}

function renamedInCss(css: string, rename: Rewrite): string {
  // This finds `url(#id)`, and `#id` before a `{`, where it is a selector and not a colour.
  return css.replace(/(?<=url\(["']?#)[\w-]+|(?<=#)[\w-]+(?=[^;{}]{0,500}\{)/g, rename);
}

function renamedIn(tag: string, name: string, value: string, rename: Rewrite): string {
  if (ID_ATTRIBUTES.has(name) || (name === 'name' && (tag === 'map' || tag === 'details')))
    return value.replace(/\S+/g, rename);
  if (/^(?:(?:xlink:)?href|usemap)$/.test(name)) return value.replace(/(?<=^#).+/, rename);
  if (name === 'begin' || name === 'end') return value.replace(/[\w-]+(?=\.[a-z])/gi, rename);
  return value.includes('url(') ? renamedInCss(value, rename) : value;
}

interface Page {
  /** Gives an address as the page needs it. */
  resolve: Rewrite;
  render(node: RootContent): string;
}

interface Isolating extends Page {
  raw: RawHtml;
  rename: Rewrite;
  /** The name of the element that is being written. */
  within: string;
  /** That element is SVG's or MathML's. */
  isForeign: boolean;
}

/** The tag as it was typed, but for its addresses and ids. */
function openingTag({ name: tag, start, content, attributeSpans }: ParsedElement, state: Isolating): string {
  const { raw, rename, resolve } = state;
  // The parser makes up an element for a stray `</p>` or `</br>`.
  if (raw.outline.startsWith('</', start)) return tag === 'br' ? '<br>' : '';
  let written = '';
  let copied = start;
  for (const { name, value, start, end } of attributeSpans) {
    const changed = renamedIn(tag, name, withAddresses(splitAttribute(tag, name, value), resolve), rename);
    if (changed === value) continue;
    written += `${raw.outline.slice(copied, start + name.length)}="${escapeMarkup(changed)}"`;
    copied = end;
  }
  // A quote that is never closed takes in the Markdown after it, which no reader then sees.
  const pieces = raw.contentOf(written + raw.outline.slice(copied, content.start));
  return pieces.filter((piece) => typeof piece === 'string').join('');
}

function textWithin(text: string, { within, isForeign, rename, resolve }: Isolating): string {
  const own = within === 'style' ? renamedInCss(withAddresses(splitCss(text), resolve), rename) : text;
  return HOLDS_RAW_TEXT.has(within) && !isForeign ? own : escapeMarkup(own);
}

function addHtml(nodes: RootContent[], html: string): void {
  const last = nodes.at(-1);
  if (last?.type === 'html') last.value += html;
  else nodes.push({ type: 'html', value: html });
}

/** An end tag may close a paragraph early. Its other words must then not become blocks, with line ends between them. */
function addMarkdown(nodes: RootContent[], node: RootContent, { render }: Isolating): void {
  if (isBlockNode(node)) nodes.push(node);
  else addHtml(nodes, render(node));
}

function addElement(nodes: RootContent[], element: ParsedElement, state: Isolating): void {
  const { name, children } = element;
  const isForeign = name === 'svg' || name === 'math' || (state.isForeign && name !== 'foreignObject');
  const tag = LEFT_OUT.has(name) ? '' : openingTag(element, state);
  if (tag) addHtml(nodes, name === 'style' ? `${tag}@scope {` : tag);
  addParsed(nodes, children, { ...state, within: name, isForeign });
  const needsEnd = tag && !VOID_ELEMENTS.has(name) && !(isForeign && tag.endsWith('/>'));
  if (needsEnd) addHtml(nodes, name === 'style' ? '}</style>' : `</${name}>`);
}

/** Writes what the parser found as mdast again. A comment, or an end tag that closes nothing, is not among that. */
function addParsed(nodes: RootContent[], parsed: Parsed[], state: Isolating): RootContent[] {
  for (const node of parsed) {
    if (node.type === 'text') {
      for (const piece of state.raw.contentOf(node.value))
        if (typeof piece === 'string') addHtml(nodes, textWithin(piece, state));
        else addMarkdown(nodes, piece, state);
      continue;
    }
    const parent = state.raw.markdownParentOf(node);
    if (parent) addMarkdown(nodes, { ...parent, children: addParsed([], node.children, state) } as RootContent, state);
    else addElement(nodes, node, state);
  }
  return nodes;
}

/** Its tags are paired, its ids are its own, and its styles reach no further than the element around it. */
export function isolateHtml(document: Document, { resolve, render }: Page): TextBody {
  const rename = renamer(document);
  return remadeFrom(document.rawHtml, document, (raw) =>
    addParsed([], raw.parsed.children, { raw, rename, resolve, render, within: '', isForeign: false }),
  );
}
