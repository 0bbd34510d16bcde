import { join, resolve } from 'node:path';
import { placeInZone } from '../config/dates.ts';
import { type CheckedPage, type CheckedPost, idField, pageSchema, postSchema } from '../config/entry-schema.ts';
import { CONFIG_FILE, evaluateConfig } from '../config/evaluate.ts';
import { checked, type Mistake } from '../config/fields.ts';
import { mistakesError } from '../config/mistakes.ts';
import { type Settings, settingsSchema } from '../config/settings-schema.ts';
import { TREES } from '../config/types.ts';
import { PACKAGE_ROOT } from '../package.ts';
import { fail } from '../problems.ts';
import { isRecord } from '../text/json.ts';
import { listFiles } from './listing.ts';
import type { Entry, Post, Site, SiteOptions } from './model.ts';
import { SourceIndex } from './source-index.ts';
import { groupByTag, tagNamed } from './tags.ts';

type Sourced = (CheckedPage | CheckedPost) & { source: string };

function checkSettings(config: Record<string, unknown>, mistakes: Mistake[]): Settings | undefined {
  if (config.html !== false && config.url === undefined) {
    mistakes.push({ path: ['url'], cause: 'is missing', fix: "Add url: 'https://example.org/', or html: false." });
  }
  if (config.html === false && !config.gemini && !config.gopher) {
    mistakes.push({ path: ['html'], cause: 'leaves nothing to publish', fix: 'Add gemini or gopher, or remove it.' });
  }
  const valid = checked(settingsSchema, config, [], mistakes);
  if (!valid) return undefined;
  const { posts: _posts, pages: _pages, language = 'en', timeZone = 'UTC', ...settings } = valid;
  return { ...settings, language, timeZone };
}

function checkEntries(config: Record<string, unknown>, sources: SourceIndex, mistakes: Mistake[]): Sourced[] {
  const entries: Sourced[] = [];
  for (const [key, schema] of [
    ['posts', postSchema],
    ['pages', pageSchema],
  ] as const) {
    const items: unknown[] = Array.isArray(config[key]) ? config[key] : [];
    for (const [index, item] of items.entries()) {
      const entry = checked<CheckedPage>(schema, item, [key, index], mistakes);
      // An entry with other mistakes still gets its source checked, so that one run reports everything.
      const id = entry?.id ?? (isRecord(item) ? checked(idField, item.id, [], []) : undefined);
      const source = id && sources.claim(id, [key, index], mistakes);
      if (entry && source) entries.push(Object.assign(entry, { source }));
    }
  }
  return entries;
}

function toEntry(input: Sourced, settings: Settings): Entry {
  const post = 'date' in input ? input : undefined;
  return {
    kind: post ? 'post' : 'page',
    id: input.id,
    title: input.title,
    summary: input.summary || undefined,
    author: input.author ?? settings.author,
    language: settings.language,
    date: post && placeInZone(post.date, settings.timeZone),
    updated: input.updated && placeInZone(input.updated, settings.timeZone),
    draft: input.draft ?? false,
    trees: input.trees ?? TREES,
    tags: (post?.tags ?? []).map(tagNamed),
    template: input.template,
    extra: input.extra,
    source: input.source,
    fingerprint: undefined,
  } as Entry;
}

function forPreview(settings: Settings, { urls, output }: NonNullable<SiteOptions['preview']>): Settings {
  const { gemini, gopher } = settings;
  return {
    ...settings,
    output,
    url: urls.html,
    gemini: gemini && { ...gemini, url: urls.gemini },
    gopher: gopher && { ...gopher, url: urls.gopher },
  };
}

/** Reads and checks everything but the texts. Throws one SiteError with all the mistakes. */
export async function loadSite(options: SiteOptions): Promise<Site> {
  const root = resolve(options.root ?? '.');
  const evaluated = await evaluateConfig(root);
  const config = evaluated.exported;
  if (!isRecord(config)) {
    fail('it exports no site', { file: CONFIG_FILE, fix: "Write: export default { title: '...', url: '...' };" });
  }
  const overlay = (folder: string): string[] => [join(PACKAGE_ROOT, folder), join(root, folder)];
  const files = {
    data: listFiles(join(root, 'data')),
    static: listFiles(...overlay('static')),
    templates: listFiles(...overlay('templates')),
  };

  const mistakes: Mistake[] = [];
  const sources = new SourceIndex(files.data);
  const settings = checkSettings(config, mistakes);
  const inputs = checkEntries(config, sources, mistakes);
  if (!settings || mistakes.length > 0) throw mistakesError(mistakes, evaluated);

  const entries = inputs.map((input) => toEntry(input, settings));
  const isShown = (entry: Entry): boolean => !entry.draft || options.drafts === true;
  const shown = entries.filter(isShown);
  const posts = shown.filter((entry): entry is Post => entry.kind === 'post').sort((a, b) => b.date.time - a.date.time);
  return {
    root,
    options: { root, drafts: options.drafts, preview: options.preview },
    settings: options.preview ? forPreview(settings, options.preview) : settings,
    publicUrls: [settings.url, settings.gemini?.url].flatMap((url) => url ?? []),
    posts,
    pages: shown.filter((entry) => entry.kind === 'page'),
    heldBack: entries.filter((entry) => !isShown(entry)),
    tags: groupByTag(posts),
    files,
    modules: evaluated.modules,
    packages: evaluated.packages,
    problems: sources.unclaimed(),
  };
}
