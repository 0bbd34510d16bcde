import type { Blockquote, Code, Heading, Html, Link, List, ListItem, Paragraph, RootContent, Table } from 'mdast';
import { escapeMarkup } from '../../base/text/clean.ts';
import { encodeUrl, schemeOf } from '../../base/text/urls.ts';
import { withAlbums } from '../../document/albums.ts';
import { withAddresses } from '../../document/html/addresses.ts';
import {
  type Footnote,
  onlyChildOf,
  type PartNode,
  type ResolvedNode,
  showsAddress,
  type TextBody,
} from '../../document/mdast/nodes.ts';
import { isLoose } from '../common/plain.ts';
import type { BodyContext } from '../common/protocol.ts';
import { renderingOnce } from '../common/render-once.ts';
import { isolateHtml } from './isolate.ts';
import { album, attribute, media } from './media.ts';

function inline(nodes: RootContent[], context: BodyContext): string {
  return nodes.reduce((html, node) => html + element(node, context), '');
}

function blocks(nodes: RootContent[], context: BodyContext): string {
  return nodes.reduce((html, node) => `${html}${element(node, context)}\n`, '');
}

function element(node: RootContent, context: BodyContext): string {
  switch (node.type) {
    case 'text':
      return escapeMarkup(node.value);
    case 'paragraph':
      return figure(node, context) ?? `<p>${inline(node.children, context)}</p>`;
    case 'heading':
      return heading(node, context);
    case 'blockquote':
      return quote(node, context);
    case 'defList':
      return `<dl>\n${blocks(node.children, context)}</dl>`;
    case 'defListTerm':
      return `<dt>${figure(node, context) ?? inline(node.children, context)}</dt>`;
    case 'defListDescription': {
      const [first, second] = node.children;
      return `<dd>${first?.type === 'paragraph' && !second ? inline(first.children, context) : blocks(node.children, context)}</dd>`;
    }
    case 'list':
      return list(node, context);
    case 'code':
      return code(node, context);
    case 'table':
      return table(node, context);
    case 'thematicBreak':
      return '<hr />';
    case 'html':
      return rawHtml(node, context);
    case 'emphasis':
      return `<em>${inline(node.children, context)}</em>`;
    case 'strong':
      return `<strong>${inline(node.children, context)}</strong>`;
    case 'delete':
      return `<del>${inline(node.children, context)}</del>`;
    case 'inlineCode':
      return `<code>${escapeMarkup(node.value.replaceAll('\n', ' '))}</code>`;
    case 'break':
      return '<br />\n';
    case 'link':
      return link(node, context);
    case 'image':
      return media(node, context);
    case 'footnoteReference': {
      const { number = 0, use = 1 } = node.data ?? {};
      // An opening has no notes of its own, so its marks lead to the post's.
      const href = node.data?.isInExcerpt
        ? escapeMarkup(context.resolve(`#fn:${number}`) ?? '')
        : noteUrl(context, noteId(context, number));
      const ids = `id="${noteId(context, number, use)}" href="${href}"`;
      return `<sup><a ${ids} role="doc-noteref">${number}</a></sup>`;
    }
    default:
      node satisfies ResolvedNode | PartNode;
      // A plugin may add kinds of its own, whose words still show.
      return 'children' in node ? inline(node.children, context) : '';
  }
}

/** Raw HTML is the author's own code, so an address is rewritten only if it is local and would lead elsewhere. */
function rawUrl(url: string, context: BodyContext): string {
  const resolved = schemeOf(url) ? url : (context.resolve(url) ?? url);
  return resolved === encodeUrl(url) ? url : resolved;
}

function rawHtml({ value, data }: Html, context: BodyContext): string {
  let [html, copied] = ['', 0];
  for (const { start, end, parts, isStylesheet } of data?.addresses ?? []) {
    const written = withAddresses(parts, (url) => rawUrl(url, context));
    if (written === parts.join('')) continue;
    html += value.slice(copied, start) + (isStylesheet ? written : `"${escapeMarkup(written)}"`);
    copied = end;
  }
  return (html + value.slice(copied)).replace(/\n$/, '');
}

/** A picture with a title that stands alone, or alone in a link, is a figure. */
function figure(parent: { children: RootContent[] }, context: BodyContext): string | undefined {
  const only = onlyChildOf(parent);
  const picture = only?.type === 'link' ? only.children[0] : only;
  if (picture?.type !== 'image' || !picture.title) return undefined;
  return `<figure>${inline(parent.children, context)}<figcaption>${escapeMarkup(picture.title)}</figcaption></figure>`;
}

function quote({ children, data }: Blockquote, context: BodyContext): string {
  if (!data?.callout) return `<blockquote>\n${blocks(children, context)}</blockquote>`;
  const { kind, isOpen } = data.callout;
  const title = `<strong>${inline((children[0] as Paragraph).children, context)}</strong>`;
  const [classes, rest] = [attribute('class', `callout callout-${kind}`), blocks(children.slice(1), context)];
  return isOpen === undefined
    ? `<blockquote${classes} role="note">\n<p class="callout-title">${title}</p>\n${rest}</blockquote>`
    : `<details${classes}${isOpen ? ' open' : ''}>\n<summary class="callout-title">${title}</summary>\n${rest}</details>`;
}

function heading({ depth, children, data }: Heading, context: BodyContext): string {
  const id = context.embeddedAs === undefined ? data?.id : undefined;
  const anchor = id ? `<a class="anchor" href="#${escapeMarkup(id)}" aria-hidden="true" tabindex="-1"></a>` : '';
  return `<h${depth}${attribute('id', id)}>${inline(children, context)}${anchor}</h${depth}>`;
}

