// Hugo and Zola both keep their texts in sections of a content folder, beside their pictures.

import { posix } from 'node:path';
import type { Content } from '../../../base/files/operations.ts';
import { memoize } from '../../../base/memoize.ts';
import { isWebPicture } from '../../../base/text/media-types.ts';
import { encodePath, foldersAbove, isHidden } from '../../../base/text/urls.ts';
import { asFolder, type Fields } from '../../../load/entry-fields.ts';
import { convertTags } from '../../reading/convert-tags.ts';
import {
  asList,
  copyResources,
  filesBelow,
  holdBack,
  isMarkdown,
  lowerKeys,
  type OldDocument,
  readDocuments,
} from '../../reading/documents.ts';
import { ARCHIVE, type DraftSite } from '../../reading/draft-site.ts';
import type { Generator, Located, Placement } from './generator.ts';
import { keepLists } from './section-lists.ts';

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
  if (stem) site.redirects.push(['html', address, ARCHIVE]);
  if (document.fields.draft !== true)
    for (const alias of asList(document.header?.aliases))
      site.redirects.push([
        'html',
        asFolder(posix.resolve('/', String(alias))).replace(/^\//, ''),
        `/${encodePath(address)}`,
      ]);
  document.fields.redirectFrom = undefined;
  if (document.text.trim() === '') return false;
  document.list = 'pages';
  Object.assign(
    document.fields,
    stem
      ? { permalink: address }
      : { id: 'index', permalink: undefined, draft: prefix !== '' || document.fields.draft },
  );
  if (stem) site.note(document.from, 'this keeps its address as a page, but lists no posts');
  return true;
}

function placeText({ document, prefix }: Located, placement: Placement, generator: Generator): void {
  const { fields, header = {} } = document;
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
}

/** A section in which nothing is dated holds pages. So does the top folder, if there are sections of posts. */
function sortIntoLists(texts: Located[], { dialect }: Generator): void {
  const dated = new Set(texts.filter(({ document }) => document.fields.date).map(({ folders }) => folders[0] ?? ''));
  const holdsPosts = (section = ''): boolean =>
    section !== '' && !/^pages?$/.test(section) && (dated.has(section) || POST_SECTION.test(section));
  const hasPostSections = texts.some(({ folders }) => holdsPosts(folders[0]));
  for (const { document, folders } of texts) {
    const { fields } = document;
    document.list = holdsPosts(folders[0]) || (!hasPostSections && fields.date) ? 'posts' : 'pages';
    // Zola has no other kind of text, so one without a date is a page wherever it is.
    if (dialect === 'zola' && document.list === 'posts' && !fields.date && !fields.draft) {
      document.list = 'pages';
      fields.menu = false;
    }
  }
}

/** A translation in a folder of its own used the pictures of its original's bundle. */
function sharePictures(site: DraftSite, documents: OldDocument[]): void {
  const byFolder = new Map<string, [string, Content][]>();
  for (const [name, content] of site.files)
    if (isWebPicture(name)) memoize(byFolder, posix.dirname(name), () => []).push([posix.basename(name), content]);
  for (const { name, text, original } of documents) {
    for (const [file, content] of (original && byFolder.get(posix.dirname(`data/${original.name}`))) || []) {
      const beside = posix.join('data', posix.dirname(name), file);
      if (text.includes(file) && !site.files.has(beside)) site.files.set(beside, content);
    }
  }
}

function linkLanguages(site: DraftSite, all: Located[], { prefixedLanguages }: Generator): void {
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
}

export function readSections(site: DraftSite, generator: Generator): void {
  const all: Located[] = [];
  const headers = new Map<string, Fields>();
  for (const [root, language] of generator.contentFolders) {
    const own = generator.contentFolders.length > 1 ? `${language}/` : '';
    const inner = generator.contentFolders.flatMap(([other]) => (other.startsWith(`${root}/`) ? `${other}/` : []));
    const files = filesBelow(site, root).filter(
      ([from, name]) => !isHidden(name) && !inner.some((folder) => from.startsWith(folder)),
    );
    const isText = (from: string): boolean =>
      isMarkdown(from) || (/\.html?$/i.test(from) && /^\s*(?:---|\+\+\+)/.test(site.peek(from)));
    const texts = files.filter(([from]) => isText(from)).map(([from, name]): [string, string] => [from, own + name]);
    const located = readDocuments(site, texts).map((document) => locate(document, root, language, generator));
    const indexes = new Map(
      located
        .filter(({ isIndex }) => isIndex)
        .map(({ folders, stem, document }) => [[...folders, stem].join('/'), document.header ?? {}]),
    );
    const bundles = new Set(
      texts.flatMap(([from]) => /^(.*)\/index\.[^/]*$/.exec(from)?.[1] ?? []).filter((folder) => folder !== root),
    );
    const closedBundles = files.filter(([from]) => OTHER_TEXT.test(from)).map(([, name]) => name);
    const kept = located.filter((one) => {
      const { folders, document } = one;
      const above = folders.map((name, depth) => ({
        name,
        header: indexes.get(folders.slice(0, depth + 1).join('/')) ?? (depth === 0 ? {} : undefined),
      }));
      const sections = above.flatMap(({ name, header }) => (header ? [{ name, header }] : []));
      const placement = { ...one, sections: [{ name: '', header: indexes.get('') ?? {} }, ...sections] };
      if (
        generator.dialect === 'hugo' &&
        foldersAbove(document.from).some((folder) => bundles.has(folder)) &&
        !/\/index\.[^/]*$/.test(document.from)
      )
        holdBack(site, document, "it was only a part of another text's bundle");
      const reason = generator.reasonToHide(document, placement);
      // An index with no text does not come over, so there is nothing to say of it.
      if (reason && one.isIndex && document.text.trim() === '') document.fields.draft = true;
      holdBack(site, document, reason);
      if (generator.keepsFilesBack?.(document, placement)) closedBundles.push(document.name.slice(own.length));
      if (!one.isIndex) placeText(one, placement, generator);
      return !one.isIndex || placeIndex(site, one);
    });
    for (const [from] of files)
      if (OTHER_TEXT.test(from)) site.setAside(from, 'this format needs a converter', 'See docs/importing.md.');
    const resources = files.filter(([from]) => !isText(from) && !OTHER_TEXT.test(from));
    const owners = located.map(({ document: { name, fields } }) => ({ name: name.slice(own.length), fields }));
    const open = owners.filter(({ name }) => !closedBundles.includes(name));
    copyResources(
      site,
      resources,
      [...open, ...closedBundles.map((name) => ({ name, fields: { draft: true } }))],
      'static',
      `data/${own}`,
    );
    all.push(...kept);
    for (const [folder, header] of indexes) headers.set(folder, header);
  }
  sortIntoLists(
    all.filter(({ isIndex }) => !isIndex),
    generator,
  );
  linkLanguages(site, all, generator);
  keepLists(site, all, headers, generator);
  const documents = all.map(({ document }) => document);
  convertTags(site, documents, generator.dialect);
  sharePictures(site, documents);
  site.entries.push(...documents);
  const used = generator.taxonomies.filter((name) => documents.some(({ fields }) => lowerKeys(fields.extra)[name]));
  if (used.length > 0) site.settings.collections = Object.fromEntries(used.map((name) => [name, { groupBy: name }]));
  for (const folder of generator.staticFolders ?? ['static'])
    for (const [from, name] of filesBelow(site, folder)) site.copy(from, `static/${name}`);
}
