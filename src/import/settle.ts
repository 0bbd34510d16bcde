// Makes a draft site valid. Whatever has to give way is reported.

import { statSync } from 'node:fs';
import { memoize } from '../base/memoize.ts';
import { isRecord } from '../base/text/json.ts';
import { staysInside, withoutExtension } from '../base/text/urls.ts';
import { toEntry } from '../load/entries.ts';
import { type Fields, listOf } from '../load/entry-fields.ts';
import { asId, type CheckedPage, idField, pageSchema, postSchema } from '../site/config/entry-schema.ts';
import { checked, type Mistake } from '../site/config/fields.ts';
import { checkSettings, type FeedCopy, type Settings } from '../site/config/settings-schema.ts';
import type { Entry } from '../site/model.ts';
import { slugOf } from '../site/tags.ts';
import { keepingItsDay } from './reading/dates.ts';
import type { DraftEntry, DraftSite } from './reading/draft-site.ts';

const STAND_INS: Fields = {
  title: 'My site',
  url: 'https://example.org/',
  'gemini.url': 'gemini://example.org/',
  'gopher.url': 'gopher://example.org/1/',
};

/** Every imported site gets all three trees. Those that the old one lacked are put on its host. */
function guessAddresses(site: DraftSite): void {
  const { settings } = site;
  const [gemini, gopher] = [settings.gemini, settings.gopher].map((tree) => (isRecord(tree) ? tree : {})) as [
    Fields,
    Fields,
  ];
  const [known = 'https://example.org/'] = [settings.url, gemini.url, gopher.url]
    .map(String)
    .filter((url) => /^\w+:\/\/./.test(url) && URL.canParse(url));
  const { hostname, pathname } = new URL(known.replace(/^(gopher:\/\/[^/]*)\/1/, '$1'));
  if (!settings.url && hostname !== 'example.org') settings.url = `https://${hostname}${pathname}`;
  settings.gemini = { ...gemini, url: gemini.url ?? `gemini://${hostname}${pathname}` };
  settings.gopher = { ...gopher, url: gopher.url ?? `gopher://${hostname}/1${pathname}` };
  if (!gemini.url || !gopher.url)
    site.note(
      undefined,
      `the addresses of the trees that the old site lacked are guessed from ${hostname}`,
      'Check url, gemini and gopher in data/articles.ts, or remove a tree that you do not want.',
    );
}

export function listFeeds({ settings, feeds, capsuleFeeds }: DraftSite): void {
  const copiesOf = (paths: Map<string, FeedCopy>): Fields | undefined => {
    const kept = [...paths].filter(([path, { format }]) => path !== `${format}.xml` && staysInside(path));
    const written = kept.map(([path, copy]) => [
      path.replaceAll('%', '%25'),
      (copy.tag ?? copy.folder ?? copy.language) ? copy : copy.format,
    ]);
    return kept.length > 0 ? Object.fromEntries(written) : undefined;
  };
  const copies = { html: copiesOf(feeds), gemini: copiesOf(capsuleFeeds) };
  const own = { ...Object(settings.feeds), copies: copies.html || copies.gemini ? copies : undefined };
  settings.feeds = Object.values(own).some(Boolean) ? own : undefined;
}

export function settleSettings(site: DraftSite): Settings {
  guessAddresses(site);
  listFeeds(site);
  for (;;) {
    const mistakes: Mistake[] = [];
    const settings = checkSettings(site.settings, mistakes);
    const [{ path = [], cause = '' } = {}] = mistakes;
    if (settings && mistakes.length === 0) return settings;
    const [first = '', second = ''] = path;
    // The feeds are listed anew before each plan, so those that were refused must go for good.
    if (first === 'feeds') for (const feeds of [site.feeds, site.capsuleFeeds]) feeds.clear();
    const parent = site.settings[first];
    const standIn = STAND_INS[path.join('.')];
    if (standIn && isRecord(parent)) parent[second] = standIn;
    else site.settings[first] = standIn;
    if (standIn)
      site.note(
        undefined,
        `the old site gives no usable ${path.join('.')}, so it is ${standIn} for now`,
        'Set it in data/articles.ts.',
      );
    else site.note(undefined, `the setting ${path.join('.')} was left out: ${cause}`);
  }
}

function uniqueName(wanted: string, taken: Set<string>, fileNameOf = (stem: string): string => stem): string {
  let stem = wanted;
  for (let count = 2; taken.has(fileNameOf(stem).toLowerCase()); count++) stem = `${wanted}-${count}`;
  taken.add(fileNameOf(stem).toLowerCase());
  return fileNameOf(stem);
}