// What is wider than this scrolls on a phone, and must then take the focus, so that a keyboard can scroll it.
const WIDE_LINE = /^.{33}/m;
const focusable = (isWide: boolean, { path }: BodyContext): string => (isWide && path ? ' tabindex="0"' : '');

function code({ lang, value, data }: Code, context: BodyContext): string {
  const label =
    data?.alt && data.alt !== lang && !data.title ? ` role="group"${attribute('aria-label', data.alt)}` : '';
  const text = value && `${data?.html ?? escapeMarkup(value)}\n`;
  const block = `<pre${label}${focusable(WIDE_LINE.test(value), context)}><code${attribute('class', lang && `language-${lang}`)}>${text}</code></pre>`;
  return data?.title
    ? `<figure class="code"><figcaption>${escapeMarkup(data.title)}</figcaption>${block}</figure>`
    : block;
}

function link(node: Link, context: BodyContext): string {
  const { url, title, children, data } = node;
  const href = context.resolve(url, showsAddress(node));
  const text = inline(children, context);
  if (href === undefined) return text;
  return `<a href="${escapeMarkup(href)}"${attribute('title', title)}>${data?.showsPath ? escapeMarkup(url) : text}</a>`;
}

function list(node: List, context: BodyContext): string {
  const { ordered, start, children } = node;
  const loose = isLoose(node);
  const tag = ordered ? 'ol' : 'ul';
  const first = ordered && typeof start === 'number' && start !== 1 ? ` start="${start}"` : '';
  return `<${tag}${first}>\n${children.reduce((html, item) => html + listItem(item, loose, context), '')}</${tag}>`;
}

function listItem({ checked, children }: ListItem, loose: boolean, context: BodyContext): string {
  const isTask = typeof checked === 'boolean';
  let html = '';
  let atLineStart = false;
  children.forEach((node, index) => {
    let text = node.type === 'paragraph' ? inline(node.children, context) : undefined;
    if (isTask && index === 0)
      text &&= `<label><input type="checkbox" disabled${checked ? ' checked' : ''} /> ${text}</label>`;
    if (text !== undefined && !loose) html += text;
    else html += `${atLineStart ? '' : '\n'}${text === undefined ? element(node, context) : `<p>${text}</p>`}\n`;
    atLineStart = text === undefined || loose;
  });
  return `<li${isTask ? ' class="task"' : ''}>${html}</li>\n`;
}

function table({ align, children }: Table, context: BodyContext): string {
  const columns = children[0]?.children.length ?? 0;
  const rows = children.map((row, index) => {
    const tag = index === 0 ? 'th' : 'td';
    let cells = '';
    for (let column = 0; column < columns; column++) {
      const content = inline(row.children[column]?.children ?? [], context);
      cells += `<${tag}${attribute('style', align?.[column] && `text-align: ${align[column]}`)}>${content}</${tag}>\n`;
    }
    return `<tr>\n${cells}</tr>\n`;
  });
  const body = rows.length > 1 ? `<tbody>\n${rows.slice(1).join('')}</tbody>\n` : '';
  return `<table${focusable(columns > 2 || /[^\s<>"]{20}/.test(rows.join()), context)}>\n<thead>\n${rows[0] ?? ''}</thead>\n${body}</table>`;
}

// No heading's id has a colon, so these cannot clash with one.
function noteId({ embeddedAs }: BodyContext, number: number, use?: number): string {
  const prefix = embeddedAs ? `${embeddedAs.replace(/[^\w-]/g, '_')}:` : '';
  return use ? `${prefix}fnref:${number}${use > 1 ? `:${use}` : ''}` : `${prefix}fn:${number}`;
}

/** In a feed there is no page around the text, so even a footnote's link needs a whole address. */
function noteUrl(context: BodyContext, id: string): string {
  return context.embeddedAs === '' ? escapeMarkup(context.resolve(`#${id}`) ?? '') : `#${id}`;
}

function footnote({ children, uses }: Footnote, number: number, context: BodyContext): string {
  let backLinks = '';
  for (let use = 1; use <= uses; use++) {
    const href = noteUrl(context, noteId(context, number, use));
    backLinks += ` <a href="${href}" role="doc-backlink"${attribute('aria-label', context.words.backToText)}>↩︎</a>`;
  }
  const html = blocks(children, context);
  const linked = html.endsWith('</p>\n') ? `${html.slice(0, -5)}${backLinks}</p>\n` : `${html}${backLinks}\n`;
  return `<li id="${noteId(context, number)}">\n${linked}</li>\n`;
}

export function renderHtml(document: TextBody, context: BodyContext): string {
  // A feed has no stylesheet to lay an album out.
  const parts = context.embeddedAs === '' ? document.blocks : withAlbums(document.blocks);
  let body = '';
  for (const part of parts) body += Array.isArray(part) ? album(part, context) : `${element(part, context)}\n`;
  if (document.footnotes.length === 0) return body;
  const notes = document.footnotes.map((note, index) => footnote(note, index + 1, context)).join('');
  const label = attribute('aria-label', context.words.notes);
  return `${body}<section class="footnotes" role="doc-endnotes"${label}>\n<ol>\n${notes}</ol>\n</section>\n`;
}

/** A text for any page or feed. Away from its own page, its raw HTML must not reach its neighbours. */
export const renderDocument = renderingOnce(
  (document, context) => {
    if (context.embeddedAs === undefined || document.rawHtml.length === 0) return renderHtml(document, context);
    const isolated = isolateHtml(document, {
      resolve: (url) => rawUrl(url, context),
      render: (node) => element(node, context),
    });
    return renderHtml(isolated, context);
  },
  ({ embeddedAs }) => embeddedAs,
);
