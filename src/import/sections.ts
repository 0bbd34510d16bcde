// Hugo and Zola both keep their texts in sections of a content folder, beside their pictures.
import { posix } from 'node:path';
import { asFolder, type Fields, listOf } from '../load/entry-fields.ts';
import {
  copyResources,
  filesBelow,
  holdBack,
  isMarkdown,
  lowerKeys,
  type OldDocument,
  readDocuments,
} from './documents.ts';
import type { DraftSite } from './draft-site.ts';
import { convertTags, type Dialect } from './shortcodes.ts';

export interface Placement {
  /** The folders above it, a bundle's own left out. */
  folders: string[];
  /** Those of the folders that are sections, outermost first, each with its `_index` metadata. */
  sections: { name: string; header: Fields }[];
  /** Its file's name, or its bundle's. */
  stem: string;
  language: string | undefined;
}

export interface Generator {
  dialect: Dialect;
  /** Each folder of content, with the language of the texts in it unless they say otherwise. */
  contentFolders: [folder: string, language?: string][];
  /** The languages whose addresses start with their code. */
  prefixedLanguages: string[];
  /** All the codes that a file's name may end in. */
  languages: string[];
  /** The name of a language's feed, if it is not one of ours. */
  feedName?: string;
  /** Those other than tags and categories. */
  taxonomies: string[];
  /** An address without its language. */
  addressOf(document: OldDocument, placement: Placement): string;
  /** Why the generator would not have published a text. */
  reasonToHide(document: OldDocument, placement: Placement): string | undefined;
  /** The address of a tag's page, below its taxonomy's. */
  slugOf(term: string): string;
}

interface Located extends Omit<Placement, 'sections'> {
  document: OldDocument;
  isIndex: boolean;
  prefix: string;
}

const OTHER_TEXT = /\.(?:org|adoc|asciidoc|rst|pandoc|pdc|mmark|rmd)$/i;
const POST_SECTION = /^(?:posts?|blog|articles?|news|notes?)$/i;

function locate(
  document: OldDocument,
  root: string,
  folderLanguage: string | undefined,
  generator: Generator,
): Located {
  const folders = posix
    .relative(`/${root}`, `/${document.from}`)
    .replace(/\.\w+$/, '')
    .split('/');
  const suffix = generator.languages.find((code) => folders.at(-1)?.toLowerCase().endsWith(`.${code}`));
  const file = (folders.pop() ?? '').slice(0, suffix ? -suffix.length - 1 : undefined);
  const stem = /^_?index$/i.test(file) ? (folders.pop() ?? '') : file;
  const language = suffix ?? folderLanguage;
  if (suffix && !document.slug) document.fields.id = stem;
  return {
    document,
    folders,
    stem,
    language,
    isIndex: file === '_index',
    prefix: language && generator.prefixedLanguages.includes(language) ? `${language}/` : '',
  };
}

