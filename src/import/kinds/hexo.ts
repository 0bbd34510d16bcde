import { posix } from 'node:path';
import { isRecord } from '../../base/text/json.ts';
import { withoutExtension } from '../../base/text/urls.ts';
import { type Fields, listOf, stemOf, withoutDatePrefix } from '../../load/entry-fields.ts';
import { convertTags } from '../reading/convert-tags.ts';
import {
  asList,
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
  readSettings,
} from '../reading/documents.ts';
import { ARCHIVE, type DraftSite, type Importer } from '../reading/draft-site.ts';

/** Hexo lets the first fence of front matter be left out. */
const withOpeningFence = (text: string): string =>
  /^\w+:.*\n(?:.+\n)*?---[ \t]*(?:\n|$)/.test(text) ? `---\n${text}` : text;
const slugOf = (term: string): string => term.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '');
/** `map` is the site's own `tag_map` or `category_map`. */
const slugIn = (map: unknown, term: string): string => slugOf(String((isRecord(map) && map[term]) || term));
const categoryPath = (names: string[], config: Fields): string =>
  names.map((name) => slugIn(config.category_map, name)).join('/');
const IS_TEMPLATE = /\.(?:ejs|njk|swig|pug|jade|hbs)$/i;

function place(site: DraftSite, document: OldDocument, config: Fields): void {
  const { from, fields, header = {} } = document;
  const lockedTags = asList(lowerKeys(config.encrypt).tags).map((tag) => lowerKeys(tag).name);
  if (from.startsWith('_drafts/')) fields.draft = true;
  if (header.hidden === true || header.hide === true) holdBack(site, document, 'it was hidden from the lists');
  if (listOf(header.tags).some((tag) => lockedTags.includes(tag))) holdBack(site, document, 'it was behind a password');
  if (config.future === false && isInFuture(fields.date)) holdBack(site, document, 'its date is still to come');
  if (!from.startsWith('_')) {
    document.list = 'pages';
    fields.permalink ??= `${withoutExtension(from)}.html`;
    return;
  }
  const [year, month, day] = dayParts(fields.date, undefined);
  const file = withoutExtension(from.replace(/^_\w+\//, ''));
  const title = header.slug ?? (String(config.new_post_name).includes(':year') ? withoutDatePrefix(file) : file);
  const category = categoryPath(listOf(header.categories), config) || (config.default_category ?? 'uncategorized');
  const values: Fields = {
    ...header,
    year,
    month,
    day,
    i_month: Number(month),
    i_day: Number(day),
    title,
    name: stemOf(from),
    category,
    post_title: slugOf(String(fields.title)),
  };
  const address = String(config.permalink ?? ':year/:month/:day/:title/').replace(/:(\w+)/g, (token, key: string) =>
    String(values[key] ?? token),
  );
  if (!address.includes(':')) fields.permalink ??= address;
  else if (!fields.draft) site.note(from, 'its old address could not be worked out', 'Import again with --built.');
}

function keepLists(site: DraftSite, documents: OldDocument[], config: Fields): void {
  const keep = (folder: string, count: number, to: string | { tag: string }): void => {
    site.redirects.push(['html', folder, to]);
    site.redirectPages(
      count,
      Number(config.per_page ?? 10),
      (page) => `${folder}${config.pagination_dir ?? 'page'}/${page}/`,
      to,
    );
  };
  for (const [tag, count] of countedTerms(documents, ({ header }) => listOf(header?.tags)))
    keep(`${config.tag_dir ?? 'tags'}/${slugIn(config.tag_map, tag)}/`, count, { tag });
  // A list of categories is a path, each inside the one before.
  const pathsOf = ({ header }: OldDocument): string[] =>
    listOf(header?.categories).map((_, at, all) => all.slice(0, at + 1).join('\n'));
  for (const [path, count] of countedTerms(documents, pathsOf)) {
    const names = path.split('\n');
    keep(`${config.category_dir ?? 'categories'}/${categoryPath(names, config)}/`, count, {
      tag: String(names.at(-1)),
    });
  }
  const archive = config.archive_dir ?? 'archives';
  const listsOf = ({ fields }: OldDocument): string[] => {
    const [year, month] = dayParts(fields.date, undefined);
    return ['', `${archive}/`, `${archive}/${year}/`, `${archive}/${year}/${month}/`];
  };
  for (const [folder, count] of countedTerms(documents, listsOf)) keep(folder, count, ARCHIVE);
  const { type = 'atom', path } = lowerKeys(config.feed);
  for (const [at, kind] of [type].flat().entries())
    site.feeds.set(String([path].flat()[at] ?? `${kind}.xml`).replace(/^\//, ''), {
      format: kind === 'atom' ? 'atom' : 'rss',
    });
}

function read(site: DraftSite): void {
  const config = readSettings(site, '_config') ?? {};
  const { title, author, url, timezone } = config;
  const [language] = [config.language].flat();
  Object.assign(site.settings, {
    title,
    description: config.description || config.subtitle || undefined,
    author,
    url,
    language: language || undefined,
    timeZone: timezone || undefined,
    markdown: {
      highlight: true,
      smartPunctuation: lowerKeys(config.marked).smartypants !== false,
      emoji: site.old.has('package.json') && site.read('package.json').includes('emoji'),
    },
  });
  site.narrowTo(String(config.source_dir ?? 'source'));
  const [isExcluded, isVerbatim] = [
    matcherFor([config.exclude ?? [], config.ignore ?? []].flat()),
    matcherFor(config.skip_render),
  ];
  const files = filesBelow(site, '').filter(
    ([from]) => !/(?:^|\/)[_.]/.test(from.replace(/^_(?:posts|drafts)\//, '')) && !isExcluded(from),
  );
  const isHtmlText = (from: string): boolean =>
    /\.html?$/i.test(from) && (/^_\w+\/[^/]+$/.test(from) || /^\s*(?:---|\w+:)/.test(site.peek(from)));
  const isText = (from: string): boolean => (isMarkdown(from) || isHtmlText(from)) && !isVerbatim(from);
  const documents = readDocuments(
    site,
    files.filter(([from]) => isText(from)).map(([from]) => [from, from.replace(/^_/, '')]),
    withOpeningFence,
  );
  for (const document of documents) place(site, document, config);
  const owners = new Map(documents.map((document) => [withoutExtension(document.from), document.fields]));
  for (const [from] of files.filter(([one]) => !isText(one))) {
    const { draft, permalink } = owners.get(posix.dirname(from)) ?? {};
    if (IS_TEMPLATE.test(from) && !isVerbatim(from))
      site.setAside(from, 'this is a template, which only Hexo can fill');
    else if (!from.startsWith('_')) site.copy(from, `static/${from}`);
    else if (draft || !permalink) site.copy(from, `data/${from.slice(1)}`);
    else site.copy(from, `static/${posix.join(String(permalink).replace(/\.html$/, ''), posix.basename(from))}`);
  }
  convertTags(site, documents, 'nunjucks');
  site.entries.push(...documents);
  keepLists(site, documents, config);
}

export const hexo: Importer = {
  kind: 'Hexo site',
  recognises(site) {
    const names = [...site.old.keys()];
    const hasPackage = site.old.has('package.json') && /"hexo"\s*:/.test(site.read('package.json'));
    return (
      site.old.has('_config.yml') &&
      (hasPackage ||
        site.old.has('db.json') ||
        names.some((name) => name.startsWith('scaffolds/')) ||
        'source_dir' in (readSettings(site, '_config') ?? {}))
    );
  },
  read,
};
