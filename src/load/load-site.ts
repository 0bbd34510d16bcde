import { resolve } from 'node:path';
import { statSource } from '../base/files/stamp.ts';
import { once } from '../base/once.ts';
import { fail, type Problem } from '../base/problems.ts';
import { isRecord } from '../base/text/json.ts';
import { pluginsOf } from '../features/all.ts';
import { CONFIG_FILE, evaluateConfig } from '../site/config/evaluate.ts';
import type { Mistake } from '../site/config/fields.ts';
import { mistakesError } from '../site/config/mistakes.ts';
import { checkSettings, type Settings } from '../site/config/settings-schema.ts';
import { DataFiles } from '../site/data-files.ts';
import { listSite, pathOnDisk } from '../site/listing.ts';
import type { Entry, Post, Site, SiteOptions } from '../site/model.ts';
import { groupByTag } from '../site/tags.ts';
import { adviceFor } from './advice.ts';
import { discover } from './discover.ts';
import { gatherEntries } from './entries.ts';
import { nameNotes } from './found-titles.ts';
import { isScheduled, markDrafts, scheduledNotice } from './held-back.ts';
import { SourceIndex, strayCopyNotice } from './source-index.ts';
import { themeFolder } from './theme.ts';
import { linkTranslations } from './translations.ts';
import { useOwnTemplates, withUsualFiles } from './usual-files.ts';

/** The same site, as it is published at other addresses. */
export function siteElsewhere(site: Site, elsewhere: NonNullable<SiteOptions['elsewhere']>): Site {
  const { publicSettings: own } = site;
  const { urls, output } = elsewhere;
  const settings: Settings = {
    ...own,
    output,
    url: urls.html ?? own.url,
    gemini: own.gemini && { ...own.gemini, url: urls.gemini ?? own.gemini.url },
    gopher: own.gopher && { ...own.gopher, url: urls.gopher ?? own.gopher.url },
  };
  return { ...site, settings, options: { ...site.options, elsewhere } };
}

/**
 * Reads and checks everything but the texts. Throws one SiteError with all the mistakes.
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
