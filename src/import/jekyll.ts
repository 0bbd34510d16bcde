import { posix } from 'node:path';
import { listOf, stemOf, withoutDatePrefix } from '../metadata/entry-fields.ts';
import { withoutExtension } from '../text/urls.ts';
import {
  dayParts,
  filesBelow,
  isMarkdown,
  lowerKeys,
  nameOf,
  noteThemeFolders,
  type OldDocument,
  readDocuments,
  readSettings,
} from './documents.ts';
import type { DraftSite, Importer } from './draft-site.ts';
import { convertTags } from './shortcodes.ts';

const STYLES: Record<string, string> = {
  date: '/:categories/:year/:month/:day/:title:output_ext',
  pretty: '/:categories/:year/:month/:day/:title/',
  ordinal: '/:categories/:year/:y_day/:title:output_ext',
  none: '/:categories/:title:output_ext',
};
const POST_FOLDER = /(?:^|\/)_(?:posts|drafts)\//;
const NOT_PUBLISHED = /(?:^|\/)[_.#]|^(?:Gemfile|Rakefile|vendor\/|package(?:-lock)?\.json$|README\.md$)/;

function addressOfPost(
  { from, name, header = {}, fields, slug }: OldDocument,
  pattern: string,
  timeZone: unknown,
): string {
  const [year = '', month = '', day = ''] = dayParts(fields.date, timeZone);
  const folders = from.slice(0, from.search(POST_FOLDER)).split('/');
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
    collection: 'posts',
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

function read(site: DraftSite): void {
  const config = readSettings(site, '_config') ?? {};
  const host = config.url || (site.old.has('CNAME') ? `https://${site.read('CNAME').trim()}` : undefined);
  const url = host && `${String(host).replace(/\/$/, '')}${posix.join('/', String(config.baseurl ?? ''), '/')}`;
  const { title = config.name, description, timezone: timeZone, lang: language = config.locale } = config;
  const feed = String(lowerKeys(config.feed).path ?? 'feed.xml').replace(/^\//, '');
  const feeds = ['atom.xml', 'rss.xml'].includes(feed) ? undefined : { copies: { [feed]: 'atom' } };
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
    else if (isText && !/^(?:index|404)\.\w+$/.test(from)) texts.push([from, from]);
    else site.setAside(from, 'this is a template, or a page that Triptych makes itself');
  }

  const defaults = [config.defaults ?? []]
    .flat()
    .map(lowerKeys)
    .filter(({ scope }) => lowerKeys(scope).type === 'posts');
  const style = String(Object.assign({}, config, ...defaults.map(({ values }) => values)).permalink ?? 'date');
  const pattern = STYLES[style] ?? style;
  const documents = readDocuments(site, texts);
  for (const document of documents) {
    const { from, name, fields } = document;
    const own = typeof fields.permalink === 'string' ? `/${fields.permalink}` : undefined;
    if (POST_FOLDER.test(from)) {
      const isDraft = from.includes('_drafts/');
      fields.draft ||= isDraft || undefined;
      fields.permalink =
        isDraft || !fields.date ? undefined : asFile(addressOfPost(document, own ?? pattern, timeZone));
      // jekyll-feed knows a post by the folder of its address and its slug.
      const folder = posix.dirname(`/${fields.permalink}`).slice(1);
      if (url && fields.permalink) fields.feedId = url + posix.join(folder, String(fields.id));
    } else {
      document.list = 'pages';
      const stem = withoutExtension(name);
      fields.permalink = asFile(
        own ??
          (/(?:^|\/)index$/.test(stem)
            ? stem.replace(/index$/, '')
            : pattern.endsWith('/')
              ? `${stem}/`
              : `${stem}.html`),
      );
    }
    if (Array.isArray(lowerKeys(fields.redirectFrom).html))
      fields.redirectFrom = { html: (lowerKeys(fields.redirectFrom).html as string[]).map(asFile) };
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
