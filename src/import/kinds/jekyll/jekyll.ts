import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { anyOf } from '../../../base/text/patterns.ts';
import { encodePath, withoutExtension } from '../../../base/text/urls.ts';
import { decodeEntities } from '../../../document/html/parser.ts';
import { type Fields, listOf, stemOf, withoutDatePrefix } from '../../../load/entry-fields.ts';
import { convertTags } from '../../reading/convert-tags.ts';
import { dayOf } from '../../reading/dates.ts';
import {
  dayParts,
  filesBelow,
  holdBack,
  isInFuture,
  isMarkdown,
  lowerKeys,
  matcherFor,
  nameOf,
  noteThemeFolders,
  type OldDocument,
  readDocuments,
  readSettings,
} from '../../reading/documents.ts';
import { ARCHIVE, type DraftSite, type Importer } from '../../reading/draft-site.ts';
import { withoutKramdown } from '../../reading/markdown-extras.ts';
import { type FeedIdOf, readFeeds } from './jekyll-feeds.ts';

const STYLES: Record<string, string> = {
  date: '/:categories/:year/:month/:day/:title:output_ext',
  pretty: '/:categories/:year/:month/:day/:title/',
  ordinal: '/:categories/:year/:y_day/:title:output_ext',
  none: '/:categories/:title:output_ext',
};
const POST_FOLDER = /(?:^|\/)_(?:posts|drafts)\//;
const NOT_PUBLISHED = anyOf([
  /(?:^|\/)[_.#]/,
  /^(?:Gemfile|Rakefile|vendor\/)/,
  /^(?:package(?:-lock)?\.json|README\.md)$/,
]);

const collectionOf = (from: string): string | undefined =>
  POST_FOLDER.test(from) ? 'posts' : /^_([^/]+)\//.exec(from)?.[1];

function expandPermalink(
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
  return /\.(?:md|markdown|html?|xml|json|txt|s?css|sass|js)$/i.test(name) && /^\s*---\s*\n/.test(site.peek(name));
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
      return (path === '' || matcherFor(path)(from)) && (!type || type === (collectionOf(from) ?? 'pages'));
    });
  return Object.assign({}, ...applying.map(({ values }) => lowerKeys(values))) as Fields;
}

/** With no time zone, Jekyll took its machine's. We assume UTC, and add a redirect from the day as it was typed. */
function placePost(site: DraftSite, document: OldDocument, pattern: string, config: Fields, idOf: FeedIdOf): void {
  const { fields, slug, name } = document;
  const [url = '', asTyped = ''] = [config.timezone ?? 'UTC', config.timezone].map((zone) =>
    posix.join('/', expandPermalink(document, pattern, zone)),
  );
  fields.permalink = asFile(url);
  fields.feedId = idOf({ url, id: posix.join(posix.dirname(url), slug ?? withoutDatePrefix(stemOf(name))) });
  if (asTyped !== url) site.redirects.push(['html', asFile(asTyped), encodePath(asFile(url))]);
}

/** An empty page that only had a layout fill it. */
function redirectIfList(site: DraftSite, { list, text, header = {}, fields, name }: OldDocument): boolean {
  const layout = String(header.layout);
  if (list !== 'pages' || text.trim() !== '' || fields.draft || !/tag|categor|archive|author|posts|home/i.test(layout))
    return false;
  const tag = String(header.tag ?? header.category ?? header.taxonomy ?? header['tag-name'] ?? stemOf(name));
  for (const to of [{ tag }, { tag: String(fields.title) }, /tag|categor/i.test(layout) ? 'tags.html' : ARCHIVE])
    site.redirects.push(['html', String(fields.permalink), to]);
  return true;
}

