// The links by which a page leads to the rest of its site.

import { encodeUrl } from '../../base/text/urls.ts';
import type { Entry } from '../../site/model.ts';
import { folderOfSeries, seriesOf } from '../jobs/series.ts';
import type { TemplateContext } from './context.ts';
import type { CurrentPage, Views } from './views.ts';

function urlInOwnTree(path: string, { scope, linker }: CurrentPage): string | undefined {
  const { paths, fault } = scope.target(path);
  const own = fault ? undefined : paths[linker.protocol.tree];
  return own === undefined ? undefined : linker.toPath(own);
}

/** The site's own `menu` or, without one, the pages that plugins add to this tree. */
export function menuOf(page: CurrentPage): TemplateContext['menu'] {
  const { settings, plugins } = page.scope.site;
  const links = settings.menu
    ? settings.menu.map(({ label, to }) => ({ label, url: page.scope.resolver(page.linker)(to) }))
    : plugins.flatMap(({ menu = [] }) => menu).map(({ label, path }) => ({ label, url: urlInOwnTree(path, page) }));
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
