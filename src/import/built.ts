// Corrects a draft site by the old generator's own output.

import { posix } from 'node:path';
import { memoize } from '../base/memoize.ts';
import { anyOf, oneOf, pattern } from '../base/text/patterns.ts';
import { decodePath, encodePath, foldersAbove, isHidden, withoutExtension } from '../base/text/urls.ts';
import { listOf } from '../load/entry-fields.ts';
import { fileAt } from '../protocols/common/protocol.ts';
import type { OldOutput } from './old-output.ts';
import { ARCHIVE, type DraftEntry, type DraftSite } from './reading/draft-site.ts';

const LIST_NAME = anyOf([
  oneOf('tag tags category categories author authors archive archives series'),
  /page\d*|index\d+/,
]);
const ARCHIVE_BY_DATE = /^(?:\w+\/)?\d{4}\/(?:\d\d?\/){0,2}index\.html$/;
// The address of a list of posts, such as tags/tea/index.html or blog/2026/01/index.html.
const LIST = pattern()`(?:^|/)${LIST_NAME}(?:/|\.html$)|${ARCHIVE_BY_DATE}`;

const fileOf = (address: string): string =>
  address === '' ? 'index.html' : fileAt(address, { indexFile: 'index.html' });
const keyOf = (text: unknown): string =>
  String(text)
    .toLowerCase()
    .normalize('NFD')
    .replace(/[^\p{L}\p{N}]/gu, '');
const lastPartOf = (path: string): string =>
  posix.basename(withoutExtension(path.replace(/\/?index\.\w+$/, '')).replace(/\.(?:atom|rss)$/, ''));

/** The page that an address of the old site means. */
function pageAt(url: string, base: string, { pages }: OldOutput): string | undefined {
  const [path, start] = [url, base].map((one) => decodePath(new URL(one, base).pathname).normalize()) as [
    string,
    string,
  ];
  const name = path.slice(path.startsWith(start) ? start.length : 1);
  return [fileOf(name), `${name}.html`, name].find((one) => pages.has(one));
}

const titlesIn = (titles: string[]): string[] => titles.flatMap((title) => [title, ...title.split(/ [|·–—-] /)]);

/** Gives a function that finds the old pages with an entry's title, and those with its name. */
function pageFinder({ pages }: OldOutput): (entry: DraftEntry) => [byTitle: string[], byName: string[]] {
  const byKey = new Map<string, Set<string>>();
  for (const [path, { titles, leadsTo }] of pages) {
    if (leadsTo || LIST.test(path) || path === 'index.html') continue;
    for (const key of [...titlesIn(titles).map(keyOf), `/${keyOf(lastPartOf(path))}`])
      memoize(byKey, key, () => new Set()).add(path);
  }
  const withKey = (key: string): string[] => [...(byKey.get(key) ?? [])];
  return ({ fields }) => [withKey(keyOf(fields.title)), withKey(`/${keyOf(fields.id)}`)];
}

/** By its address as we worked it out, or else by a title or a name that only one page has. */
function matchEntries(site: DraftSite, old: OldOutput): Map<string, DraftEntry> {
  const matched = new Map<string, DraftEntry>();
  const isFree = (path: string): boolean => old.pages.has(path) && !old.pages.get(path)?.leadsTo && !matched.has(path);
  const rest = site.entries.filter((entry) => {
    const { permalink, id } = entry.fields;
    const path = typeof permalink === 'string' ? fileOf(decodePath(permalink)) : '';
    if (isFree(path)) matched.set(path, entry);
    return matched.get(path) !== entry && id !== 'index';
  });
  const pagesOf = pageFinder(old);
  const [drafts = [], published = []] = [true, false].map((is) =>
    rest.filter(({ fields }) => (fields.draft === true) === is),
  );
  for (const entry of published) {
    const { fields, from } = entry;
    const [byTitle = [], byName = []] = pagesOf(entry).map((paths) => paths.filter(isFree));
    const [path] =
      [byTitle.filter((one) => byName.includes(one)), byTitle, byName].find((paths) => paths.length === 1) ?? [];
    if (path) matched.set(path, entry);
    else site.note(from, 'the old output has no page for it, so it comes over as a draft');
    Object.assign(
      fields,
      path ? { permalink: path.replace(/(?<=\/)index\.html$/, '').replaceAll('%', '%25') } : { draft: true },
    );
  }
  // Any page that may be a draft's counts as that, or it would be copied as a file.
  for (const entry of drafts) for (const path of pagesOf(entry).flat().filter(isFree)) matched.set(path, entry);
  return matched;
}

