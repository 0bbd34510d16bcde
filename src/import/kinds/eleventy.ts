// Eleventy's configuration is a program, so only what stands in it as a plain string is read.

import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { isWebPicture } from '../../base/text/media-types.ts';
import { pattern } from '../../base/text/patterns.ts';
import { foldersAbove, withoutExtension } from '../../base/text/urls.ts';
import { type Fields, listOf, stemOf, withoutDatePrefix } from '../../load/entry-fields.ts';
import { convertTags } from '../reading/convert-tags.ts';
import {
  asciiSlug,
  countedTerms,
  dayParts,
  filesBelow,
  holdBack,
  isMarkdown,
  lowerKeys,
  matcherFor,
  nameOf,
  type OldDocument,
  readDocuments,
  readSettings,
} from '../reading/documents.ts';
import { ARCHIVE, type DraftSite, type Importer } from '../reading/draft-site.ts';

const CONFIG = /^(?:\.eleventy|eleventy\.config)\.[cm]?js$/;
const valueIn = (code: string, key: string): string | undefined =>
  new RegExp(`\\b${key}["']?\\s*:\\s*(["'\`])(.*?)\\1`).exec(code)?.[2];

/** What the data files of the folders above a text say, the nearest last. */
function inheritedBy({ from }: OldDocument, site: DraftSite): Fields {
  const layers = [
    ...foldersAbove(from).map((folder) => `${folder}/${posix.basename(folder)}`),
    withoutExtension(from),
  ].map((stem) => {
    const script = ['js', 'cjs', 'mjs']
      .map((extension) => `${stem}.11tydata.${extension}`)
      .find((name) => site.old.has(name));
    const code = script ? site.read(script) : '';
    const permalink = /permalink["']?\s*:\s*false/.test(code) ? false : valueIn(code, 'permalink');
    return {
      ...readSettings(site, stem),
      ...readSettings(site, `${stem}.11tydata`),
      ...(permalink === undefined ? {} : { permalink }),
    };
  });
  return Object.assign({}, ...layers) as Fields;
}

function addressOf(pattern: string, { from, fields }: OldDocument, data: Fields): string {
  const [year, month, day] = dayParts(fields.date, 'UTC');
  const values: Fields = {
    ...data,
    'page.fileslug': withoutDatePrefix(stemOf(from)),
    'page.filepathstem': withoutExtension(from),
  };
  return pattern.replace(/\{\{\s*([\w.]+)\s*(.*?)\s*\}\}/g, (whole, key: string, filter: string) => {
    const format = /^\|\s*date\W+((?:%[Ymd]\W?)+?)["']/.exec(filter)?.[1];
    if (format) return format.replace('%Y', String(year)).replace('%m', String(month)).replace('%d', String(day));
    const value = values[key.toLowerCase()];
    if (value === undefined || !/^(?:\|\s*slug(?:ify)?)?$/.test(filter)) return whole;
    return filter ? asciiSlug(String(value).replace(/['’]/g, '')) : String(value);
  });
}

function place(site: DraftSite, document: OldDocument): void {
  const { from, fields } = document;
  const given = { ...inheritedBy(document, site), ...document.header };
  const data = { ...given, ...lowerKeys(given.eleventycomputed) };
  const usual = posix.join(
    posix.dirname(from),
    /(?:^|\/)index\.\w+$/.test(from) || posix.basename(posix.dirname(from)) === stemOf(from)
      ? ''
      : withoutDatePrefix(stemOf(from)),
    '/',
  );
  const address = typeof data.permalink === 'string' ? addressOf(data.permalink, document, data) : usual;
  document.list =
    /(?:^|\/)(?:posts?|blog|articles|notes)\//.test(from) || (fields.date && from.includes('/')) ? 'posts' : 'pages';
  if (data.permalink === false || data.draft === true) holdBack(site, document, 'Eleventy made no page of it');
  if (/^---\w/.test(document.text)) holdBack(site, document, 'its front matter is a program, which was not run');
  if (data.eleventyexcludefromcollections === true && document.list === 'posts')
    holdBack(site, document, 'it was hidden from the lists');
  fields.permalink = /\{[{%]|\$\{/.test(address) ? undefined : address.replace(/^\.?\//, '') || undefined;
  if (/^index\.\w+$/.test(from)) fields.id = 'index';
  else if (!fields.permalink && !fields.draft)
    site.note(from, 'its old address could not be worked out', 'Import again with --built.');
}

const SOURCE_PATH = /["'`](?:\.\/)?([^"'`]*?)\/?["'`]/;
const TARGET_PATH = /["'`]([^"'`]*)["'`]/;
// As in "./img/" or "public": "/".
const COPIED_PATHS = pattern('g')`${SOURCE_PATH}(?:\s*:\s*${TARGET_PATH})?`;

/** What is passed through keeps its path, less the input folder. */
function copyPassedThrough(site: DraftSite, code: string, input: string): void {
  for (const [, given = ''] of code.matchAll(/addPassthroughCopy\(\s*(\{[^}]*\}|["'`][^"'`]*["'`])/g)) {
    for (const [, source = '', target] of given.matchAll(COPIED_PATHS)) {
      const isPassed = matcherFor(source);
      for (const from of [...site.old.keys()].filter(isPassed)) {
        const rest = source.includes('*') ? posix.basename(from) : from.slice(source.length);
        const inPlace = from.startsWith(input) ? from.slice(input.length) : from;
        site.copy(from, posix.join('static', target === undefined ? inPlace : posix.join('/', target, rest)));
      }
    }
  }
}

function ignoredByEleventy(site: DraftSite): string[] {
  return [...site.old.keys()]
    .filter((name) => name.endsWith('.eleventyignore'))
    .flatMap((name) => {
      const patterns = (site.read(name).match(/^[^#\s].*/gm) ?? []).map((line) => line.trim());
      return patterns.flatMap((pattern) => [pattern, posix.join(posix.dirname(name), pattern)]);
    });
}

/** Listings leave .gitignore out, so it is read from beside the configuration. */
function ignoredByGit({ old }: DraftSite, config = 'package.json'): string[] {
  const path = `${posix.dirname(old.get(config) ?? '')}/.gitignore`;
  return old.has(config) && existsSync(path) ? (readFileSync(path, 'utf8').match(/^[^#!\s].*/gm) ?? []) : [];
}

function read(site: DraftSite): void {
  const name = [...site.old.keys()].find((one) => CONFIG.test(one));
  const code = name ? site.read(name).replace(/^\s*\/\/.*/gm, '') : '';
  const input = posix
    .join(valueIn(code, 'input') ?? /setInputDirectory\(["'](.*?)["']/.exec(code)?.[1] ?? '.', '/')
    .replace(/^\.\//, '');
  const about = [...site.old.keys()].find((one) => /_data\/(?:metadata|meta|site)\.(?:json|[cm]?js)$/.test(one));
  const [title, description, url, language] = ['title', 'description', 'url', 'language'].map(
    (key) => about && valueIn(site.read(about), key),
  );
  Object.assign(site.settings, {
    title,
    description,
    url,
    language,
    markdown: {
      highlight: /highlight|prism|shiki/i.test(code),
      smartPunctuation: /typographer\W+true/.test(code),
      emoji: code.includes('markdown-it-emoji'),
    },
    author: about?.endsWith('.json')
      ? nameOf(lowerKeys(readSettings(site, withoutExtension(about))).author)
      : undefined,
  });
  site.note(
    name,
    'the configuration is a program, so only its plain settings were read',
    'Import again with --built, to learn what it published.',
  );

  const ownFolders = ['includes', 'layouts', 'data', 'output'].flatMap((key) => valueIn(code, key) ?? []);
  const isIgnored = matcherFor([
    ...ignoredByEleventy(site),
    ...ignoredByGit(site, name),
    ...ownFolders.flatMap((folder) => [folder, input + folder]),
    ...(code.match(/(?<=ignores\.add\(["']).*?(?=["'])/g) ?? []),
  ]);
  copyPassedThrough(site, code, input);
  site.leaveOut((from) => isIgnored(from) || /(?:^|\/)(?:\.|_(?:includes|data|layouts)\/)|^README\.md$/.test(from));
  site.narrowTo(input);

  const files = filesBelow(site, '');
  const documents = readDocuments(
    site,
    files.filter(([from]) => isMarkdown(from)),
  );
  for (const document of documents) place(site, document);
  const keepFeed = (path: string | undefined, isRss: boolean): unknown =>
    path && site.feeds.set(path.replace(/^\//, ''), { format: isRss ? 'rss' : 'atom' });
  keepFeed(valueIn(code, 'outputPath'), valueIn(code, 'type') === 'rss');
  for (const [from] of files) {
    if (isWebPicture(from) || /\.(?:pdf|mp[34])$/i.test(from)) site.copy(from, `data/${from}`);
    if (!/\.(?:njk|liquid|html|webc)$/.test(from)) continue;
    const text = site.read(from);
    if (/<(?:feed|rss)\b/.test(text)) keepFeed(/permalink\W+([\w./-]+)/.exec(text)?.[1], text.includes('<rss'));
    else if (/\bcollections\b/.test(text) && !/^index\./.test(from))
      site.redirects.push([
        'html',
        `${withoutExtension(from).replace(/\/index$/, '')}/`,
        /tags/.test(from) ? 'tags.html' : ARCHIVE,
      ]);
    site.setAside(from, 'this is a template, or a page that Triptych makes itself');
  }
  // Where the starter project, and so most sites, had them.
  for (const tag of countedTerms(documents, ({ header }) => listOf(header?.tags)).keys())
    site.redirects.push(['html', `tags/${asciiSlug(tag)}/`, { tag }]);
  convertTags(site, documents, /markdownTemplateEngine\W+false/.test(code) ? 'none' : 'nunjucks');
  site.entries.push(...documents);
}

export const eleventy: Importer = {
  kind: 'Eleventy site',
  recognises: (site) =>
    [...site.old.keys()].some((name) => CONFIG.test(name) || name === '.eleventyignore') ||
    (site.old.has('package.json') && site.read('package.json').includes('@11ty/eleventy')),
  read,
};
