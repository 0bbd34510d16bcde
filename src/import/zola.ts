import { requirePackage } from '../base/package.ts';
import { withoutDatePrefix } from '../load/entry-fields.ts';
import { lowerKeys, nameOf, noteThemeFolders, readSettings } from './documents.ts';
import type { DraftSite, Importer } from './draft-site.ts';
import { readSections } from './sections.ts';

function slugify(text: string, mode: unknown): string {
  if (mode === 'off') return text;
  if (mode === 'safe') return text.replace(/[<>:"/\\|?*]/g, '').replace(/[ .]+$/, '');
  const { default: toAscii } = requirePackage<{ default(text: string): string }>('any-ascii');
  // Each Chinese character becomes a word of its own.
  return toAscii(text.replace(/\p{sc=Han}/gu, '$& '))
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');
}

function read(site: DraftSite): void {
  const config = readSettings(site, 'zola', 'config') ?? {};
  const [modes, languages] = [lowerKeys(config.slugify), Object.keys(lowerKeys(config.languages))];
  const feedNames = [config.feed_filenames ?? config.feed_filename ?? []]
    .flat()
    .map(String)
    .filter((name) => !/^(?:atom|rss)\.xml$/.test(name));
  Object.assign(site.settings, {
    title: config.title,
    description: config.description,
    author: nameOf(config.author ?? lowerKeys(config.extra).author),
    url: config.base_url,
    language: config.default_language,
    feeds:
      feedNames.length > 0
        ? {
            copies: {
              html: Object.fromEntries(feedNames.map((name) => [name, name.includes('rss') ? 'rss' : 'atom'])),
            },
          }
        : undefined,
  });
  readSections(site, {
    dialect: 'zola',
    contentFolders: [['content']],
    languages,
    prefixedLanguages: languages.filter((code) => code !== (config.default_language ?? 'en')),
    addressOf: ({ slug }, { folders, stem }) =>
      [...folders, slugify(slug ?? (modes.paths_keep_dates ? stem : withoutDatePrefix(stem)), modes.paths), ''].join(
        '/',
      ),
    taxonomies: [config.taxonomies ?? []]
      .flat()
      .map((one) => String(nameOf(one)))
      .filter((name) => !['tags', 'categories'].includes(name)),
    reasonToHide: ({ header }, { sections }) =>
      header?.render === false
        ? 'Zola made no page of it'
        : sections.some((one) => one.header.draft === true)
          ? 'its section is a draft'
          : undefined,
    slugOf: (term) => slugify(term, modes.taxonomies),
  });
  for (const { from, fields } of site.entries) {
    const isSpelledByUs = /[^\0-\u024f]/.test(from) && !/[^\0-\x7f]/.test(String(fields.permalink));
    if (isSpelledByUs)
      site.note(
        from,
        `its old address is taken to be ${fields.permalink}`,
        'Compare it: Zola may spell that script another way.',
      );
  }
  noteThemeFolders(site, ['templates', 'themes', 'sass']);
}

export const zola: Importer = {
  kind: 'Zola site',
  recognises: (site) => 'base_url' in (readSettings(site, 'zola', 'config') ?? {}),
  read,
};
