// Hugo and Zola both keep their texts in sections of a content folder, beside their pictures.
import { posix } from 'node:path';
import { asFolder, listOf } from '../metadata/entry-fields.ts';
import { copyResources, filesBelow, isMarkdown, lowerKeys, type OldDocument, readDocuments } from './documents.ts';
import type { DraftSite } from './draft-site.ts';
import { convertTags, type Dialect } from './shortcodes.ts';

export interface Placement {
  /** The folders above it, a bundle's own left out. */
  folders: string[];
  /** Its file's name, or its bundle's. */
  stem: string;
}

export interface Generator {
  dialect: Dialect;
  /** Each folder of content, with the language of the texts in it unless they say otherwise. */
  contentFolders: [folder: string, language?: string][];
  /** The languages whose addresses start with their code. */
  prefixedLanguages: string[];
  /** All the codes that a file's name may end in. */
  languages: string[];
  /** An address without its language. */
  addressOf(document: OldDocument, placement: Placement): string;
  /** The address of a tag's page, below its taxonomy's. */
  slugOf(term: string): string;
}

const OTHER_TEXT = /\.(?:org|adoc|asciidoc|rst|pandoc|pdc|mmark|rmd)$/i;

function place(
  site: DraftSite,
  document: OldDocument,
  generator: Generator,
  folderLanguage: string | undefined,
  root: string,
): boolean {
  const { fields, from, header = {} } = document;
  const parts = posix
    .relative(`/${root}`, `/${from}`)
    .replace(/\.\w+$/, '')
    .split('/');
  const suffix = generator.languages.find((code) => parts.at(-1)?.toLowerCase().endsWith(`.${code.toLowerCase()}`));
  const file = (parts.pop() ?? '').slice(0, suffix ? -suffix.length - 1 : undefined);
  const stem = /^_?index$/i.test(file) ? (parts.pop() ?? '') : file;
  const language = suffix ?? folderLanguage;
  const prefix = language && generator.prefixedLanguages.includes(language) ? `${language.toLowerCase()}/` : '';
  if (file === '_index') {
    const address = prefix + posix.join(...parts, stem, '/').replace(/^\.?\//, '');
    if (stem) site.redirects.push(['html', address, 'index-titles.html']);
    if (document.text.trim() === '') return false;
    Object.assign(fields, stem ? { permalink: address } : { id: 'old-home', draft: true });
    if (!stem) site.note(from, "the home page's own text comes over as a draft page");
    document.list = 'pages';
  } else {
    if (parts[0]) site.redirects.push(['html', `${prefix}${parts[0]}/`, 'index-titles.html']);
    fields.permalink ??= prefix + generator.addressOf(document, { folders: parts, stem });
    if (generator.dialect === 'hugo' && Array.isArray(header.aliases)) {
      // Hugo's aliases are relative to the page's own folder, unless they start with a slash.
      fields.redirectFrom = {
        html: header.aliases.map((alias) =>
          asFolder(posix.resolve('/', prefix, ...parts, String(alias).replace(/^https?:\/\/[^/]*/, ''))),
        ),
      };
    }
    if (parts.length === 0 || /^pages?$/.test(parts[0] ?? '')) document.list = 'pages';
    if (suffix && !document.slug) fields.id = stem;
  }
  if (prefix) Object.assign(fields, { language, id: `${fields.id}-${language}` });
  const taxonomies = { tags: header.tags, categories: header.categories, ...lowerKeys(header.taxonomies) };
  for (const [taxonomy, terms] of Object.entries(taxonomies)) {
    for (const tag of fields.draft ? [] : listOf(terms)) {
      site.redirects.push(
        ['html', `${prefix}${taxonomy}/`, 'tags.html'],
        ['html', `${prefix}${taxonomy}/${generator.slugOf(tag)}/`, { tag }],
      );
    }
  }
  return true;
}

export function readSections(site: DraftSite, generator: Generator): void {
  const all: OldDocument[] = [];
  for (const [root, language] of generator.contentFolders) {
    const own = generator.contentFolders.length > 1 ? `${language}/` : '';
    const files = filesBelow(site, root);
    const isText = (from: string): boolean =>
      isMarkdown(from) || (/\.html?$/i.test(from) && /^\s*(?:---|\+\+\+)/.test(site.peek(from)));
    const texts = files.filter(([from]) => isText(from)).map(([from, name]): [string, string] => [from, own + name]);
    const documents = readDocuments(site, texts).filter((document) => place(site, document, generator, language, root));
    for (const [from] of files)
      if (OTHER_TEXT.test(from)) site.setAside(from, 'this format needs a converter', 'See docs/importing.md.');
    const resources = files.filter(([from]) => !isText(from) && !OTHER_TEXT.test(from));
    copyResources(
      site,
      resources,
      documents.map((document) => ({ ...document, name: document.name.slice(own.length) })),
      'static',
    );
    all.push(...documents);
  }
  // In a site with no sections, the dated texts at the top are the posts.
  if (all.every(({ list }) => list === 'pages'))
    for (const document of all) if (document.fields.date) document.list = 'posts';
  convertTags(site, all, generator.dialect);
  site.entries.push(...all);
  for (const [from, name] of filesBelow(site, 'static')) site.copy(from, `static/${name}`);
}
