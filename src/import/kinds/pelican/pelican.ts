import { posix } from 'node:path';
import { oneOf, pattern } from '../../../base/text/patterns.ts';
import { encodePath, encodeUrl, foldersAbove, isHidden, withoutExtension } from '../../../base/text/urls.ts';
import { type Fields, stemOf } from '../../../load/entry-fields.ts';
import { MONTHS } from '../../../site/config/dates.ts';
import { convertTags } from '../../reading/convert-tags.ts';
import {
  asciiSlug,
  countedTerms,
  dayParts,
  filesBelow,
  holdBack,
  isInFuture,
  isMarkdown,
  lowerKeys,
  matcherFor,
  type OldDocument,
  readDocuments,
} from '../../reading/documents.ts';
import { ARCHIVE, type DraftSite, type Importer } from '../../reading/draft-site.ts';
import { withoutPythonMarks } from '../../reading/markdown-extras.ts';
import { readPythonSettings } from './python-settings.ts';

const DEFAULTS: Fields = {
  PATH: 'content',
  PAGE_PATHS: ['pages'],
  ARTICLE_PATHS: ['*'],
  STATIC_PATHS: ['images'],
  DEFAULT_CATEGORY: 'misc',
  DEFAULT_LANG: 'en',
  ARTICLE_SAVE_AS: '{slug}.html',
  ARTICLE_LANG_SAVE_AS: '{slug}-{lang}.html',
  PAGE_SAVE_AS: 'pages/{slug}.html',
  PAGE_LANG_SAVE_AS: 'pages/{slug}-{lang}.html',
  TAG_SAVE_AS: 'tag/{slug}.html',
  CATEGORY_SAVE_AS: 'category/{slug}.html',
  AUTHOR_SAVE_AS: 'author/{slug}.html',
  ARCHIVES_SAVE_AS: 'archives.html',
  AUTHORS_SAVE_AS: 'authors.html',
  CATEGORIES_SAVE_AS: 'categories.html',
  FEED_ALL_ATOM: 'feeds/all.atom.xml',
  CATEGORY_FEED_ATOM: 'feeds/{slug}.atom.xml',
  AUTHOR_FEED_ATOM: 'feeds/{slug}.atom.xml',
  AUTHOR_FEED_RSS: 'feeds/{slug}.rss.xml',
  TRANSLATION_FEED_ATOM: 'feeds/all-{lang}.atom.xml',
};

const slugOf = (text: string): string => asciiSlug(text.replace(/[^\p{L}\p{N}\s-]/gu, ''));
const termsIn = (value: unknown): string[] =>
  [value ?? []]
    .flat()
    .flatMap((one) => String(one).split(/[,;]/))
    .map((one) => one.trim())
    .filter(Boolean);

function configOf(site: DraftSite): Fields {
  return ['pelicanconf.py', 'publishconf.py'].reduce((known, name) => {
    const { values, unread } = readPythonSettings(site.old.has(name) ? site.read(name) : '', known);
    for (const key of unread)
      site.note(
        name,
        `the setting "${key}" is computed, so it was not read`,
        'If it shapes addresses or holds texts back, import again with --built.',
      );
    // It is the usual way to make every text a draft until it says otherwise.
    const mayMakeDrafts = unread.includes('DEFAULT_METADATA') && /draft|hidden/.test(site.read(name));
    return mayMakeDrafts ? { ...values, DEFAULT_METADATA: { status: 'draft' } } : values;
  }, DEFAULTS);
}

function expandPattern(pattern: unknown, values: Fields, date?: unknown): string {
  const [Y = '', m = '', d = ''] = dayParts(date, undefined);
  const B = MONTHS[Number(m) - 1] ?? '';
  const parts: Fields = { Y, m, d, B, b: B.slice(0, 3), y: Y.slice(2), '-m': Number(m), '-d': Number(d) };
  return String(pattern)
    .replace(
      /\{(\w+)(?::([^}]*))?\}|%s/g,
      (_, key = 'slug', format?: string) =>
        format?.replace(/%(-?\w)/g, (__, code: string) => String(parts[code])) ?? String(values[key]),
    )
    .replace(/^\//, '');
}

function categoryOf({ header, name }: OldDocument, config: Fields): string {
  const folder = config.USE_FOLDER_AS_CATEGORY !== false && name.split('/').at(-2);
  return String(header?.category ?? (folder || config.DEFAULT_CATEGORY));
}

