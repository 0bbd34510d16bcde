// What the importers of Markdown sites have in common.

import { posix } from 'node:path';
import { requirePackage } from '../../base/package.ts';
import { type Problem, SiteError } from '../../base/problems.ts';
import { isRecord } from '../../base/text/json.ts';
import { isWebPicture } from '../../base/text/media-types.ts';
import { type Notation, parseStructured } from '../../base/text/structured.ts';
import { extensionOf, foldersAbove, withoutExtension } from '../../base/text/urls.ts';
import { isSourceOfKind } from '../../document/formats.ts';
import { type Header, keyLines, readHeader } from '../../document/front-matter.ts';
import { dateInPath, entryFields, type Fields, stemOf, withoutDatePrefix } from '../../load/entry-fields.ts';
import { titleIn } from '../../load/found-titles.ts';
import { readDate } from '../../site/config/dates.ts';
import { dayOf } from './dates.ts';
import type { DraftEntry, DraftSite } from './draft-site.ts';

const MARKDOWN = /\.(?:md|markdown|mdown|mkdn?)$/i;

export const isMarkdown = (name: string): boolean => MARKDOWN.test(name);
export const isGemtext = (name: string): boolean => isSourceOfKind('gemtext', name);

export const ABOUT_THE_PROJECT = /(?:^|\/)(?:README|LICEN[CS]E|CONTRIBUTING|CHANGELOG)\.md$/;

const isBundleIndex = (name: string): boolean => /(?:^|\/)_?index(?:\.[\w-]+)?\.\w+$/i.test(name);

export function lowerKeys(value: unknown): Fields {
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key.toLowerCase(), item]))
    : {};
}

/** The object under a key, which is made if there is none. */
export function fieldsIn(parent: Fields, key: string): Fields {
  if (!isRecord(parent[key])) parent[key] = {};
  return parent[key] as Fields;
}

/** The settings in the first of these files that exists, under keys in lower case. */
export function readSettings(site: DraftSite, ...stems: string[]): Fields | undefined {
  const names = stems.flatMap((stem) => ['toml', 'yaml', 'yml', 'json'].map((extension) => `${stem}.${extension}`));
  const name = names.find((one) => site.old.has(one));
  return name
    ? lowerKeys(parseStructured(site.read(name), extensionOf(name).replace('yml', 'yaml') as Notation, name))
    : undefined;
}

/** A setting that may be one value, a list or absent. */
export const asList = (value: unknown): unknown[] => [value ?? []].flat();

export const nameOf = (author: unknown): unknown => (isRecord(author) ? author.name : author);

/** Front matter that does not parse is read line by line, and its post is held back until someone has looked. */
function lenientHeader(site: DraftSite, text: string, from: string): Header | undefined {
  try {
    return readHeader(text, from);
  } catch (error) {
    const block = /^\s*---[ \t]*\n[\s\S]*?\n---[ \t]*$/m.exec(text);
    if (!(error instanceof SiteError) || block?.index !== 0) throw error;
    const [{ message, line }] = error.problems as [Problem];
    site.report.push({
      severity: 'warning',
      file: from,
      line,
      message: `${message}; it comes over as a draft`,
      fix: 'Check its entry in data/articles.ts.',
    });
    return {
      fields: { ...keyLines(text, text.indexOf('\n', text.indexOf('---')) + 1).fields, draft: true },
      end: block[0].length,
    };
  }
}

export interface OldDocument extends DraftEntry {
  /** Its own metadata, under keys in lower case. Undefined if it has none. */
  header: Fields | undefined;
  slug: string | undefined;
  /** How many lines its header took. */
  skippedLines: number;
}

