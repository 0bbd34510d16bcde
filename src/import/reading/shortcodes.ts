// Turns the common Liquid tags and shortcodes into Markdown. The others stay as text.

import { posix } from 'node:path';
import { escapeMarkup, lineAt } from '../../base/text/clean.ts';
import { encodePath, splitUrl } from '../../base/text/urls.ts';
import type { OldDocument } from './documents.ts';
import type { DraftSite } from './draft-site.ts';
import { CODE, withOurAnchors } from './markdown-extras.ts';

/** `none` is for a site that had no template language, where braces are just text. */
export type Dialect = 'liquid' | 'nunjucks' | 'hugo' | 'zola' | 'none';

const LIQUID =
  /\{%-?\s*(raw|highlight|codeblock|code|blockquote|quote)\b([^%]*)%\}([\s\S]*?)\{%-?\s*end\1\s*-?%\}|\{%[^{}]*?%\}|\{\{[^{}]*\}\}/;
const TAGS: Record<Dialect, RegExp> = {
  liquid: LIQUID,
  nunjucks: LIQUID,
  hugo: /\{\{[<%]\s*(highlight)\b([^{}]*?)[>%]\}\}([\s\S]*?)\{\{[<%]\s*\/\s*highlight\s*[>%]\}\}|\{\{[<%][^{}]*?[>%]\}\}/,
  zola: /\{\{\s*\w+\([^{}]*\)\s*\}\}|\{%\s*(?:\w+\([^{}]*\)|end)\s*%\}|\{[{%]\/\*[^{}]*\*\/[%}]\}/,
  none: /(?!)/,
};

const liquidTag = (words: string): string => String.raw`\{%-?\s*${words}\s*-?%\}`;
/** A block, with one more of its kind inside if need be. */
const liquidBlock = (opening: string, inner: string, end: string): string =>
  `${liquidTag(opening)}(?:(?!${liquidTag(inner)})[^]|${liquidTag(inner)}[^]*?${liquidTag(end)})*?${liquidTag(end)}`;
const HIDDEN_IN_LIQUID = [
  liquidBlock('comment', 'comment', 'endcomment'),
  liquidBlock(String.raw`if\s+false`, String.raw`if\b[^%]*?`, 'endif'),
  liquidTag('#[^%]*?'),
].join('|');
// Neither has comments of its own, so these are the names that people give to theirs.
const HIDING_NAME = '(?:comment|hide|hidden|private|secret|todo)';

/** The passages that no reader saw. */
const HIDDEN: Record<Dialect, string> = {
  liquid: HIDDEN_IN_LIQUID,
  nunjucks: String.raw`${HIDDEN_IN_LIQUID}|\{#(?![\w-]+\})[^]{0,9999}?#\}`,
  hugo: String.raw`\{\{[<%]\s*${HIDING_NAME}\s*[>%]\}\}[^]*?\{\{[<%]\s*/\s*${HIDING_NAME}\s*[>%]\}\}`,
  zola: String.raw`\{%\s*${HIDING_NAME}\(\)\s*%\}[^]*?\{%\s*end\s*%\}`,
  none: '(?!)',
};