function place(site: DraftSite, document: OldDocument, config: Fields, idOf: FeedIdOf): void {
  const { from, name, fields, header = {} } = document;
  const kind = collectionOf(from);
  const { published, hidden, permalink, redirect_to: elsewhere } = { ...defaultsFor(document, config), ...header };
  const collection = lowerKeys(lowerKeys(config.collections)[kind ?? '']);
  const [own, style] = [permalink ?? collection.permalink, String(config.permalink ?? 'date')];
  const pattern = STYLES[String(own ?? style)] ?? String(own ?? style);
  // Jekyll put titles into its pages as they were.
  fields.title = String(fields.title).replace(/&#?\w+;/g, (entity) => decodeEntities(entity));
  if (from.includes('_drafts/')) fields.draft = true;
  if (published === false) holdBack(site, document, 'the defaults keep it unpublished');
  if (hidden === true && kind === 'posts') holdBack(site, document, 'it was hidden from the lists');
  if (kind && !['posts', 'pages'].includes(kind) && collection.output !== true)
    holdBack(site, document, 'Jekyll made no page of it');
  if (kind === 'posts') {
    const named = /^\d{4}-\d\d?-\d\d?(?=-)/.exec(posix.basename(name))?.[0].replace(/-(\d)\b/g, '-0$1');
    if (!dayOf(fields.date, undefined)) fields.date = named ?? fields.date;
    if (!named) holdBack(site, document, "Jekyll passes over a post with no date in its file's name");
    if (!config.future && isInFuture(fields.date)) holdBack(site, document, 'its date is still to come');
    if (fields.draft !== true) placePost(site, document, pattern, config, idOf);
    else fields.permalink = undefined;
  } else {
    const stem = withoutExtension(name);
    const usual = /(?:^|\/)index$/.test(stem)
      ? stem.replace(/index$/, '')
      : stem + (pattern.endsWith('/') ? '/' : '.html');
    document.list = 'pages';
    fields.permalink = asFile(own ? expandPermalink(document, pattern, config.timezone) : usual);
  }
  const oldPaths = lowerKeys(fields.redirectFrom).html;
  if (Array.isArray(oldPaths)) fields.redirectFrom = { html: oldPaths.map(asFile) };
  if (typeof elsewhere === 'string' && !fields.draft) {
    site.redirects.push(['html', String(fields.permalink), elsewhere]);
    fields.permalink = undefined;
    holdBack(site, document, `its address leads on to ${elsewhere}`);
  }
}

/** With `collections_dir`, Jekyll reads posts and collections there alone, as if they lay at the top. */
function liftCollections(site: DraftSite, folder: string, isExcluded: (path: string) => boolean): void {
  const lifted = filesBelow(site, folder).filter(([from, name]) => name.startsWith('_') && !isExcluded(from));
  for (const [from] of filesBelow(site, ''))
    if (/^_(?:posts|drafts)\//.test(from)) site.setAside(from, `Jekyll read posts only in ${folder}/`);
  const paths = lifted.map(([from, name]): [string, string] => [name, site.old.get(from) ?? from]);
  site.leaveOut((name) => POST_FOLDER.test(name) || name.startsWith(posix.join(folder, '_')));
  site.old = new Map([...site.old, ...paths]);
}

function read(site: DraftSite): void {
  const config = readSettings(site, '_config') ?? {};
  const host = config.url || (site.old.has('CNAME') ? `https://${site.read('CNAME').trim()}` : undefined);
  const url = host && `${String(host).replace(/\/$/, '')}${posix.join('/', String(config.baseurl ?? ''), '/')}`;
  const { title = config.name, description, timezone: timeZone, lang: language = config.locale } = config;
  Object.assign(site.settings, { title, description, author: nameOf(config.author), url, language, timeZone });
  site.settings.markdown = {
    highlight: true,
    smartPunctuation: /^kramdown$/i.test(String(config.markdown ?? 'kramdown')),
    emoji: [config.plugins, config.gems].flat().includes('jemoji'),
  };
  if (typeof config.source === 'string') site.narrowTo(config.source);
  const { templates, idOf } = readFeeds(site, config, host ? String(host) : undefined);
  const [isExcluded, isIncluded] = [
    matcherFor([config.exclude ?? [], config.destination ?? []].flat()),
    matcherFor(config.include),
  ];
  if (typeof config.collections_dir === 'string' && config.collections_dir)
    liftCollections(site, config.collections_dir, isExcluded);

  const collections = Array.isArray(config.collections)
    ? config.collections
    : Object.keys(lowerKeys(config.collections));
  const texts: [string, string][] = [];
  for (const [from] of filesBelow(site, '')) {
    const isText = isMarkdown(from) || /\.html?$/i.test(from);
    const isCollected =
      POST_FOLDER.test(from) ||
      collections.some((name) => from.startsWith(`_${name}/`)) ||
      (from.startsWith('_pages/') && isIncluded(from));
    const withoutOwnMark = POST_FOLDER.test(from) ? from.replace(POST_FOLDER, '/') : from.slice(from.indexOf('/'));
    const isSkipped = isCollected
      ? NOT_PUBLISHED.test(withoutOwnMark) && !(POST_FOLDER.test(from) && isIncluded(from.split(POST_FOLDER)[0] ?? ''))
      : NOT_PUBLISHED.test(from) && !/^\.(?:well-known\/|htaccess)/.test(from) && !isIncluded(from);
    if (isSkipped || templates.includes(from) || (isExcluded(from) && !isIncluded(from))) continue;
    if (/^index\.\w+$/.test(from) && opensWithFrontMatter(site, from))
      for (const old of [readDocuments(site, [[from, from]])[0]?.header?.redirect_from ?? []].flat())
        site.redirects.push(['html', asFile(String(old)), '/']);
    if (isCollected && !isText) site.setAside(from, 'this is neither Markdown nor HTML');
    else if (isCollected) texts.push([from, from.replace(/(^|\/)_/, '$1')]);
    else if (!opensWithFrontMatter(site, from)) site.copy(from, `static/${from}`);
    else if (isText && !/^(?:index|404)\.\w+$/.test(from) && !isListing(site, from)) texts.push([from, from]);
    else {
      site.setAside(from, 'this is a template, or a page that Triptych makes itself');
      const address = /^permalink:\s*["']?([^\s"']+)/m.exec(site.peek(from))?.[1] ?? from;
      if (isText && !from.startsWith('404'))
        site.redirects.push(['html', asFile(address), /tag|categor/.test(address) ? 'tags.html' : ARCHIVE]);
    }
  }

  const documents = readDocuments(site, texts);
  for (const document of documents) {
    place(site, document, config, idOf);
    const { text, lostAttributes } = isMarkdown(document.name)
      ? withoutKramdown(document.text, document.fields)
      : { ...document, lostAttributes: false };
    document.text = text;
    if (lostAttributes) site.note(document.from, 'its {: ...} attributes were dropped');
  }
  convertTags(site, documents, 'liquid');
  site.entries.push(...documents.filter((document) => !redirectIfList(site, document)));
  const numbered = (page: number): string =>
    String(config.paginate_path ?? 'page:num')
      .replace(':num', String(page))
      .replace(/^\/|\/?(?:index\.html)?$/g, '');
  site.redirectPages(site.publishedPosts.length, Number(config.paginate ?? 0), (page) => `${numbered(page)}/`, ARCHIVE);
  noteThemeFolders(site, ['_layouts', '_includes', '_sass', '_plugins', '_data']);
}

export const jekyll: Importer = {
  kind: 'Jekyll site',
  recognises: ({ old }) =>
    ['_config.yml', '_config.yaml', '_config.toml'].some((name) => old.has(name)) ||
    [...old.keys()].some((name) => name.startsWith('_posts/')),
  read,
};
