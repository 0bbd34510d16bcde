import type Turndown from 'turndown';
import { once } from '../../../base/memoize.ts';
import { requirePackage } from '../../../base/package.ts';
import { wordSet } from '../../../base/text/patterns.ts';

// Markdown can say what these do. Any other element stays HTML.
const PLAIN = wordSet('P BR HR H1 H2 H3 H4 H5 H6 A EM I STRONG B CODE PRE BLOCKQUOTE UL OL LI IMG DIV SPAN');
const MEANINGFUL = ['style', 'id', 'lang', 'dir', 'width', 'start', 'reversed', 'hidden'];

// The part of the DOM that is used.
interface DomElement {
  nodeName: string;
  outerHTML: string;
  isBlock?: boolean;
  firstChild: { nodeName: string } | null;
  textContent: string | null;
  previousSibling: DomElement | null;
  nextSibling: DomElement | null;
  hasAttribute(name: string): boolean;
}

function mustStay(node: DomElement): boolean {
  const isBarePre = node.nodeName === 'PRE' && node.firstChild?.nodeName !== 'CODE';
  return !PLAIN.has(node.nodeName) || isBarePre || MEANINGFUL.some((name) => node.hasAttribute(name));
}

/** Markdown's stars do nothing between punctuation and a letter, as in `**(a)**b`. */
function isTightEmphasis({ nodeName, textContent, previousSibling, nextSibling }: DomElement): boolean {
  const around = `${previousSibling?.textContent?.at(-1) ?? ''}«${textContent}»${nextSibling?.textContent?.[0] ?? ''}`;
  return /^(?:EM|I|STRONG|B)$/.test(nodeName) && /^[\p{L}\p{N}]«[\p{P}\p{S}]|[\p{P}\p{S}]»[\p{L}\p{N}]$/u.test(around);
}

function asHtml(node: DomElement): string {
  // An empty line would end the block of HTML.
  const html = node.outerHTML.replace(/\n(?=\s*\n)/g, '&#10;');
  return node.isBlock ? `\n\n${html}\n\n` : html;
}

const converter = once(() => {
  const service = new (requirePackage<typeof Turndown>('turndown'))({
    headingStyle: 'atx',
    codeBlockStyle: 'fenced',
    emDelimiter: '*',
    blankReplacement: (_, node) => {
      const element = node as unknown as DomElement;
      return mustStay(element) ? asHtml(element) : element.isBlock ? '\n\n' : '';
    },
  });
  const usual = service.escape.bind(service);
  const escaped = (words: string): string => usual(words).replace(/<(?=[a-z/!?])|&(?=#?\w+;)|~(?=~)/gi, '\\$&');
  // A backslash in a bare address would become a part of it.
  service.escape = (text): string =>
    text
      .split(/(\b(?:https?:\/\/|www\.)[^\s<]+)/)
      .map((piece, at) => (at % 2 === 1 ? piece : escaped(piece)))
      .join('');
  service.addRule('emphasis that marks cannot show', {
    filter: (node) => isTightEmphasis(node as unknown as DomElement),
    replacement: (content, { nodeName }) => `<${nodeName.toLowerCase()}>${content}</${nodeName.toLowerCase()}>`,
  });
  return service.addRule('html', {
    filter: (node) => mustStay(node as unknown as DomElement),
    replacement: (_, node) => asHtml(node as unknown as DomElement),
  });
});

/** Markdown wherever that loses nothing, with HTML for the rest. */
export function htmlToMarkdown(html: string): string {
  return converter().turndown(html);
}