function settleEntry(site: DraftSite, draft: DraftEntry, settings: Settings): Entry {
  const { fields, list, from } = draft;
  for (const key of ['date', 'updated']) fields[key] = keepingItsDay(fields[key], site.settings.timeZone);
  if (list === 'pages') for (const key of ['date', 'tags', 'feedId']) delete fields[key];
  if (fields.author === settings.author) delete fields.author;
  if (fields.draft === false) delete fields.draft;
  for (;;) {
    const mistakes: Mistake[] = [];
    const input = checked<CheckedPage>(list === 'posts' ? postSchema : pageSchema, fields, [], mistakes);
    if (input) return toEntry(input, `data/${draft.name}`, settings);
    const [{ path, cause }] = mistakes as [Mistake];
    const key = String(path[0]);
    if (key === 'date') {
      const message = `${fields.date === undefined ? 'no date was found' : cause}, so it comes over as a draft`;
      site.report.push({
        severity: fields.draft ? 'notice' : 'warning',
        file: from,
        message,
        fix: `Give "${fields.id}" its date in data/articles.ts.`,
      });
      Object.assign(fields, {
        draft: true,
        date: (statSync(site.old.get(from) ?? '', { throwIfNoEntry: false })?.mtime ?? new Date(0))
          .toISOString()
          .slice(0, 10),
      });
    } else {
      site.note(from, `its ${key} was not kept: ${cause}`);
      if (key === 'title' || key === 'draft') fields[key] = key === 'draft' || fields.id;
      else delete fields[key];
    }
  }
}

const MOST_MENU_ITEMS = 10;

/** Every page is in the menu unless it says otherwise, which suits only a few. */
function shortenMenu(site: DraftSite): void {
  let shown = site.entries.filter(({ list, fields }) => list === 'pages' && fields.menu !== false && !fields.draft);
  for (const depth of [2, 1, 0]) {
    if (shown.length <= MOST_MENU_ITEMS) return;
    for (const { name, fields } of shown)
      if (name.split('/').length > depth && fields.id !== 'index') fields.menu = false;
    shown = shown.filter(({ fields }) => fields.menu !== false);
    site.note(undefined, 'the menu would be too long, so some pages have menu: false');
  }
}

function noteJoinedTags(site: DraftSite): void {
  const spellings = new Map<string, string>();
  for (const name of site.publishedPosts.flatMap(({ fields }) => listOf(fields.tags))) {
    const other = memoize(spellings, slugOf(name).toLowerCase(), () => name);
    if (other !== name) site.note(undefined, `the tags "${name}" and "${other}" are now one`);
  }
}

/** Gives each entry a valid id and a file of its own, and drops the fields that are not valid. */
export function settleEntries(site: DraftSite, settings: Settings): Map<DraftEntry, Entry> {
  shortenMenu(site);
  noteJoinedTags(site);
  const [ids, names] = [new Set<string>(), new Set(['articles.ts'])];
  const stems = new Map<string, number>();
  for (const file of [...site.files.keys(), ...site.entries.map(({ name }) => `data/${name}`)]) {
    stems.set(withoutExtension(file), (stems.get(withoutExtension(file)) ?? 0) + 1);
  }
  return new Map(
    site.entries.map((draft) => {
      const { fields, name, list } = draft;
      const wanted = String(fields.id);
      const isUsable = checked(idField, wanted, [], []) !== undefined && !wanted.includes('/');
      const id = isUsable ? wanted : asId(wanted.replaceAll('/', '-'));
      // The page `index` opens the home page, so one with an address of its own needs another id.
      fields.id = uniqueName(list === 'pages' && id === 'index' && fields.permalink ? 'index-page' : id, ids);
      if (fields.id !== wanted && !fields.permalink)
        site.note(draft.from, `its id is "${fields.id}", since "${wanted}" was taken or cannot be in an address`);
      const stem = withoutExtension(name).replace(/[\\\0-\x1f]/g, '-');
      draft.name = uniqueName(stem, names, (one) => one + name.slice(stem.length));
      const isNamedById = withoutExtension(draft.name) === fields.id && stems.get(`data/${fields.id}`) === 1;
      fields.source = isNamedById ? undefined : draft.name;
      return [draft, settleEntry(site, draft, settings)];
    }),
  );
}