/** Gives false for an index with no text of its own. */
function placeIndex(site: DraftSite, { document, folders, stem, prefix }: Located): boolean {
  const address = prefix + posix.join(...folders, stem, '/').replace(/^\.?\//, '');
  if (stem) site.redirects.push(['html', address, 'index-titles.html']);
  if (document.text.trim() === '') return false;
  document.list = 'pages';
  Object.assign(document.fields, stem ? { permalink: address } : { id: 'old-home', draft: true });
  site.note(
    document.from,
    stem
      ? 'this keeps its address as a page, but lists no posts'
      : "the home page's own text comes over as a draft page",
  );
  return true;
}

function placeText(
  site: DraftSite,
  { document, prefix, folders }: Located,
  placement: Placement,
  generator: Generator,
): void {
  const { fields, header = {} } = document;
  if (folders[0]) site.redirects.push(['html', `${prefix}${folders[0]}/`, 'index-titles.html']);
  fields.permalink ??= prefix + generator.addressOf(document, placement);
  if (generator.dialect === 'hugo' && Array.isArray(header.aliases)) {
    // Hugo's aliases are relative to the page's own address, unless they start with a slash.
    const base = posix.dirname(`/${fields.permalink}`);
    fields.redirectFrom = {
      html: header.aliases.map((alias) =>
        asFolder(posix.resolve(base, String(alias).replace(/^https?:\/\/[^/]*/, ''))),
      ),
    };
  }
  const terms = { ...header, ...lowerKeys(header.taxonomies) };
  for (const name of generator.taxonomies)
    if (terms[name]) fields.extra = { ...lowerKeys(fields.extra), [name]: terms[name] };
  for (const taxonomy of fields.draft ? [] : ['tags', 'categories']) {
    for (const tag of listOf(terms[taxonomy])) {
      site.redirects.push(
        ['html', `${prefix}${taxonomy}/`, 'tags.html'],
        ['html', `${prefix}${taxonomy}/${generator.slugOf(tag)}/`, { tag }],
      );
    }
  }
}

/** A section in which nothing is dated holds pages. So does the top folder, if there are sections of posts. */
function sortIntoLists(texts: Located[]): void {
  const dated = new Set(texts.filter(({ document }) => document.fields.date).map(({ folders }) => folders[0] ?? ''));
  const holdsPosts = (section = ''): boolean =>
    section !== '' && !/^pages?$/.test(section) && (dated.has(section) || POST_SECTION.test(section));
  const hasPostSections = texts.some(({ folders }) => holdsPosts(folders[0]));
  for (const { document, folders } of texts)
    document.list = holdsPosts(folders[0]) || (!hasPostSections && document.fields.date) ? 'posts' : 'pages';
}

function linkLanguages(site: DraftSite, all: Located[], { prefixedLanguages, feedName }: Generator): void {
  const originals = new Map<string, OldDocument>();
  for (const { document, folders, stem, prefix, language } of all.toSorted(
    (a, b) => a.prefix.length - b.prefix.length,
  )) {
    const key = String(document.header?.translationkey ?? [...folders, stem].join('/'));
    if (prefix) Object.assign(document.fields, { language, id: `${document.fields.id}-${language}` });
    document.original = prefix ? originals.get(key) : undefined;
    if (!originals.has(key)) originals.set(key, document);
  }
  if (prefixedLanguages.length > 0)
    site.settings.languages = Object.fromEntries(prefixedLanguages.map((code) => [code, {}]));
  for (const code of feedName ? prefixedLanguages : [])
    site.note(undefined, `the feed ${code}/${feedName} is now at ${code}/rss.xml`, 'Have your server redirect it.');
}

export function readSections(site: DraftSite, generator: Generator): void {
  const all: Located[] = [];
  for (const [root, language] of generator.contentFolders) {
    const own = generator.contentFolders.length > 1 ? `${language}/` : '';
    const files = filesBelow(site, root);
    const isText = (from: string): boolean =>
      isMarkdown(from) || (/\.html?$/i.test(from) && /^\s*(?:---|\+\+\+)/.test(site.peek(from)));
    const texts = files.filter(([from]) => isText(from)).map(([from, name]): [string, string] => [from, own + name]);
    const located = readDocuments(site, texts).map((document) => locate(document, root, language, generator));
    const indexes = new Map(
      located
        .filter(({ isIndex }) => isIndex)
        .map(({ folders, stem, document }) => [[...folders, stem].join('/'), document.header ?? {}]),
    );
    const kept = located.filter((one) => {
      const { folders, document } = one;
      const above = folders.map((name, depth) => ({
        name,
        header: indexes.get(folders.slice(0, depth + 1).join('/')) ?? (depth === 0 ? {} : undefined),
      }));
      const placement = { ...one, sections: above.flatMap(({ name, header }) => (header ? [{ name, header }] : [])) };
      holdBack(site, document, generator.reasonToHide(document, placement));
      if (!one.isIndex) placeText(site, one, placement, generator);
      return !one.isIndex || placeIndex(site, one);
    });
    for (const [from] of files)
      if (OTHER_TEXT.test(from)) site.setAside(from, 'this format needs a converter', 'See docs/importing.md.');
    const resources = files.filter(([from]) => !isText(from) && !OTHER_TEXT.test(from));
    copyResources(
      site,
      resources,
      kept.map(({ document }) => ({ ...document, name: document.name.slice(own.length) })),
      'static',
    );
    all.push(...kept);
  }
  sortIntoLists(all.filter(({ isIndex }) => !isIndex));
  linkLanguages(site, all, generator);
  const documents = all.map(({ document }) => document);
  convertTags(site, documents, generator.dialect);
  site.entries.push(...documents);
  const used = generator.taxonomies.filter((name) => documents.some(({ fields }) => lowerKeys(fields.extra)[name]));
  if (used.length > 0) site.settings.collections = Object.fromEntries(used.map((name) => [name, { groupBy: name }]));
  for (const [from, name] of filesBelow(site, 'static')) site.copy(from, `static/${name}`);
}
