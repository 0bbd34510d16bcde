import type { Collection } from '../../site/config/feature-schema.ts';
import type { Entry, Post, Site } from '../../site/model.ts';
import { entryInfo } from '../../site/plugins/info.ts';
import { folderOfCollection, folderOfGroup } from '../../site/tags.ts';

function collectionOfSeries({ settings }: Site): [name: string, Collection] | undefined {
  return Object.entries(settings.collections).find(([, { groupBy }]) => groupBy === 'series');
}

/** The name in a post's `extra.series`. Hugo writes it as a list. */
export function seriesOf({ extra }: Entry): string | undefined {
  const name: unknown = Array.isArray(extra?.series) ? extra.series[0] : extra?.series;
  return (typeof name === 'string' && name.trim()) || undefined;
}

/** In the order of the collection that is grouped by series, if it has one, and otherwise oldest first. */
export function postsOfSeries(name: string, site: Site): Post[] {
  const parts = site.posts.filter((post) => seriesOf(post)?.toLowerCase() === name.toLowerCase());
  const sort = collectionOfSeries(site)?.[1].sort;
  return sort ? parts.sort((a, b) => sort(entryInfo(a), entryInfo(b))) : parts.reverse();
}

/** The folder in which that collection lists a series. */
export function folderOfSeries(name: string, site: Site): string | undefined {
  const found = collectionOfSeries(site);
  return found && folderOfGroup(folderOfCollection(...found), name);
}