/** What the settings say of a text by its folder, its path or its name. */
function metadataByPath({ from }: OldDocument, config: Fields): Fields {
  const groupsIn = (text: string, pattern: unknown): Fields => {
    try {
      return { ...new RegExp(`^(?:${String(pattern ?? '').replaceAll('(?P<', '(?<')})`).exec(text)?.groups };
    } catch {
      return {};
    }
  };
  const extra = lowerKeys(config.EXTRA_PATH_METADATA);
  const layers = [
    ...[...foldersAbove(from), from].map((path) =>
      lowerKeys(extra[path.toLowerCase()] ?? extra[`${path.toLowerCase()}/`]),
    ),
    groupsIn(stemOf(from), config.FILENAME_METADATA),
    groupsIn(from, config.PATH_METADATA),
  ];
  return Object.fromEntries(layers.flatMap(Object.entries).filter(([, value]) => value !== undefined));
}

function place(site: DraftSite, document: OldDocument, config: Fields, hasCategories: boolean): void {
  const { fields, list, name } = document;
  const header = { ...lowerKeys(config.DEFAULT_METADATA), ...metadataByPath(document, config), ...document.header };
  const status = String(header.status ?? 'published').toLowerCase();
  if (status !== 'published') holdBack(site, document, `its status was "${status}"`);
  if (!header.title) holdBack(site, document, 'Pelican passes over a text with no title');
  if (config.WITH_FUTURE_DATES === false && isInFuture(fields.date))
    holdBack(site, document, 'its date is still to come');
  const slug = String(
    header.slug ?? slugOf(config.SLUGIFY_SOURCE === 'basename' ? stemOf(name) : String(fields.title)),
  );
  const [lang, category] = [header.lang ?? config.DEFAULT_LANG, categoryOf(document, config)];
  const values = {
    ...header,
    slug,
    lang,
    category: slugOf(category),
    author: slugOf(String(header.author ?? config.AUTHOR)),
  };
  const kind = (list === 'posts' ? 'ARTICLE' : 'PAGE') + (lang === config.DEFAULT_LANG ? '' : '_LANG');
  const permalink = expandPattern(header.save_as ?? config[`${kind}_SAVE_AS`], values, fields.date);
  const link = new URL(
    expandPattern(header.url ?? config[`${kind}_URL`] ?? permalink, values, fields.date),
    `${config.SITEURL || 'https://example.org'}/`,
  );
  const tags = [...termsIn(header.tags), ...(hasCategories && list === 'posts' ? [category] : [])];
  const feedId = `tag:${link.hostname},${dayParts(fields.date, undefined).join('-')}:${encodeUrl(link.pathname)}`;
  Object.assign(fields, { id: slug, permalink, feedId, tags: tags.length > 0 ? tags : undefined });
}

// As in {static}/images/pot.png, or the older |filename|tea.md.
const LINK = pattern('g')`[{|](${oneOf('static attach filename tag category index')})[}|]([^\s)"'#>]*)`;

/** `{static}`, `{attach}` and `{filename}` name a file from the content folder, or from the text's own. */
function withPlainLinks(site: DraftSite, { text, name, fields }: OldDocument, config: Fields): string {
  return text.replace(LINK, (_, kind: string, link: string) => {
    if (kind === 'index') return '/';
    if (kind === 'tag' || kind === 'category')
      return `/${expandPattern(config[`${kind.toUpperCase()}_SAVE_AS`], { slug: slugOf(link) })}`;
    const file = posix.resolve(`/${posix.dirname(name)}`, link.replaceAll('%20', ' ')).slice(1);
    if (isMarkdown(file)) return encodePath(`/${withoutExtension(file)}.md`);
    const near = posix.relative(`/${posix.dirname(name)}`, `/${file}`);
    const address =
      kind === 'attach'
        ? posix.join(posix.dirname(String(fields.permalink)), near.startsWith('..') ? posix.basename(file) : near)
        : file;
    if (!site.old.has(file) || file.endsWith('.rst')) return encodePath(`/${file}`);
    site.copy(file, fields.draft === true ? `data/${file}` : `static/${address}`);
    return encodePath(`/${fields.draft === true ? file : address}`);
  });
}