/** `name` is its path below the old site's folder of content. It starts as a post. */
function readDocument(site: DraftSite, from: string, name: string, prepare: (text: string) => string): OldDocument {
  const whole = prepare(site.read(from));
  const header = lenientHeader(site, whole, from);
  const text = whole.slice(header?.end).replace(/^\s*\n/, '');
  const { slug, ...fields } = entryFields(header?.fields ?? {}, String(site.settings.url));
  // Note-taking programs write a tag as #tea.
  fields.tags &&= [...new Set((fields.tags as string[]).map((tag) => tag.replace(/^#(?=.)/, '')))];
  const stem = withoutDatePrefix(stemOf(name));
  return {
    list: 'posts',
    from,
    name: isMarkdown(name) ? `${withoutExtension(name)}.md` : name,
    text,
    header: header && lowerKeys(header.fields),
    slug,
    skippedLines: whole.slice(0, whole.length - text.length).split('\n').length - 1,
    fields: {
      id: slug ?? stem,
      title: titleIn(text, name) ?? stem.replace(/[-_]+/g, ' ').replace(/^./u, (first) => first.toUpperCase()),
      ...fields,
      date: fields.date ?? dateInPath(name) ?? dateInPath(String(fields.permalink)),
    },
  };
}

/** Reads each file, setting aside those that cannot be read. */
export function readDocuments(
  site: DraftSite,
  files: [from: string, name: string][],
  prepare = (text: string): string => text,
): OldDocument[] {
  const documents: OldDocument[] = [];
  for (const [from, name] of files) site.attempt(from, () => documents.push(readDocument(site, from, name, prepare)));
  for (const document of documents.filter(({ header }) => header?.password || header?.encrypt)) {
    holdBack(site, document, 'it was behind a password');
    if (isRecord(document.fields.extra)) delete document.fields.extra.password;
  }
  return documents;
}

/** The year, month and day of an entry's date as it was typed, or as it falls in `timeZone`. */
export function dayParts(date: unknown, timeZone: unknown): string[] {
  return (dayOf(date, timeZone) ?? '').split('-');
}

/** Copies the files that are not texts. A bundle's go under its page's address, and its pictures beside the text too. */
export function copyResources(
  site: DraftSite,
  files: [from: string, name: string][],
  documents: Pick<OldDocument, 'name' | 'fields'>[],
  elsewhere: string,
  besideTexts = 'data/',
): void {
  // The translations of a bundle each have an address, and share its files.
  const bundles = new Map<string, string[]>();
  for (const {
    name,
    fields: { permalink, draft },
  } of documents) {
    const folder = posix.dirname(name);
    if (isBundleIndex(name) && folder !== '.' && draft === true) bundles.set(folder, bundles.get(folder) ?? []);
    else if (isBundleIndex(name) && typeof permalink === 'string' && permalink.endsWith('/'))
      bundles.set(folder, [...(bundles.get(folder) ?? []), permalink]);
  }
  for (const [from, name] of files) {
    const folder = foldersAbove(name).findLast((one) => bundles.has(one)) ?? '';
    const paths = bundles.get(folder)?.map((address) => `static/${address}${name.slice(folder.length + 1)}`);
    // A draft's files go beside it, where they are published only once it is.
    for (const path of paths?.length ? paths : [paths ? besideTexts + name : `${elsewhere}/${name}`])
      site.copy(from, path);
    if (paths && isWebPicture(name)) site.copy(from, besideTexts + name);
  }
}

/** The files below a folder of the old site, each with its path from there. */
export function filesBelow({ old }: DraftSite, folder: string): [from: string, name: string][] {
  const prefix = folder && `${folder.replace(/^\.\/|\/$/g, '')}/`;
  return [...old.keys()].filter((from) => from.startsWith(prefix)).map((from) => [from, from.slice(prefix.length)]);
}

export function noteThemeFolders(site: DraftSite, folders: string[]): void {
  const present = folders.filter((folder) => filesBelow(site, folder).length > 0);
  if (present.length > 0)
    site.note(
      undefined,
      `the old theme and data are not converted: ${present.join('/, ')}/`,
      'Start from our templates with: triptych templates',
    );
}

/** What the old generator kept from its readers stays unpublished. */
export function holdBack(
  site: DraftSite,
  { fields, from }: Pick<DraftEntry, 'fields' | 'from'>,
  reason: string | undefined,
): void {
  if (!reason || fields.draft === true) return;
  fields.draft = true;
  site.note(from, `${reason}, so it comes over as a draft`);
}

export function isInFuture(date: unknown): boolean {
  const read = readDate(String(date));
  return typeof read === 'object' && read.time > Date.now();
}

/** Whether a path, or a folder above it, matches one of an old generator's patterns. */
export function matcherFor(patterns: unknown): (path: string) => boolean {
  const globs = [patterns ?? []]
    .flat()
    .map((glob) => String(glob).replace(/^\.?\/|\/$/g, ''))
    .filter(Boolean);
  const matches = requirePackage<typeof import('picomatch')>('picomatch')(globs, {
    dot: true,
    bash: true,
    nonegate: true,
  });
  return (path) => [...foldersAbove(path), path].some((one) => one !== '' && matches(one));
}

/** The entries' terms of one kind, each with the number of published posts that have it. */
export function countedTerms(
  documents: OldDocument[],
  termsOf: (document: OldDocument) => string[],
): Map<string, number> {
  const counts = new Map<string, number>();
  for (const document of documents.filter(({ list, fields }) => list === 'posts' && fields.draft !== true))
    for (const term of termsOf(document)) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

export const asciiSlug = (text: string): string =>
  requirePackage<{ default(text: string): string }>('any-ascii')
    .default(text.replace(/\p{sc=Han}/gu, '$& '))
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');
