import { readCached, writeCached } from '../../base/files/cache.ts';
import { digest } from '../../base/text/digest.ts';
import { privateCopy } from '../../base/text/json.ts';
import type { EntryInfo, SiteInfo } from '../config/plugin-types.ts';
import { TREES } from '../config/trees.ts';
import { type Entry, type Site, sectionOf } from '../model.ts';

export function entryInfo(entry: Entry): EntryInfo {
  const { id, title, date, tags, summary, author, language, trees, source, extra = {} } = entry;
  return {
    id,
    title,
    date: date?.day,
    tags: tags.map(({ name }) => name),
    summary,
    author,
    language,
    trees,
    source,
    section: sectionOf(entry),
    extra: privateCopy(extra),
  };
}

export function cacheOf({ root, options }: Site): SiteInfo['cached'] {
  return (name, key, make, isFresh) => {
    const file = [root, `made/${digest(name)}`, key] as const;
    const kept = readCached(...file)?.toString();
    const cached = kept !== undefined && (isFresh?.(kept) ?? true) ? kept : undefined;
    const text = cached ?? make();
    if (cached === undefined && !options.readOnly) writeCached(...file, text);
    return text;
  };
}

/** Each caller gets its own lists, which it may sort. `onData` is called for each data file that it reads. */
export function siteInfo(site: Site, onData?: (name: string) => void): SiteInfo {
  const { root, settings, files } = site;
  let [posts, pages]: (EntryInfo[] | undefined)[] = [];
  return {
    root,
    title: settings.title,
    language: settings.language,
    trees: TREES.filter((tree) => settings[tree]),
    get posts() {
      posts ??= site.posts.map(entryInfo);
      return posts;
    },
    get pages() {
      pages ??= site.pages.map(entryInfo);
      return pages;
    },
    data: site.data.view(onData),
    extra: privateCopy(settings.extra),
    staticFiles: files.static,
    cached: cacheOf(site),
  };
}
