// The links by which a page leads to the rest of its site.
import { encodeUrl } from '../../base/text/urls.ts';
import { type FeedFormat, feedBeside } from '../../protocols/common/protocol.ts';
import type { Settings } from '../../site/config/settings-schema.ts';
import { folderOfLanguage, isInLanguage, languageName } from '../../site/languages.ts';
import type { Entry } from '../../site/model.ts';
import { noteFeedsIn } from '../feeds/notes.ts';
import { folderOfSeries, seriesOf } from '../jobs/series.ts';
import type { Linker } from '../links/linker.ts';
import type { FeedLink, TemplateContext } from './context.ts';
import type { CurrentPage, Views } from './views.ts';

function urlInOwnTree(path: string, { scope, linker }: CurrentPage): string | undefined {
  const { paths, fault } = scope.target(path);
  const own = fault ? undefined : paths[linker.protocol.tree];
  return own === undefined ? undefined : linker.toPath(own);
}

/** The home pages of the other languages. `home` is the folder of the page's own. */
function languageLinks({ scope: { site } }: CurrentPage, home: string): { label: string; path: string }[] {
  const { languages, language: main } = site.settings;
  const listed = Object.entries(languages).map(([key, { title }]) => ({
    label: title ?? languageName(key),
    path: folderOfLanguage(site.settings, key),
  }));
  const hasMain = Object.keys(languages).some((key) => isInLanguage(site.settings, key));
  const root = home && !hasMain ? [{ label: languageName(main), path: '/' }] : [];
  return [...root, ...listed].filter(({ path }) => path !== home);
}

/** The site's own `menu` or, without one, the pages that plugins add to this tree and the other languages. */
export function menuOf(page: CurrentPage, home: string): TemplateContext['menu'] {
  const { site, wordsFor } = page.scope;
  const { settings, plugins } = site;
  const [siteWords, ownWords] = [wordsFor(settings.language), wordsFor(page.language)];
  const translated = (label: string): string => {
    const key = (['search', 'shortPosts'] as const).find((one) => siteWords[one] === label);
    return key ? ownWords[key] : label;
  };
  const links = settings.menu
    ? settings.menu.map(({ label, to }) => ({ label, url: page.scope.resolver(page.linker)(to) }))
    : [...plugins.flatMap(({ menu = [] }) => menu), ...languageLinks(page, home)].map(({ label, path }) => ({
        label: translated(label),
        url: urlInOwnTree(path, page),
      }));
  return links.flatMap(({ label, url }) => (url === undefined ? [] : { url, label }));
}

export function seriesAround(entry: Entry | undefined, views: Views): TemplateContext['series'] {
  const name = entry?.kind === 'post' && seriesOf(entry);
  if (!name) return undefined;
  const { page } = views;
  const folder = folderOfSeries(name, page.scope.site);
  return { name, url: folder && urlInOwnTree(folder, page), parts: views.inTree(page.scope.seriesNamed(name)) };
}

export function replyTo(entry: Entry | undefined, address: string | undefined): TemplateContext['reply'] {
  if (entry?.kind !== 'post' || !address) return undefined;
  return { address, url: `${encodeUrl(`mailto:${address}`)}?subject=${encodeURIComponent(`Re: ${entry.title}`)}` };
}

const FORMATS: Record<FeedFormat, { name: string; type: string }> = {
  atom: { name: 'Atom', type: 'application/atom+xml' },
  rss: { name: 'RSS', type: 'application/rss+xml' },
  json: { name: 'JSON Feed', type: 'application/feed+json' },
};

/** The feeds of the list at `listPath`, or else of the whole site. */
export function feedLinks(linker: Linker, settings: Settings, listPath?: string): FeedLink[] {
  const { feeds, indexFile } = linker.protocol;
  const ofNotes = listPath === undefined ? noteFeedsIn(linker.protocol, settings) : [];
  return feeds
    .filter(({ addresses }) => !addresses)
    .map(({ name, format }) => ({
      name: FORMATS[format].name,
      type: FORMATS[format].type,
      url: linker.toPath(listPath === undefined ? name : feedBeside(listPath, name, indexFile)),
    }))
    .concat(ofNotes.map(({ name, type, path }) => ({ name, type, url: linker.toPath(path) })));
}
