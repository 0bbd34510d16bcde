// Joins the entries of data/articles.ts with their sources, and with the files that carry their own metadata.
import { groupBy } from '../base/memoize.ts';
import { fail, type Problem } from '../base/problems.ts';
import { isRecord } from '../base/text/json.ts';
import { suggestion } from '../base/text/suggest.ts';
import { placeInZone } from '../site/config/dates.ts';
import {
  type CheckedPage,
  type CheckedPost,
  idField,
  pageSchema,
  postSchema,
  sourceField,
} from '../site/config/entry-schema.ts';
import { CONFIG_FILE } from '../site/config/evaluate.ts';
import { checked, type Mistake } from '../site/config/fields.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { TREES } from '../site/config/trees.ts';
import type { Entry } from '../site/model.ts';
import { tagNamed } from '../site/tags.ts';
import type { Discovered } from './discover.ts';
import type { Refuse, SourceIndex } from './source-index.ts';

const SCHEMAS = { posts: postSchema, pages: pageSchema };

export function toEntry(
  input: CheckedPage | CheckedPost,
  source: string,
  settings: Settings,
  isDiscovered = false,
): Entry {
  const post = 'date' in input ? input : undefined;
  return {
    kind: post ? 'post' : 'page',
    id: input.id,
    // A note is named once its text has been read.
    title: input.title ?? (post ? '' : settings.title),
    isNote: (post && input.title === undefined) || undefined,
    link: post?.link,
    summary: input.summary || undefined,
    author: input.author ?? settings.author,
    language: input.language ?? settings.language,
    date: post && placeInZone(post.date, settings.timeZone),
    updated: input.updated && placeInZone(input.updated, settings.timeZone),
    draft: input.draft ?? false,
    trees: input.trees ?? TREES,
    tags: (post?.tags ?? []).map(tagNamed),
    template: input.template,
    converter: input.converter,
    permalink: input.permalink,
    redirectFrom: input.redirectFrom,
    feedId: post?.feedId,
    image: input.image,
    formerIds: input.formerIds,
    aliases: input.aliases,
    toc: input.toc,
    menu: 'menu' in input ? input.menu : undefined,
    eta: input.eta,
    translationOf: input.translationOf,
    translations: undefined,
    extra: input.extra,
    source,
    isDiscovered: isDiscovered || undefined,
    entryDigest: undefined,
  } as Entry;
}

/** A page whose Markdown stands in the configuration. */
export function inlineEntry(page: CheckedPage, markdown: string, settings: Settings): Entry {
  return { ...toEntry(page, 'data/output.md', settings), inlineText: markdown };
}

export interface EntrySources {
  /** Undefined if they have mistakes. The entries are checked all the same, so that one run reports everything. */
  settings: Settings | undefined;
  sources: SourceIndex;
  discovered: Discovered[];
  mistakes: Mistake[];
  /** Of the discovered files. */
  problems: Problem[];
}

export function gatherEntries(
  config: Record<string, unknown>,
  { settings, sources, discovered, mistakes, problems }: EntrySources,
): Entry[] {
  const entries: Entry[] = [];
  const unlisted = new Map(discovered.map((found) => [found.source, found]));
  const byId = new Map(discovered.map((found) => [found.fields.id, found]));

  function add(list: 'posts' | 'pages', item: unknown, name: string, found: Discovered | undefined): Mistake[] {
    const own: Mistake[] = [];
    const refuse: Refuse = (field, cause, fix) => void own.push({ path: [field], cause, fix });
    const input = checked<CheckedPage>(SCHEMAS[list], item, [], own);
    const id = input?.id ?? (isRecord(item) ? checked(idField, item.id, [], []) : undefined);
    const named = input ? input.source : isRecord(item) ? checked(sourceField, item.source, [], []) : undefined;
    const source = id && sources.claim(id, found?.source ?? named, name, refuse);
    if (settings && input?.converter && !Object.hasOwn(settings.converters, input.converter)) {
      refuse('converter', 'is not among the converters', suggestion(input.converter, Object.keys(settings.converters)));
    }
    if (input && source && settings) entries.push(toEntry(input, source, settings, found !== undefined));
    return own;
  }

  function fileOf(item: unknown): Discovered | undefined {
    if (unlisted.size === 0 || !isRecord(item)) return undefined;
    const id = String(item.id).normalize();
    return unlisted.get(
      checked(sourceField, item.source, [], []) ?? sources.filesFor(id)[0] ?? byId.get(id)?.source ?? '',
    );
  }

  for (const list of ['posts', 'pages'] as const) {
    const items: unknown[] = Array.isArray(config[list]) ? config[list] : [];
    for (const [index, item] of items.entries()) {
      const found = fileOf(item);
      if (found) unlisted.delete(found.source);
      const { date, tags, link, ...common } = found?.fields ?? { id: '' };
      const merged =
        found && isRecord(item) ? { ...common, ...(list === 'posts' ? { date, tags, link } : {}), ...item } : item;
      for (const mistake of add(list, merged, `${list}[${index}]`, found))
        mistakes.push({ ...mistake, path: [list, index, ...mistake.path] });
    }
  }
  for (const found of unlisted.values()) {
    const { list, source: file, fields, lineOf } = found;
    const isUndated = list === 'posts' && fields.date === undefined;
    if (isUndated && fields.draft !== true) {
      problems.push({
        severity: 'warning',
        file,
        message: 'this post has no date, so it is a draft',
        fix: "Give it one in its metadata or its file's name.",
      });
    }
    for (const { path, cause, fix } of add(
      list,
      isUndated ? { ...fields, date: '1970-01-01', draft: true } : fields,
      file,
      found,
    )) {
      problems.push({ severity: 'error', file, line: lineOf(String(path[0])), message: `${path[0]}: ${cause}`, fix });
    }
  }
  return entries;
}

/** Tells each shown entry the ids of its translations. */
export function linkTranslations(all: Entry[], shown: Entry[]): void {
  if (!all.some(({ translationOf }) => translationOf)) return;
  const byId = new Map(all.map((entry) => [entry.id, entry]));
  const originalOf = (entry: Entry, seen: string[] = []): string => {
    const { id, translationOf } = entry;
    if (!translationOf || seen.includes(id)) return translationOf ? (seen.slice(seen.indexOf(id)).sort()[0] ?? id) : id;
    const original =
      byId.get(translationOf) ??
      fail(`"${id}" is a translationOf "${translationOf}", but no entry has that id`, {
        file: entry.isDiscovered ? entry.source : CONFIG_FILE,
        fix: suggestion(translationOf, [...byId.keys()]),
      });
    return originalOf(original, [...seen, id]);
  };
  for (const group of groupBy(shown, (entry) => originalOf(entry)).values()) {
    if (group.length > 1)
      for (const entry of group) entry.translations = group.filter((other) => other !== entry).map(({ id }) => id);
  }
}
