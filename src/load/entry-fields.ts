// Reads other generators' metadata as the fields of an entry.

import { posix } from 'node:path';
import { isRecord } from '../base/text/json.ts';
import { pattern } from '../base/text/patterns.ts';
import { splitUrl, withoutExtension } from '../base/text/urls.ts';
import { splitTags } from '../site/config/entry-schema.ts';

export type Fields = Record<string, unknown>;

// One digit is enough after a separator.
const MONTH_OR_DAY = /(\d\d|(?<=[-_.])\d)/;
const TIME = /T[\d:]+(?:Z|[+-][\d:]+)?/;
// As in 2026-01-31-tea, 20260131_tea and 2026.1.31T09:30Z.
const DATE_PREFIX = pattern()`^(\d{4})([-_.]?)${MONTH_OR_DAY}\2${MONTH_OR_DAY}${TIME}?(?:[-_. ]+|$)`;
const YEAR = /((?:19|20)\d\d)/;
const MONTH = /(0?[1-9]|1[0-2])/;
const DAY = /(0?[1-9]|[12]\d|3[01])/;
// As in posts/2026/01/31/tea.md.
const DATE_IN_PATH = pattern()`(?<!\d)${YEAR}[-/_]${MONTH}[-/_]${DAY}(?=[-_./ ]|$)`;

/** A file's own name: its folder's, if it is the index of a bundle. */
export function stemOf(path: string): string {
  const stem = withoutExtension(posix.basename(path));
  return /^_?index$/i.test(stem) && path.includes('/') ? posix.basename(posix.dirname(path)) : stem;
}

export function withoutDatePrefix(stem: string): string {
  return dateInPath(stem) ? stem.replace(DATE_PREFIX, '') || stem : stem;
}

export function dateInPath(path: string): string | undefined {
  const [, year, , month, day] = DATE_PREFIX.exec(stemOf(path)) ?? [];
  const parts = /^(?:19|20)/.test(year ?? '') ? [year, month, day] : DATE_IN_PATH.exec(path)?.slice(1);
  return parts?.map((part = '') => part.padStart(2, '0')).join('-');
}

/** Turns a word for yes or no into a boolean. Any other value is left as it is, for the schema to refuse. */
function truth(value: unknown): unknown {
  const word = String(value).trim().toLowerCase();
  if (['true', 'yes', 'on', '1'].includes(word)) return true;
  return ['false', 'no', 'off', '0'].includes(word) ? false : value;
}

function names(value: unknown): string[] {
  const items = [value ?? []].flat().map((item: unknown) => (isRecord(item) ? item.name : item));
  return items.filter((item) => item !== undefined && item !== null && item !== '').map(String);
}

export function listOf(value: unknown): string[] {
  return typeof value === 'string'
    ? splitTags(value.replace(/^\[(.*)\]$/s, (_, items: string) => `${items},`)).map((name) =>
        name.replace(/^(["'])(.*)\1$/, '$2'),
      )
    : names(value);
}

const text = (value: unknown): unknown =>
  typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;

const asPath = (address: string): string =>
  splitUrl(address.replace(/^[a-z]+:\/\/[^/]*/i, '')).path.replace(/^\/+/, '');

export const hostOf = (url = ''): string | undefined =>
  /^(?:[a-z]+:)?\/\/(?:www\.)?([^/]*)/i.exec(url)?.[1]?.toLowerCase();

/** Hugo and Zola take any address but an .html one for a folder. */
export const asFolder = (address: string): string => asPath(address).replace(/(?<!\/|\.html?|^)$/, '/');

/** By keys in lower case, without `-`, `_` or spaces. A key such as `_title` counts only if there is no `title`. */
function byPlainKey(header: Fields): Map<string, { key: string; value: unknown }> {
  const found = new Map<string, { key: string; value: unknown }>();
  for (const [key, value] of Object.entries(header)) {
    const plain = key.toLowerCase().replace(/[-_ ]/g, '');
    // Other tools keep their own addresses under such keys, and those must not move a post.
    const staysApart = key.startsWith('_') && (Object.hasOwn(header, plain) || /^(?:url|path|permalink)$/.test(plain));
    found.set(staysApart ? key : plain, { key, value });
  }
  return found;
}

/** Keys that mean nothing here go under `extra`, as does a `url` outside `siteUrl`. */
export function entryFields(header: Fields, siteUrl?: string): Fields & { slug?: string } {
  const rest = byPlainKey(header);
  const take = (...keys: string[]): unknown => {
    const key = keys.find((one) => ![undefined, null, ''].includes(rest.get(one)?.value as undefined));
    const value = key && rest.get(key)?.value;
    rest.delete(key ?? keys[0] ?? '');
    return value;
  };
  // `published` is a switch for some generators and a date for others.
  const published = typeof truth(rest.get('published')?.value) === 'boolean' ? truth(take('published')) : undefined;
  const says = (key: string): unknown => truth(rest.get(key)?.value);
  const isHeldBack =
    published === false ||
    says('publish') === false ||
    says('private') === true ||
    says('_draft') === true ||
    /^(?:draft|private)$/i.test(String(says('status')));
  const draft = take('draft');
  const isOwnAddress = (key: string): boolean =>
    [undefined, hostOf(siteUrl)].includes(hostOf(String(rest.get(key)?.value)));
  const taxonomies = rest.get('taxonomies')?.value;
  const grouped = isRecord(taxonomies)
    ? Object.entries(taxonomies).flatMap(([key, value]) => (/^(?:tags|categories)$/i.test(key) ? listOf(value) : []))
    : [];
  const tags = [...listOf(take('tags', 'tag')), ...listOf(take('categories')), ...names(take('category')), ...grouped];
  const [permalink] = [
    ...names(take('permalink')).map(asPath),
    ...names(take(...['url', 'path'].filter(isOwnAddress))).map(asFolder),
  ];
  const redirects = [...names(take('aliases')).map(asFolder), ...names(take('redirectfrom')).map(asPath)];
  const own = take('extra');
  const fields = {
    slug: names(take('slug', 'id'))[0],
    title: text(take('title')),
    date: take('date', 'publishdate', 'pubdate', 'datepublished', 'published', 'created'),
    updated: take('updated', 'lastmod', 'modified', 'lastmodifiedat', 'datemodified'),
    author: names(take('author', 'authors')).join(', ') || undefined,
    tags: tags.length > 0 ? [...new Set(tags)] : undefined,
    summary: text(take('summary', 'description', 'excerpt')),
    draft: isHeldBack || (draft === undefined ? undefined : truth(draft)),
    toc: truth(rest.get('toc')?.value) === true ? truth(take('toc')) : undefined,
    translationOf: take('translationof'),
    language: take('language', 'lang'),
    trees: rest.has('trees') ? listOf(take('trees')) : undefined,
    permalink: permalink || undefined,
    redirectFrom: redirects.length > 0 ? { html: redirects } : undefined,
  };
  const extra = {
    ...Object.fromEntries([...rest.values()].map(({ key, value }) => [key.toLowerCase(), value])),
    ...(isRecord(own) ? own : {}),
  };
  return Object.fromEntries(
    Object.entries({ ...fields, extra: Object.keys(extra).length > 0 ? extra : undefined }).filter(
      ([, value]) => value !== undefined,
    ),
  );
}
