import { withoutDatePrefix } from '../../../load/entry-fields.ts';
import {
  asciiSlug,
  asList,
  lowerKeys,
  matcherFor,
  nameOf,
  noteThemeFolders,
  readSettings,
} from '../../reading/documents.ts';
import type { DraftSite, Importer } from '../../reading/draft-site.ts';
import { readSections } from './sections.ts';

function slugify(text: string, mode: unknown): string {
  if (mode === 'off') return text;
  if (mode === 'safe') return text.replace(/[<>:"/\\|?*]/g, '').replace(/[ .]+$/, '');
  return asciiSlug(text);
}

function read(site: DraftSite): void {
  const config = readSettings(site, 'zola', 'config') ?? {};
  const [modes, languages] = [lowerKeys(config.slugify), Object.keys(lowerKeys(config.languages))];
  const feedNames = [config.feed_filenames ?? config.feed_filename ?? (config.generate_rss ? 'rss.xml' : 'atom.xml')]
    .flat()
    .map(String);
  const taxonomies = asList(config.taxonomies).map(lowerKeys);
  const markdown = { ...config, ...lowerKeys(config.markdown) };
  Object.assign(site.settings, {
    title: config.title,
    description: config.description,
    author: nameOf(config.author ?? lowerKeys(config.extra).author),
    url: config.base_url,
    language: config.default_language,
    markdown: {
      highlight: markdown.highlight_code ?? markdown.highlighting,
      smartPunctuation: markdown.smart_punctuation,
      emoji: markdown.render_emoji,
    },
  });
  for (const folder of ['content', 'static']) {
    const isIgnored = matcherFor(config[`ignored_${folder}`]);
    site.leaveOut((from) => from.startsWith(`${folder}/`) && isIgnored(from.slice(folder.length + 1)));
  }
  readSections(site, {
    dialect: 'zola',
    contentFolders: [['content']],
    languages,
    prefixedLanguages: languages.filter((code) => code !== (config.default_language ?? 'en')),
    listAt(kind, header) {
      const own = typeof kind === 'string' ? header : taxonomies.find(({ name }) => name === kind.taxonomy);
      const hasFeed = kind === 'home' || own?.feed || own?.rss || own?.generate_feed || own?.generate_feeds;
      return {
        feeds: hasFeed ? feedNames : [],
        perPage: Number(own?.paginate_by ?? 0),
        pagePath: String(own?.paginate_path ?? 'page'),
      };
    },
    addressOf: ({ slug }, { folders, stem }) =>
      [...folders, slugify(slug ?? (modes.paths_keep_dates ? stem : withoutDatePrefix(stem)), modes.paths), ''].join(
        '/',
      ),
    taxonomies: [config.taxonomies ?? []]
      .flat()
      .map((one) => String(nameOf(one)))
      .filter((name) => !['tags', 'categories'].includes(name)),
    reasonToHide({ header }, { sections }) {
      if (header?.render === false) return 'Zola made no page of it';
      if (header?.hidden === true) return 'it was hidden from the lists';
      return sections.some((one) => one.header.draft === true) ? 'its section is a draft' : undefined;
    },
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
