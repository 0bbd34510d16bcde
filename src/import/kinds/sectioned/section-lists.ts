// The lists of a Hugo or Zola site: each one's address, its numbered pages and its feeds.
import { posix } from 'node:path';
import { memoize } from '../../../base/memoize.ts';
import { type Fields, listOf } from '../../../load/entry-fields.ts';
import { checked, language as languageTag } from '../../../site/config/fields.ts';
import type { FeedCopy } from '../../../site/config/settings-schema.ts';
import { lowerKeys } from '../../reading/documents.ts';
import { ARCHIVE, type DraftSite } from '../../reading/draft-site.ts';
import type { Generator, Located } from './generator.ts';

interface OldList {
  kind: Parameters<Generator['listAt']>[0];
  header: Fields;
  to: string | { tag: string };
  holds: Omit<FeedCopy, 'format'>;
  count: number;
}

/** The language that the texts outside any language's folder will have, without its region. */
function mainLanguage({ settings }: DraftSite): string | undefined {
  return (checked(languageTag, settings.language, [], []) ?? 'en').split('-')[0];
}

function listsOf(
  site: DraftSite,
  all: Located[],
  headers: Map<string, Fields>,
  generator: Generator,
): Map<string, OldList> {
  const lists = new Map<string, OldList>();
  const add = (folder: string, list: Omit<OldList, 'count'>): number =>
    memoize(lists, folder, () => ({ ...list, count: 0 })).count++;
  const ofMainLanguage = all.some(({ prefix }) => prefix) ? { language: mainLanguage(site) } : {};
  for (const { document, folders, prefix, language, isIndex } of all) {
    if (document.fields.draft === true || isIndex) continue;
    const ofLanguage = prefix ? { language } : ofMainLanguage;
    add(prefix, { kind: 'home', header: headers.get('') ?? {}, to: ARCHIVE, holds: ofLanguage });
    const start = generator.contentFolders.length > 1 ? `${language}/` : '';
    for (const depth of folders.keys()) {
      const folder = folders.slice(0, depth + 1).join('/');
      const address = prefix + (generator.dialect === 'hugo' ? generator.slugOf(folder) : folder);
      if (depth === 0 || headers.has(folder))
        add(`${address}/`, {
          kind: 'section',
          header: headers.get(folder) ?? {},
          to: ARCHIVE,
          holds: { ...ofLanguage, folder: start + folder },
        });
    }
    const terms = { ...document.header, ...lowerKeys(document.header?.taxonomies) };
    for (const taxonomy of ['tags', 'categories']) {
      for (const tag of listOf(terms[taxonomy])) {
        const list = { kind: { taxonomy }, header: {} };
        add(`${prefix}${taxonomy}/`, { ...list, to: 'tags.html', holds: ofLanguage });
        const slug = generator.slugOf(tag);
        add(prefix + (generator.termAt?.(taxonomy, slug) ?? `${taxonomy}/${slug}/`), {
          ...list,
          to: { tag },
          holds: { ...ofLanguage, tag },
        });
      }
    }
  }
  return lists;
}

export function keepLists(site: DraftSite, all: Located[], headers: Map<string, Fields>, generator: Generator): void {
  const pageAt = (folder: string): string => (generator.hasUglyUrls ? folder.replace(/\/$/, '.html') : folder);
  const lists = listsOf(site, all, headers, generator);
  const termsBelow = (folder: string): number => [...lists.keys()].filter((one) => one.startsWith(folder)).length - 1;
  for (const [folder, { kind, header, to, holds, count }] of lists) {
    const { feeds, perPage, pagePath } = generator.listAt(kind, header);
    site.redirects.push(['html', folder, to], ['html', pageAt(folder), to]);
    for (const name of feeds) site.feeds.set(folder + name, { format: /^atom/.test(name) ? 'atom' : 'rss', ...holds });
    if (perPage === 0) continue;
    const numbered = (page: number): string => pageAt(posix.join(folder, pagePath, `${page}/`));
    site.redirects.push(['html', numbered(1), to]);
    site.redirectPages(to === 'tags.html' ? termsBelow(folder) : count, perPage, numbered, to);
  }
}