function keepLists(site: DraftSite, documents: OldDocument[], config: Fields, hasCategories: boolean): void {
  const keepFeeds = (prefix: string, values: Fields, holds: object = {}): void => {
    for (const format of ['atom', 'rss'] as const) {
      const pattern = config[`${prefix}_${format.toUpperCase()}`];
      if (pattern) site.feeds.set(expandPattern(pattern, values), { format, ...holds });
    }
  };
  const keepList = (path: string, count: number, to: string | { tag: string }): void => {
    site.redirects.push(['html', path, to], ['html', path, ARCHIVE]);
    site.redirectPages(
      count,
      Number(config.DEFAULT_PAGINATION ?? 0),
      (page) => path.replace(/\.html$/, `${page}$&`),
      ARCHIVE,
    );
  };
  const kinds: Record<string, (document: OldDocument) => string[]> = {
    AUTHOR: ({ header }) => termsIn(header?.authors ?? header?.author ?? config.AUTHOR),
    CATEGORY: (document) => [categoryOf(document, config)],
    TAG: ({ header }) => termsIn(header?.tags),
  };
  for (const [kind, termsOf] of Object.entries(kinds)) {
    for (const [tag, count] of countedTerms(documents, termsOf)) {
      if (config[`${kind}_SAVE_AS`])
        keepList(expandPattern(config[`${kind}_SAVE_AS`], { slug: slugOf(tag) }), count, { tag });
      const isTag = kind === 'TAG' || (kind === 'CATEGORY' && hasCategories);
      keepFeeds(`${kind}_FEED`, { slug: slugOf(tag) }, isTag ? { tag } : {});
    }
  }
  for (const prefix of ['FEED', 'FEED_ALL']) keepFeeds(prefix, {});
  for (const lang of countedTerms(documents, ({ header }) => [String(header?.lang ?? config.DEFAULT_LANG)]).keys())
    keepFeeds('TRANSLATION_FEED', { lang }, { language: lang });
  for (const period of ['YEAR', 'MONTH', 'DAY'].map((name) => config[`${name}_ARCHIVE_SAVE_AS`]).filter(Boolean))
    for (const { fields } of site.publishedPosts)
      site.redirects.push(['html', expandPattern(period, {}, fields.date), ARCHIVE]);
  keepList('index.html', site.publishedPosts.length, ARCHIVE);
  for (const key of ['ARCHIVES', 'AUTHORS', 'CATEGORIES'])
    if (config[`${key}_SAVE_AS`]) keepList(String(config[`${key}_SAVE_AS`]), 0, ARCHIVE);
}

function read(site: DraftSite): void {
  const config = configOf(site);
  const {
    SITENAME: title,
    SITESUBTITLE: description,
    AUTHOR: author,
    SITEURL: url,
    DEFAULT_LANG: language,
    TIMEZONE: timeZone,
  } = config;
  Object.assign(site.settings, { title, description, author, url: url || undefined, language, timeZone });
  const code = site.read('pelicanconf.py').replace(/^\s*#.*/gm, '');
  site.settings.markdown = { highlight: true, smartPunctuation: config.TYPOGRIFY || code.includes('smarty') };
  const hasTags =
    code.includes('liquid_tags') ||
    /liquid.tags/.test(site.old.has('requirements.txt') ? site.read('requirements.txt') : '');
  site.narrowTo(String(config.PATH));
  const isPage = matcherFor(config.PAGE_PATHS);
  const isStatic = matcherFor(config.STATIC_PATHS);
  const isExcludedFile = matcherFor(config.STATIC_EXCLUDES);
  const isIgnored = matcherFor(config.IGNORE_FILES);
  const isArticle = matcherFor([config.ARTICLE_PATHS].flat().map((path) => path || '*'));
  const isExcluded = matcherFor(
    [config.ARTICLE_EXCLUDES ?? [], config.PAGE_EXCLUDES ?? [], config.OUTPUT_PATH ?? 'output'].flat(),
  );
  const texts: [string, string][] = [];
  for (const [name] of filesBelow(site, '').filter(([one]) => !one.split('/').some(isIgnored))) {
    const isContent = (isPage(name) || isArticle(name)) && !isExcluded(name) && !isHidden(name);
    if (isContent && isMarkdown(name)) texts.push([name, name]);
    else if (isStatic(name) && !isExcludedFile(name))
      site.copy(name, `static/${lowerKeys(lowerKeys(config.EXTRA_PATH_METADATA)[name.toLowerCase()]).path ?? name}`);
    else if (isContent && /\.(?:rst|adoc|ipynb|html?)$/.test(name))
      site.setAside(name, 'only Markdown is imported from Pelican', 'See docs/importing.md.');
  }
  const documents = readDocuments(site, texts);
  // The default category is worth a tag only beside others.
  const hasCategories = documents.some(
    (one) => !isPage(one.from) && categoryOf(one, config) !== config.DEFAULT_CATEGORY,
  );
  for (const document of documents) {
    document.list = isPage(document.from) ? 'pages' : 'posts';
    place(site, document, config, hasCategories);
    document.text = withoutPythonMarks(withPlainLinks(site, document, config));
  }
  if (hasTags) convertTags(site, documents, 'pelican');
  site.entries.push(...documents);
  keepLists(site, documents, config, hasCategories);
}

export const pelican: Importer = { kind: 'Pelican site', recognises: ({ old }) => old.has('pelicanconf.py'), read };
