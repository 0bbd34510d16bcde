import type { Code, Heading, Html, Image, Link, List, ListItem, RootContent, Table } from 'mdast';
import { escapeMarkup } from '../../base/text/clean.ts';
import { encodeUrl, schemeOf } from '../../base/text/urls.ts';
import type { Footnote, TextBody } from '../../document/mdast/nodes.ts';
import type { BodyContext } from '../common/body.ts';
import { isLoose } from '../common/plain.ts';

const attribute = (name: string, value: string | null | undefined): string =>
  value ? ` ${name}="${escapeMarkup(value)}"` : '';

function inline(nodes: RootContent[], context: BodyContext): string {
  return nodes.map((node) => element(node, context)).join('');
}

function blocks(nodes: RootContent[], context: BodyContext): string {
  return nodes.map((node) => `${element(node, context)}\n`).join('');
}

function element(node: RootContent, context: BodyContext): string {
  switch (node.type) {
    case 'text':
      return escapeMarkup(node.value);
    case 'paragraph':
      return `<p>${inline(node.children, context)}</p>`;
    case 'heading':
      return heading(node, context);
    case 'blockquote':
      return `<blockquote>\n${blocks(node.children, context)}</blockquote>`;
    case 'list':
      return list(node, context);
    case 'code':
      return code(node);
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
      return image(node, context);
    case 'footnoteReference': {
      const { number = 0, use = 1 } = node.data ?? {};
      const ids = `id="${noteId(context, number, use)}" href="${noteUrl(context, noteId(context, number))}"`;
      return `<sup><a ${ids} role="doc-noteref">${number}</a></sup>`;
    }
    default:
      return 'children' in node ? inline(node.children, context) : '';
  }
}

/** Raw HTML is the author's own code, so an address changes only if it must, and one that we would not link stays. */
function rawUrl(url: string, context: BodyContext): string {
  const resolved = schemeOf(url) ? url : (context.resolve(url) ?? url);
  return resolved === encodeUrl(url) ? url : resolved;
}

function rawHtml({ value, data }: Html, context: BodyContext): string {
  let [html, copied] = ['', 0];
  for (const { start, end, parts } of data?.addresses ?? []) {
    const written = parts.map((part, index) => (index % 2 ? rawUrl(part, context) : part)).join('');
    if (written === parts.join('')) continue;
    html += `${value.slice(copied, start)}"${escapeMarkup(written)}"`;
    copied = end;
  }
  return (html + value.slice(copied)).replace(/\n$/, '');
}

function heading({ depth, children, data }: Heading, context: BodyContext): string {
  const id = context.embeddedAs === undefined ? data?.id : undefined;
  const anchor = id ? `<a class="anchor" href="#${escapeMarkup(id)}" aria-hidden="true" tabindex="-1"></a>` : '';
  return `<h${depth}${attribute('id', id)}>${inline(children, context)}${anchor}</h${depth}>`;
}

function code({ lang, value, data }: Code): string {
  const label = data?.alt && !lang ? ` role="group"${attribute('aria-label', data.alt)}` : '';
  const text = value && `${data?.html ?? escapeMarkup(value)}\n`;
  return `<pre${label}><code${attribute('class', lang && `language-${lang}`)}>${text}</code></pre>`;
}

function link({ url, title, children }: Link, context: BodyContext): string {
  const href = context.resolve(url);
  const text = inline(children, context);
  return href === undefined ? text : `<a href="${escapeMarkup(href)}"${attribute('title', title)}>${text}</a>`;
}

function imageAttributes(
  { width, height, isLazy, variants = [] }: NonNullable<Image['data']>,
  context: BodyContext,
): string {
  const size = width && height ? ` width="${width}" height="${height}"` : '';
  // Feed readers ignore srcset, which would only bring every variant into each tree.
  const offered =
    context.embeddedAs === '' || variants.length < 2
      ? []
      : variants.map((one) => `${context.resolve(one.url)} ${one.width}w`);
  const srcset =
    offered.length > 0 ? `${attribute('srcset', offered.join(', '))} sizes="(max-width: 43rem) 100vw, 43rem"` : '';
  return size + srcset + (isLazy ? ' loading="lazy"' : '');
}

function image({ url, title, alt, data }: Image, context: BodyContext): string {
  const src = url.startsWith('data:image/') ? url : context.resolve(url);
  const text = escapeMarkup(alt ?? '');
  if (src === undefined) return text;
  return `<img src="${escapeMarkup(src)}" alt="${text}"${attribute('title', title)}${data ? imageAttributes(data, context) : ''} />`;
}

function list(node: List, context: BodyContext): string {
  const { ordered, start, children } = node;
  const loose = isLoose(node);
  const tag = ordered ? 'ol' : 'ul';
  const first = ordered && typeof start === 'number' && start !== 1 ? ` start="${start}"` : '';
  return `<${tag}${first}>\n${children.map((item) => listItem(item, loose, context)).join('')}</${tag}>`;
}

function listItem({ checked, children }: ListItem, loose: boolean, context: BodyContext): string {
  const isTask = typeof checked === 'boolean';
  let html = '';
  let atLineStart = false;
  for (const [index, node] of children.entries()) {
    let text = node.type === 'paragraph' ? inline(node.children, context) : undefined;
    if (isTask && index === 0)
      text &&= `<label><input type="checkbox" disabled${checked ? ' checked' : ''} /> ${text}</label>`;
    if (text !== undefined && !loose) html += text;
    else html += `${atLineStart ? '' : '\n'}${text === undefined ? element(node, context) : `<p>${text}</p>`}\n`;
    atLineStart = text === undefined || loose;
  }
  return `<li${isTask ? ' class="task"' : ''}>${html}</li>\n`;
}

function table({ align, children }: Table, context: BodyContext): string {
  const columns = children[0]?.children.length ?? 0;
  const rows = children.map((row, index) => {
    const tag = index === 0 ? 'th' : 'td';
    let cells = '';
    for (let column = 0; column < columns; column++) {
      const content = inline(row.children[column]?.children ?? [], context);
      cells += `<${tag}${attribute('align', align?.[column])}>${content}</${tag}>\n`;
    }
    return `<tr>\n${cells}</tr>\n`;
  });
  const body = rows.length > 1 ? `<tbody>\n${rows.slice(1).join('')}</tbody>\n` : '';
  return `<table>\n<thead>\n${rows[0] ?? ''}</thead>\n${body}</table>`;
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
  const body = blocks(document.blocks, context);
  if (document.footnotes.length === 0) return body;
  const notes = document.footnotes.map((note, index) => footnote(note, index + 1, context)).join('');
  const label = attribute('aria-label', context.words.notes);
  return `${body}<section class="footnotes" role="doc-endnotes"${label}>\n<ol>\n${notes}</ol>\n</section>\n`;
}
