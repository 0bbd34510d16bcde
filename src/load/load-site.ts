import { join, resolve } from 'node:path';
import { CACHE_FOLDER } from '../base/files/cache.ts';
import { statSource } from '../base/files/stamp.ts';
import { once } from '../base/memoize.ts';
import { fail, type Problem } from '../base/problems.ts';
import { digest } from '../base/text/digest.ts';
import { isRecord } from '../base/text/json.ts';
import { pluginsOf } from '../features/all.ts';
import type { Target } from '../site/config/deploy-schema.ts';
import { CONFIG_FILE, evaluateConfig } from '../site/config/evaluate.ts';
import type { Mistake } from '../site/config/fields.ts';
import { mistakesError } from '../site/config/mistakes.ts';
import { checkSettings, type Settings, urlOfTree } from '../site/config/settings-schema.ts';
import { TREES } from '../site/config/trees.ts';
import { DataFiles } from '../site/data-files.ts';
import { listSite, pathOnDisk, themeFolder } from '../site/listing.ts';
import type { Entry, Post, Site, SiteOptions } from '../site/model.ts';
import { groupByTag } from '../site/tags.ts';
import { adviceFor } from './advice.ts';
import { discover } from './discover.ts';
import { gatherEntries, linkTranslations } from './entries.ts';
import { nameNotes } from './found-titles.ts';
import { isScheduled, markDrafts, scheduledNotice } from './held-back.ts';
import { SourceIndex, strayCopyNotice } from './source-index.ts';
import { useOwnTemplates, withUsualFiles } from './usual-files.ts';

/** The same site, as it is published at other addresses. */
function siteElsewhere(site: Site, elsewhere: NonNullable<SiteOptions['elsewhere']>): Site {
  const { publicSettings: own } = site;
  const { urls, output } = elsewhere;
  const settings: Settings = { ...own, output, url: urls.html ?? own.url };
  for (const tree of TREES) {
    if (tree !== 'html' && own[tree] && urls[tree])
      Object.assign(settings, { [tree]: { ...own[tree], url: urls[tree] } });
  }
  return { ...site, settings, options: { ...site.options, elsewhere } };
}

/**
 * Loads the settings and the entries, and parses no more of a text than its title needs. Throws one SiteError with all the mistakes.
 * `onSettings` is called before the entries are read, for work that can go on meanwhile.
 */
export async function loadSite(options: SiteOptions, onSettings?: (settings: Settings) => void): Promise<Site> {
  const root = resolve(options.root ?? '.');
  const evaluated = await evaluateConfig(root);
  const config = evaluated.exported;
  if (!isRecord(config)) {
    fail('it exports no site', { file: CONFIG_FILE, fix: "Write: export default { title: '...', url: '...' };" });
  }
  const mistakes: Mistake[] = [];
  const problems: Problem[] = [];
  const given = checkSettings(config, mistakes);
  if (given) onSettings?.(given);
  const theme = given?.theme && themeFolder(root, given.theme);
  const { files, sourcePlaces, strayCopies } = listSite(root, theme);
  const settings = given && withUsualFiles(given, files.static);
  const sources = new SourceIndex(files.data, [
    ...Object.values(settings?.converters ?? {}).flatMap(({ extensions }) => extensions),
    ...(settings?.plugins ?? []).flatMap(({ formats = {} }) => Object.keys(formats)),
  ]);
  const discovered = settings ? discover(sources.candidates, settings, problems) : [];
  const entries = gatherEntries(config, { settings, sources, discovered, mistakes, problems });
  if (!settings || mistakes.length > 0 || problems.some(({ severity }) => severity === 'error'))
    throw mistakesError(mistakes, evaluated, problems);

  const sourceStats = new Map(entries.map(({ source }) => [source, statSource(pathOnDisk({ root, files }, source))]));
  problems.push(...markDrafts(entries, { root, files, settings, options, sourceStats }));
  problems.push(...useOwnTemplates(entries, files.templates));
  const now = Date.now();
  const isShown = (entry: Entry): boolean =>
    options.drafts === true || !(entry.draft || isScheduled(entry, settings, now));
  problems.push(...entries.filter((entry) => !entry.draft && !isShown(entry)).map(scheduledNotice));
  const shown = entries.filter(isShown);
  nameNotes(shown, { root, files, settings });
  const posts = shown.filter((entry): entry is Post => entry.kind === 'post').sort((a, b) => b.date.time - a.date.time);
  const byId = once(() => new Map(shown.map((entry) => [entry.id, entry])));
  const templated = new Set(shown.filter(({ eta }) => eta).map(({ id }) => id));
  const notesApart = new Set(settings.notes.separate ? shown.filter(({ isNote }) => isNote).map(({ id }) => id) : []);
  linkTranslations(entries, shown);
  const filesRead = new Set<string>();
  const site: Site = {
    root,
    options: { root, drafts: options.drafts, readOnly: options.readOnly },
    settings,
    publicSettings: settings,
    posts,
    pages: shown.filter((entry) => entry.kind === 'page'),
    heldBack: entries.filter((entry) => !isShown(entry)),
    tags: groupByTag(posts),
    files,
    sourceStats,
    theme,
    sourcePlaces,
    filesRead,
    data: new DataFiles(files.data, settings.encoding),
    plugins: await pluginsOf({ root, settings, staticFiles: files.static, templated, notesApart, filesRead }),
    entryById: (id) => byId().get(id),
    modules: evaluated.modules,
    packages: evaluated.packages,
    isText: (name) => sources.isText(name),
    problems: [...problems, ...sources.unclaimed(), ...strayCopies.map(strayCopyNotice)],
  };
  site.problems.push(...adviceFor(site));
  return options.elsewhere ? siteElsewhere(site, options.elsewhere) : site;
}

/** For a target with an address of its own: the site as it is built for that address, in a folder of the cache. */
export function mirrorOf(site: Site, { tree, url }: Target): Site | undefined {
  const own = urlOfTree(site.settings, tree);
  if (!url || !own || url === own) return undefined;
  const output = join(site.root, CACHE_FOLDER, `mirror-${digest(url)}`);
  return siteElsewhere(site, { urls: { [tree]: url }, output, keepsFeedIds: true });
}
