import { posix } from 'node:path';
import { asFolder, type Fields, withoutDatePrefix } from '../../../load/entry-fields.ts';
import { MONTHS } from '../../../site/config/dates.ts';
import {
  asList,
  dayParts,
  filesBelow,
  lowerKeys,
  nameOf,
  noteThemeFolders,
  type OldDocument,
  readSettings,
} from '../../reading/documents.ts';
import type { DraftSite, Importer } from '../../reading/draft-site.ts';
import type { Placement } from './generator.ts';
import { dropWhatWasOmitted, ignoredBy, reasonToHide, withCascade } from './hugo-hidden.ts';
import { readSections } from './sections.ts';

function configOf(site: DraftSite): Fields | undefined {
  const main = readSettings(site, 'hugo', 'config', 'config/_default/hugo', 'config/_default/config');
  const parts = ['params', 'languages', 'permalinks', 'markup', 'module'].map((key) => [
    key,
    readSettings(site, `config/_default/${key}`),
  ]);
  const production = readSettings(site, 'config/production/hugo', 'config/production/config');
  return main && { ...Object.fromEntries(parts), ...main, ...production };
}

function read(site: DraftSite): void {
  const config = configOf(site) ?? {};
  const [params, languages, permalinks] = [
    lowerKeys(config.params),
    lowerKeys(config.languages),
    lowerKeys(config.permalinks),
  ];
  const main = String(config.defaultcontentlanguage ?? 'en').toLowerCase();
  const markup = lowerKeys(config.markup);
  const { typographer, passthrough } = lowerKeys(lowerKeys(markup.goldmark).extensions);
  Object.assign(site.settings, {
    title: config.title ?? lowerKeys(languages[main]).title,
    description: params.description,
    author: nameOf(params.author ?? config.author),
    url: config.baseurl,
    language: config.languagecode ?? config.defaultcontentlanguage,
    timeZone: config.timezone,
    markdown: {
      highlight: lowerKeys(markup.highlight).codefences !== false,
      smartPunctuation: typographer !== false && !lowerKeys(typographer).disable,
      emoji: config.enableemoji,
      math: lowerKeys(passthrough).enable || params.math || params.katex || params.mathjax,
    },
  });

  const urlize = (text: string): string => {
    const plain = config.removepathaccents ? text.normalize('NFD').replace(/\p{M}/gu, '') : text;
    const path = plain
      .replace(/[^\p{L}\p{M}\p{N}\s./_#+~@-]/gu, '')
      .replace(/\s+(?=\/|$)|^\s+/g, '')
      .replace(/\s*-\s+|\s+-?/g, '-');
    return config.disablepathtolower ? path : path.toLowerCase();
  };
  // With this setting, a name such as 2020-01-02-tea.md gives both the date and the slug.
  const readsNames = asList(lowerKeys(config.frontmatter).date).includes(':filename');
  function addressOf(document: OldDocument, { folders, sections, stem, language }: Placement): string {
    const { fields } = document;
    const undated = readsNames ? withoutDatePrefix(stem) : stem;
    const slug = document.slug ?? (undated === stem ? undefined : undated);
    const [year = '', month = '', day = ''] = dayParts(fields.date, undefined);
    const patterns = { ...permalinks, ...lowerKeys(lowerKeys(languages[language ?? main]).permalinks) };
    const pattern = { ...patterns, ...lowerKeys(patterns.page) }[folders[0]?.toLowerCase() ?? '/'];
    const values: Record<string, string | undefined> = {
      year,
      month,
      day,
      monthname: MONTHS[Number(month) - 1],
      section: folders[0] ?? '',
      sections: folders.slice(0, folders.lastIndexOf(sections.at(-1)?.name ?? '') + 1).join('/'),
      title: String(fields.title),
      slug: slug ?? String(fields.title),
      filename: stem,
      contentbasename: stem,
      slugorfilename: slug ?? stem,
      slugorcontentbasename: slug ?? stem,
      2006: year,
      '06': year.slice(2),
      '01': month,
      '02': day,
    };
    const path =
      typeof pattern === 'string'
        ? pattern.replace(/:([a-z]+|\d+)/g, (token, key: string) => values[key] ?? token)
        : [...folders, slug ?? stem].join('/');
    const address = urlize(posix.join('/', path).replace(/^\/|\/$/g, ''));
    return /\.html$/.test(address) ? address : address + (config.uglyurls ? '.html' : '/');
  }

  const pagination = lowerKeys(config.pagination);
  const [perPage, pagePath] = [
    Number(pagination.pagersize ?? config.paginate ?? 10),
    String(pagination.path ?? config.paginatepath ?? 'page'),
  ];
  const codes = Object.keys(languages);
  const ownFolders = codes.flatMap((code): [string, string][] => {
    const folder = lowerKeys(languages[code]).contentdir;
    return folder ? [[String(folder), code]] : [];
  });
  const sharing = [main, ...codes].find((code) => !lowerKeys(languages[code]).contentdir);
  const usualFolder: [string, string][] = sharing ? [[String(config.contentdir ?? 'content'), sharing]] : [];
  site.leaveOut(ignoredBy(config));
  readSections(site, {
    dialect: 'hugo',
    contentFolders: [...usualFolder, ...ownFolders],
    staticFolders: asList(config.staticdir ?? 'static').map(String),
    termAt(taxonomy, slug) {
      const pattern = lowerKeys(permalinks.term)[taxonomy] ?? permalinks[taxonomy];
      return typeof pattern === 'string' ? asFolder(pattern.replace(/:(?:slug|title)\b/, slug)) : undefined;
    },
    languages: [...codes, ...asList(config.disablelanguages).map(String)],
    prefixedLanguages: codes.filter((code) => code !== main || config.defaultcontentlanguageinsubdir),
    listAt: () => ({
      feeds: [`${lowerKeys(lowerKeys(config.outputformats).rss).basename ?? 'index'}.xml`],
      perPage,
      pagePath,
    }),
    hasUglyUrls: Boolean(config.uglyurls),
    taxonomies: Object.values(lowerKeys(config.taxonomies))
      .map(String)
      .filter((name) => !['tags', 'categories'].includes(name)),
    addressOf,
    reasonToHide: (document, placement) => reasonToHide(document, placement, config),
    keepsFilesBack(document, placement) {
      const { build, _build } = withCascade(document, placement, config);
      return lowerKeys(build ?? _build).publishresources === false;
    },
    slugOf: urlize,
  });
  if (codes.length > 1 && !config.defaultcontentlanguageinsubdir) site.redirects.push(['html', `${main}/`, '/']);
  dropWhatWasOmitted(site, config);
  noteThemeFolders(site, ['layouts', 'themes', 'assets', 'data', 'i18n']);
}

export const hugo: Importer = {
  kind: 'Hugo site',
  recognises(site) {
    const config = configOf(site);
    return config !== undefined && (filesBelow(site, 'content').length > 0 || 'baseurl' in config);
  },
  read,
};
