// Finds the Liquid tags and shortcodes in a text, and pairs those that enclose something.

import { anyOf, pattern } from '../../base/text/patterns.ts';

/** `none` is for a site that had no template language, where braces are just text. */
export type TagSyntax = 'liquid' | 'nunjucks' | 'pelican' | 'hugo' | 'zola' | 'wordpress' | 'none';

export interface TemplateTag {
  typed: string;
  start: number;
  end: number;
  /** What stands between its delimiters. */
  inner: string;
  name: string;
  named: Map<string, string>;
  /** The arguments that have no name. */
  plain: string[];
  /** The tag that closes it. */
  closer?: TemplateTag;
}

/** A tag never holds the start of another, so one that is not closed cannot swallow the next. */
const between = (open: string, close: string): string => `${open}(?:(?!${open})[^]){0,9999}?${close}`;

// {% include a.html %}
const STATEMENT = between('\\{%', '%\\}');
// {{ page.title }}, but not the braces of TeX's x^{{a}} or \frac{{a}}{b}
const OUTPUT = `(?<![_^]|\\\\[a-z]{1,20})\\{\\{-?\\s*["'\\w][^{}]*\\}\\}`;
// {# a note #}, but not a heading's {#id}
const NUNJUCKS_COMMENT = between('\\{#(?![\\w-]+\\})', '#\\}');

const TAGS: Record<TagSyntax, string[]> = {
  liquid: [STATEMENT, OUTPUT],
  nunjucks: [STATEMENT, OUTPUT, NUNJUCKS_COMMENT],
  pelican: [STATEMENT],
  hugo: [between('\\{\\{[<%]', '[>%]\\}\\}')],
  zola: [STATEMENT, between('\\{\\{(?=\\s*\\w+\\(|/\\*)', '\\}\\}')],
  wordpress: ['\\[/?[a-z][\\w-]*(?: [^\\][]{0,999})?\\]'],
  none: ['(?!)'],
};

/** What these enclose is never searched for tags. */
export const RAW_TAGS = new Set(['raw', 'verbatim']);

const OPENER = /\{\{[<%]|\{[{%]|\[/;
const CLOSER = /[>%]\}\}|[%}]\}|\]/;
const SELF_CLOSING_SLASH = /\s\/|(?<=")\//;
// All but the words of a tag such as {%- if a -%} or {{< br />}}.
const DELIMITERS = pattern('g')`^${OPENER}-?\s*|${SELF_CLOSING_SLASH}?\s*-?${CLOSER}$`;
const VALUE = anyOf([/"((?:[^"\\]|\\.)*)"/, /'([^']*)'/, /`([^`]*)`/, /([^\s,()]+)/]);
// One argument, such as: alt="A pot"
const ARGUMENT = pattern('gs')`(?:([\w-]+)\s*=\s*)?${VALUE}`;

function readTag(typed: string, start: number): TemplateTag {
  const inner = typed.replace(DELIMITERS, '').replace(/^\/\s+/, '/');
  const named = new Map<string, string>();
  const plain: string[] = [];
  for (const [, key, ...forms] of inner.matchAll(ARGUMENT)) {
    const value = (forms.find((form) => form !== undefined) ?? '').replaceAll('\\"', '"');
    if (key) named.set(key.toLowerCase(), value);
    else plain.push(value);
  }
  return { typed, start, end: start + typed.length, inner, name: plain.shift() ?? '', named, plain };
}

function closes({ name, typed }: TemplateTag, opener: TemplateTag): boolean {
  // Zola closes every shortcode with the same word.
  if (name === 'end') return opener.typed.startsWith('{%') && opener.inner.endsWith(')') && typed.startsWith('{%');
  return name === `/${opener.name}` || name === `end${opener.name}`;
}

export const isCloser = ({ name, typed }: TemplateTag): boolean =>
  name.startsWith('/') || (name.startsWith('end') && typed.startsWith('{%'));

/** Gives every tag but the closing ones that have an opener, in the order of the text. */
export function findTags(text: string, dialect: TagSyntax): TemplateTag[] {
  const tags: TemplateTag[] = [];
  const open: TemplateTag[] = [];
  for (const { 0: typed, index } of text.matchAll(new RegExp(TAGS[dialect].join('|'), 'g'))) {
    const tag = readTag(typed, index);
    const last = open.at(-1);
    if (last && RAW_TAGS.has(last.name) && !closes(tag, last)) continue;
    const at = isCloser(tag) ? open.findLastIndex((opener) => closes(tag, opener)) : -1;
    const [opener] = at === -1 ? [] : open.splice(at);
    if (opener) opener.closer = tag;
    else tags.push(tag);
    if (!isCloser(tag) && (dialect === 'hugo' || !typed.startsWith('{{'))) open.push(tag);
  }
  // Brackets are ordinary punctuation, unless more shows them to be a shortcode.
  const isShortcode = ({ closer, named, name }: TemplateTag): boolean =>
    !!closer || named.size > 0 || name === 'gallery';
  return dialect === 'wordpress' ? tags.filter(isShortcode) : tags;
}