/** A generator may write its drafts too, into a folder for them or each with its files. */
function draftsFolders(matched: Map<string, DraftEntry>): (path: string) => boolean {
  const folders = [...matched].flatMap(([path, { fields }]) =>
    fields.draft === true && path.endsWith('/index.html') ? posix.dirname(path) : [],
  );
  const ofDrafts = new Set(['drafts', ...folders]);
  return (path) => foldersAbove(path).some((folder) => ofDrafts.has(folder));
}

function setAsideUnpublished(site: DraftSite, { files }: OldOutput): void {
  for (const name of [...site.files.keys()]) {
    const path = /^static\/(?!_gemini\/|_gopher\/)(.*)/s.exec(name)?.[1];
    if (path !== undefined && !files.has(path) && !isHidden(path))
      site.withdraw(name, 'the old output does not have this file');
  }
}

export function applyOldOutput(site: DraftSite, old: OldOutput): void {
  const links = [...old.feeds.values()].flatMap(({ entries }) => entries.map(({ link }) => link));
  const known = [old.pages.get('index.html')?.canonical, ...links].find((url) => /^https?:/.test(url ?? ''));
  if (known && !/^https?:/.test(String(site.settings.url))) site.settings.url = new URL('/', known).href;
  site.settings.title ??= old.pages.get('index.html')?.titles.at(-1);
  const base = URL.canParse(String(site.settings.url))
    ? String(site.settings.url).replace(/\/*$/, '/')
    : 'https://example.org/';
  const matched = matchEntries(site, old);
  const tags = new Map(
    site.publishedPosts.flatMap(({ fields }) => listOf(fields.tags)).map((tag) => [keyOf(tag), tag]),
  );

  // The longest feed comes last, so that its ids win.
  for (const [path, { format, entries }] of [...old.feeds].sort(
    ([, a], [, b]) => a.entries.length - b.entries.length,
  )) {
    const tag = path.includes('/')
      ? (tags.get(keyOf(lastPartOf(path))) ?? tags.get(keyOf(posix.basename(posix.dirname(path)))))
      : undefined;
    site.feeds.set(path, { tag, ...site.feeds.get(path), format });
    for (const { id, link } of entries) {
      const entry = URL.canParse(link, base) && matched.get(pageAt(link, base, old) ?? '');
      if (entry) entry.fields.feedId = id;
    }
  }
  for (const path of site.feeds.keys()) if (!old.feeds.has(path)) site.feeds.delete(path);

  setAsideUnpublished(site, old);
  const isOfDraft = draftsFolders(matched);
  const redirected = new Set(site.redirects.map(([, from]) => fileOf(from)));
  const listFolders = new Set(
    [...matched.keys()].map((path) => `${posix.dirname(path.replace(/\/index\.html$/, ''))}/index.html`),
  );
  for (const [path, copyOf] of old.files) {
    const page = old.pages.get(path);
    if (
      matched.has(path) ||
      isOfDraft(path) ||
      old.feeds.has(path) ||
      redirected.has(path) ||
      /^(?:index\.html|404\.html|sitemap\.xml|robots\.txt)$/.test(path)
    )
      continue;
    const tag = tags.get(keyOf(lastPartOf(path.replace(/page\/\d+\//, ''))));
    const from = path.replaceAll('%', '%25');
    if (page?.leadsTo && URL.canParse(page.leadsTo, base)) {
      const target =
        page.leadsTo.startsWith(base) || !URL.canParse(page.leadsTo) ? pageAt(page.leadsTo, base, old) : undefined;
      site.redirects.push(['html', from, target ? `/${encodePath(target)}` : page.leadsTo]);
    } else if (page && (LIST.test(path) || listFolders.has(path)))
      site.redirects.push(['html', from, tag ? { tag } : ARCHIVE]);
    else if (!site.files.has(`static/${path}`))
      site.files.set(path === 'style.css' ? 'unimported/style.css' : `static/${path}`, { copyOf });
  }
}