function argumentsOf(text: string): { named: Map<string, string>; plain: string[] } {
  const result = { named: new Map<string, string>(), plain: [] as string[] };
  for (const [, key, ...forms] of text.matchAll(
    /(?:(\w+)\s*=\s*)?(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|`([^`]*)`|([^\s,()]+))/g,
  )) {
    const value = (forms.find((form) => form !== undefined) ?? '').replace(/\\"/g, '"');
    if (key) result.named.set(key, value);
    else result.plain.push(value);
  }
  return result;
}

/** `indent` is what stands before the opening tag, as it does in a list. */
function codeBlock(code: string, language: string, isHtml: boolean, indent: string): string {
  const lines = code.replace(/^[ \t]*\n|\n[ \t]*$/g, '');
  if (isHtml) return `<pre><code class="language-${escapeMarkup(language)}">${escapeMarkup(lines)}</code></pre>`;
  const fence = '`'.repeat(Math.max(2, ...(lines.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}${language}\n${lines.replace(/^.+$/gm, (line) => (line.startsWith(indent) ? line : indent + line))}\n${indent}${fence}`;
}

function figure(named: Map<string, string>, source: string): string {
  const caption = [named.get('title'), named.get('caption')]
    .filter(Boolean)
    .join(': ')
    .replace(/\*([^*]+)\*/g, '$1');
  const image = `<img src="${escapeMarkup(source)}" alt="${escapeMarkup(named.get('alt') ?? caption)}">`;
  const linked = named.has('link') ? `<a href="${escapeMarkup(named.get('link') ?? '')}">${image}</a>` : image;
  return `<figure>${linked}${caption && `<figcaption>${escapeMarkup(caption)}</figcaption>`}</figure>\n`;
}

/** Gives the link from `from` to the text that another generator's reference names. */
function referenceResolver(documents: OldDocument[]): (reference: string, from: OldDocument) => string | undefined {
  const keyOf = (path: string): string =>
    path
      .replace(/\.(?:md|markdown|html)$/i, '')
      .replace(/(?:\/_?index|\/)$/, '')
      .replace(/^\//, '')
      .toLowerCase();
  const byName = new Map<string, OldDocument>();
  for (const document of documents) byName.set(posix.basename(keyOf(document.name)), document);
  for (const document of documents)
    for (const path of [document.from, document.name]) byName.set(keyOf(path), document);
  return (reference, from) => {
    const { path, fragment } = splitUrl(reference.normalize());
    // A text in its own language comes first, whether a folder or a file's name gives the language.
    const suffix = /\.[a-z-]{2,5}(?=\.md$)/.exec(from.name)?.[0] ?? '';
    const near = [
      posix.join(posix.dirname(from.name), path),
      posix.join(from.name.split('/')[0] ?? '', path),
      path,
      posix.basename(keyOf(path)),
    ];
    const target = near
      .flatMap((name) => [keyOf(name) + suffix, `${keyOf(name)}/index${suffix}`, name])
      .map((name) => byName.get(keyOf(name)))
      .find(Boolean);
    return path === ''
      ? fragment
      : target && encodePath(posix.relative(`/${posix.dirname(from.name)}`, `/${target.name}`)) + fragment;
  };
}

function quotation(text: string, credit: string): string {
  return [text.trim(), ...(credit.trim() ? [`— ${credit.trim()}`] : [])].join('\n\n').replace(/^/gm, '> ');
}

/** Hexo's tags take their labels as bare words, among sizes and switches. */
function hexoLink([name, ...words]: string[], reference: (name: string) => string | undefined): string | undefined {
  const label = (parts: string[]): string => parts.filter((word) => !/^(?:true|false)$/.test(word)).join(' ');
  const [first = '', ...rest] = words;
  if (name === 'link') {
    const at = words.findIndex((word) => /^\w+:\/\//.test(word));
    return at === -1 ? undefined : `[${label(words.slice(0, at)) || words[at]}](<${words[at]}>)`;
  }
  if (name === 'asset_img' && first) {
    const at = words.findIndex((word) => /\.\w+$/.test(word));
    const [file, ...others] = at === -1 ? words : words.slice(at);
    return `![${label(others).replace(/^(?:\d+(?: |$)){1,2}/, '')}](<${file}>)`;
  }
  const target = name === 'asset_link' ? first && `<${first}>` : name === 'post_link' && reference(first);
  return target ? `[${label(rest) || first}](${target})` : undefined;
}

function converted(
  tag: string,
  { header }: OldDocument,
  reference: (name: string) => string | undefined,
): string | undefined {
  const escaped = /^(\{[{%][<%]?)\/\*(.*)\*\/([>%]?[%}]\})$/s.exec(tag);
  if (escaped) return escaped.slice(1).join('');
  const inner = tag.replace(/^\{[{%][<%-]?\s*|\s*[>%/-]*[%}]\}$/g, '');
  if (/^site\.(?:base)?url$/.test(inner)) return '';
  const own = inner.startsWith('page.') && header?.[inner.slice('page.'.length)];
  if (typeof own === 'string') return own;
  const filtered = /^(["'])(.*)\1\s*\|\s*(?:relative_url|absolute_url|prepend:\s*site\.(?:base)?url)/.exec(inner)?.[2];
  if (filtered !== undefined) return filtered.replace(/^\/?/, '/');
  const { named, plain } = argumentsOf(inner);
  const [name, first, second] = plain;
  const ofHexo = hexoLink(plain, reference);
  if (ofHexo) return ofHexo;
  const source = named.get('src') ?? named.get('image_path') ?? named.get('path');
  const video = named.get('id') ?? first;
  if (/^(?:post_url|link|ref|relref)$/.test(name ?? ''))
    return reference(first ?? source ?? '') ?? (name === 'link' ? `/${first?.replace(/^\//, '')}` : undefined);
  if ((name === 'figure' || name === 'image' || (name === 'include' && first?.startsWith('figure'))) && source)
    return figure(named, source);
  if (name === 'youtube' && video) return `<https://www.youtube.com/watch?v=${encodeURIComponent(video)}>`;
  if (name === 'vimeo' && video) return `<https://vimeo.com/${encodeURIComponent(video)}>`;
  return name === 'gist' && first
    ? `<https://gist.github.com/${encodePath([first, second].filter(Boolean).join('/'))}>`
    : undefined;
}

/** Rewrites the texts in place, and reports the tags that it had to leave. */
export function convertTags(site: DraftSite, documents: OldDocument[], dialect: Dialect): void {
  const resolve = referenceResolver(documents);
  const tags = new RegExp(`${HIDDEN[dialect]}|${TAGS[dialect].source}`, 'g');
  const hidden = new RegExp(`^(?:${HIDDEN[dialect]})$`);
  const texts = new Map(documents.map(({ name, text }) => [name, text]));
  for (const document of documents) {
    const { text, from, name, skippedLines } = document;
    const isHtml = !name.endsWith('.md');
    const code = [...text.matchAll(CODE)].map((span) => [span.index, span.index + span[0].length] as const);
    const isInCode = (at: number): boolean => code.some(([start, end]) => start <= at && at < end);
    const convert = (tag: string, ...rest: unknown[]): string => {
      const at = rest.find((value) => typeof value === 'number') as number;
      const [block, options = '', body = ''] = rest.slice(0, rest.indexOf(at)) as string[];
      if (block === 'raw') return body;
      if (hidden.test(tag)) return tag.startsWith('{#') && isInCode(at) ? tag : '';
      if (block?.endsWith('quote')) return quotation(body, options);
      if (block)
        return codeBlock(
          body.replace(/\{%-?\s*(?:end)?raw\s*-?%\}/g, ''),
          /lang:(\w+)/.exec(options)?.[1] ?? (block.startsWith('code') ? '' : (argumentsOf(options).plain[0] ?? '')),
          isHtml,
          /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', at) + 1, at))?.[0] ?? '',
        );
      const replacement = converted(tag, document, (reference) => resolve(reference, document));
      const tagName = /[\w.-]*\w/.exec(tag)?.[0] ?? 'end';
      if (replacement === undefined && !tagName.startsWith('end'))
        site.note(
          from,
          `the tag or shortcode ${tagName} is kept as text`,
          'Replace it with Markdown or HTML. Whatever it encloses now shows, even if the old site hid that.',
          skippedLines + lineAt(text, at),
        );
      // Markdown would take `<name ...>` for HTML, and hide it.
      const kept = replacement ?? tag;
      return kept.startsWith('{{<') && !isInCode(at) ? kept.replace('<', '&lt;') : kept;
    };
    document.text = text
      .replace(tags, convert)
      .replace(
        /(?<=\]\(|\]: )@\/([^\s)]+)/g,
        (link, path: string) =>
          resolve(`/${path}`, document) ?? (/_index\.md/.test(path) ? `/${path.replace('_index.md', '')}` : link),
      );
    if (!isHtml)
      document.text = withOurAnchors(document.text, (link) =>
        texts.get(link ? posix.join(posix.dirname(name), link) : name),
      );
  }
}
