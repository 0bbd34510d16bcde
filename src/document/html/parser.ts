// Parses HTML into elements that remember where they stand in it.
import type { Handler, Parser } from 'htmlparser2';
import { requireBundled } from '../../base/package.ts';
import { refuseTooMany } from '../mdast/nesting.ts';

/** Most texts have no raw HTML, and so never load this. */
export function htmlParser(handler: Partial<Handler>): Parser {
  return new (requireBundled<typeof import('htmlparser2')>('htmlparser2').Parser)(handler);
}

/** For a piece of text with no tags in it. */
export function decodeEntities(html: string): string {
  if (!html.includes('&')) return html;
  const parts: string[] = [];
  htmlParser({ ontext: (text) => parts.push(text) }).end(html);
  return parts.join('');
}

export interface Span {
  start: number;
  end: number;
}

export interface ParsedText extends Span {
  type: 'text';
  value: string;
}

export interface ParsedElement extends Span {
  type: 'element';
  name: string;
  attributes: Record<string, string | undefined>;
  /** Where each attribute that has a value stands, its name included. */
  attributeSpans: (Span & { name: string; value: string })[];
  children: Parsed[];
  /** What stands between its tags. */
  content: Span;
  hasEndTag: boolean;
}

export type Parsed = ParsedElement | ParsedText;

export interface ParsedHtml {
  children: Parsed[];
  /** These lists are flat, and in the order of the source. */
  elements: ParsedElement[];
  texts: ParsedText[];
  comments: Span[];
}

// In `x<y <a href=z>` the parser would read the link as attributes of a tag `y`, so the first bracket is hidden from
// it.
const STRAY_BRACKET = /<(?=[a-z][^<>"']*<[a-z/])/gi;
const HIDDEN_BRACKET = '\x01';
const revealed = (text: string): string =>
  text.includes(HIDDEN_BRACKET) ? text.replaceAll(HIDDEN_BRACKET, '<') : text;

// Deeper elements, usually ones that were never closed, give their content to their parent.
const MAX_DEPTH = 64;

function parse(html: string): ParsedHtml {
  const parsed: ParsedHtml = { children: [], elements: [], texts: [], comments: [] };
  const open: { element: ParsedElement; siblings: Parsed[] }[] = [];
  let children = parsed.children;
  let attributeSpans: ParsedElement['attributeSpans'] = [];
  let isAtEnd = false;
  // After an end tag with space in it, such as `</a >`, the parser's own index is still in that tag.
  const startOfTag = (): number => html.indexOf('<', parser.startIndex);

  const parser = htmlParser({
    onattribute(name, value, quote) {
      if (quote !== undefined)
        attributeSpans.push({ name, value: revealed(value), start: parser.startIndex, end: parser.endIndex });
    },
    onopentag(name, attributes) {
      const start = startOfTag();
      const end = parser.endIndex + 1;
      const content = { start: end, end };
      const element: ParsedElement = {
        type: 'element',
        name,
        attributes,
        attributeSpans,
        children: [],
        start,
        end,
        content,
        hasEndTag: false,
      };
      attributeSpans = [];
      refuseTooMany('tags and comments', parsed.elements.push(element));
      refuseTooMany('open HTML tags', open.length);
      children.push(element);
      // A name with a NUL stands for a node of Markdown, which must keep its children.
      if (open.push({ element, siblings: children }) <= MAX_DEPTH || name.includes('\0')) children = element.children;
    },
    onclosetag(_, isImplied) {
      const { element, siblings } = open.pop() ?? {};
      if (!element || !siblings) return;
      element.hasEndTag = !isImplied;
      element.content.end = isAtEnd && isImplied ? html.length : Math.max(element.content.start, parser.startIndex);
      element.end = isImplied ? element.content.end : html.indexOf('>', parser.endIndex) + 1 || html.length;
      children = siblings;
    },
    ontext(value) {
      const last = children.at(-1);
      const end = parser.endIndex + 1;
      // The parser cuts a text at each entity.
      if (last?.type === 'text' && last.end === parser.startIndex) {
        last.value += revealed(value);
        last.end = end;
      } else {
        const text: ParsedText = { type: 'text', value: revealed(value), start: parser.startIndex, end };
        parsed.texts.push(text);
        children.push(text);
      }
    },
    oncomment: () => void parsed.comments.push({ start: startOfTag(), end: parser.endIndex + 1 }),
  });
  parser.write(html.replace(STRAY_BRACKET, HIDDEN_BRACKET));
  isAtEnd = true;
  parser.end();
  return parsed;
}

let latest: { html: string; parsed: ParsedHtml } | undefined;

/** The steps that read one text ask in turn, and share one parse unless the HTML changes between them. */
export function parseHtml(html: string): ParsedHtml {
  if (latest?.html !== html) latest = { html, parsed: parse(html) };
  return latest.parsed;
}
