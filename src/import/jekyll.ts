import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { withoutExtension } from '../base/text/urls.ts';
import { decodeEntities } from '../document/html/parser.ts';
import { type Fields, listOf, stemOf, withoutDatePrefix } from '../load/entry-fields.ts';
import {
  dayParts,
  filesBelow,
  holdBack,
  isInFuture,
  isMarkdown,
  lowerKeys,
  nameOf,
  noteThemeFolders,
  type OldDocument,
  readDocuments,
  readSettings,
} from './documents.ts';
import type { DraftSite, Importer } from './draft-site.ts';
import { withoutKramdown } from './markdown-extras.ts';
import { convertTags } from './shortcodes.ts';

const STYLES: Record<string, string> = {
  date: '/:categories/:year/:month/:day/:title:output_ext',
  pretty: '/:categories/:year/:month/:day/:title/',
  ordinal: '/:categories/:year/:y_day/:title:output_ext',
  none: '/:categories/:title:output_ext',
};
const POST_FOLDER = /(?:^|\/)_(?:posts|drafts)\//;
const NOT_PUBLISHED = /(?:^|\/)[_.#]|^(?:Gemfile|Rakefile|vendor\/|package(?:-lock)?\.json$|README\.md$)/;

const collectionOf = (from: string): string | undefined =>
  POST_FOLDER.test(from) ? 'posts' : /^_([^/]+)\//.exec(from)?.[1];

function filledPattern(
  { from, name, header = {}, fields, slug }: OldDocument,
  pattern: string,
  timeZone: unknown,
): string {
  const [year = '', month = '', day = ''] = dayParts(fields.date, timeZone);
  const folders = from.slice(0, Math.max(0, from.search(POST_FOLDER))).split('/');
  const categories = [
    ...folders,
    ...(header.category ? [header.category].flat().map(String) : listOf(header.categories)),
  ];
  const title = (slug ?? withoutDatePrefix(stemOf(name)))
    .replace(/[^\p{L}\p{M}\p{N}._~!$&'()+,;=@]+/gu, '-')
    .replace(/^-|-$/g, '');
  const dayOfYear = (Date.parse(`${year}-${month}-${day}`) - Date.parse(`${year}-01-01`)) / 86_400_000 + 1;
  const values: Record<string, string> = {
    categories: [...new Set(categories.map((one) => one.toLowerCase()))].join('/'),
    year,
    month,
    day,
    title,
    short_year: year.slice(2),
    i_month: String(Number(month)),
    i_day: String(Number(day)),
    y_day: String(dayOfYear).padStart(3, '0'),
    slug: title.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, '-'),
    output_ext: '.html',
    collection: collectionOf(from) ?? '',
    name: title.toLowerCase(),
    path: withoutExtension(name.slice(name.indexOf('/') + 1)),
    basename: stemOf(name),
  };
  return pattern.replace(/:([a-z_]+)/g, (token, key: string) => values[key] ?? token);
}

/** Jekyll writes `/tea` as tea.html, which its hosts serve under both names. */
const asFile = (address: string): string =>
  posix
    .join('/', address)
    .slice(1)
    .replace(/(?<!\/|\.[a-z]{3,4}|^)$/, '.html');

function opensWithFrontMatter(site: DraftSite, name: string): boolean {
  return /\.(?:md|markdown|html?|xml|json|txt|s?css|sass|js)$/i.test(name) && /^\s*---/.test(site.peek(name));
}

function isListing(site: DraftSite, name: string): boolean {
  return (
    /\.html?$/i.test(name) &&
    /\{%-?\s*for \w+ in (?:site|paginator)\./.test(readFileSync(site.old.get(name) ?? name, 'latin1'))
  );
}

/** What the site's `defaults` say of one text. */
function defaultsFor({ from }: OldDocument, config: Fields): Fields {
  const applying = [config.defaults ?? []]
    .flat()
    .map(lowerKeys)
    .filter(({ scope }) => {
      const { path = '', type } = lowerKeys(scope);
      return (
        `${from}/`.startsWith(String(path).replace(/(?<=.)\/?$/, '/')) &&
        (!type || type === (collectionOf(from) ?? 'pages'))
      );
    });
  return Object.assign({}, ...applying.map(({ values }) => lowerKeys(values))) as Fields;
}

function place(site: DraftSite, document: OldDocument, config: Fields, url: string | undefined): void {
  const { from, name, fields, header = {} } = document;
  const kind = collectionOf(from);
  const { published, permalink, redirect_to: elsewhere } = { ...defaultsFor(document, config), ...header };
  const collection = lowerKeys(lowerKeys(config.collections)[kind ?? '']);
  const [own, style] = [permalink ?? collection.permalink, String(config.permalink ?? 'date')];
  const pattern = STYLES[String(own ?? style)] ?? String(own ?? style);
  // Jekyll put titles into its pages as they were.
  fields.title = String(fields.title).replace(/&#?\w+;/g, (entity) => decodeEntities(entity));
  if (from.includes('_drafts/')) fields.draft = true;
  if (published === false) holdBack(site, document, 'the defaults keep it unpublished');
  if (kind && !['posts', 'pages'].includes(kind) && collection.output !== true)
    holdBack(site, document, 'Jekyll made no page of it');
  if (kind === 'posts') {
    if (!config.future && isInFuture(fields.date)) holdBack(site, document, 'its date is still to come');
    fields.permalink =
      from.includes('_drafts/') || !fields.date ? undefined : asFile(filledPattern(document, pattern, config.timezone));
    // jekyll-feed knows a post by the folder of its address and its slug.
    if (url && fields.permalink)
      fields.feedId = url + posix.join(posix.dirname(`/${fields.permalink}`).slice(1), String(fields.id));
  } else {
    const stem = withoutExtension(name);
    const usual = /(?:^|\/)index$/.test(stem)
      ? stem.replace(/index$/, '')
      : stem + (pattern.endsWith('/') ? '/' : '.html');
    document.list = 'pages';
    fields.permalink = asFile(own ? filledPattern(document, pattern, config.timezone) : usual);
  }
  const oldPaths = lowerKeys(fields.redirectFrom).html;
  if (Array.isArray(oldPaths)) fields.redirectFrom = { html: oldPaths.map(asFile) };
  if (typeof elsewhere === 'string' && !fields.draft) {
    site.redirects.push(['html', String(fields.permalink), elsewhere]);
    fields.permalink = undefined;
    holdBack(site, document, `its address leads on to ${elsewhere}`);
  }
}

function read(site: DraftSite): void {
  const config = readSettings(site, '_config') ?? {};
  const host = config.url || (site.old.has('CNAME') ? `https://${site.read('CNAME').trim()}` : undefined);
  const url = host && `${String(host).replace(/\/$/, '')}${posix.join('/', String(config.baseurl ?? ''), '/')}`;
  const { title = config.name, description, timezone: timeZone, lang: language = config.locale } = config;
  const feed = String(lowerKeys(config.feed).path ?? 'feed.xml').replace(/^\//, '');
  const feeds = ['atom.xml', 'rss.xml'].includes(feed) ? undefined : { copies: { html: { [feed]: 'atom' } } };
  Object.assign(site.settings, { title, description, author: nameOf(config.author), url, language, timeZone, feeds });

  const collections = Array.isArray(config.collections)
    ? config.collections
    : Object.keys(lowerKeys(config.collections));
  const excluded = [config.exclude ?? []].flat().map((name) => `${String(name).replace(/\/$/, '')}/`);
  const texts: [string, string][] = [];
  for (const [from] of filesBelow(site, '')) {
    const isText = isMarkdown(from) || /\.html?$/i.test(from);
    const isCollected =
      POST_FOLDER.test(from) || collections.some((name) => from.startsWith(`_${name}/`)) || from.startsWith('_pages/');
    if (isCollected && !isText) site.setAside(from, 'this is neither Markdown nor HTML');
    else if (isCollected) texts.push([from, from.replace(/(^|\/)_/, '$1')]);
    else if (
      (NOT_PUBLISHED.test(from) && !/^\.(?:well-known\/|htaccess)/.test(from)) ||
      excluded.some((name) => `${from}/`.startsWith(name))
    )
      continue;
    else if (!opensWithFrontMatter(site, from)) site.copy(from, `static/${from}`);
    else if (isText && !/^(?:index|404)\.\w+$/.test(from) && !isListing(site, from)) texts.push([from, from]);
    else site.setAside(from, 'this is a template, or a page that Triptych makes itself');
  }

  const documents = readDocuments(site, texts);
  for (const document of documents) {
    place(site, document, config, url ? String(url) : undefined);
    const { text, lostAttributes } = isMarkdown(document.name)
      ? withoutKramdown(document.text, document.fields)
      : { ...document, lostAttributes: false };
    document.text = text;
    if (lostAttributes) site.note(document.from, 'its {: ...} attributes were dropped');
  }
  convertTags(site, documents, 'liquid');
  site.entries.push(...documents);
  noteThemeFolders(site, ['_layouts', '_includes', '_sass', '_plugins', '_data']);
}

export const jekyll: Importer = {
  kind: 'Jekyll site',
  recognises: ({ old }) =>
    ['_config.yml', '_config.yaml', '_config.toml'].some((name) => old.has(name)) ||
    [...old.keys()].some((name) => name.startsWith('_posts/')),
  read,
};
