import { isUtf8 } from 'node:buffer';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { requirePackage } from '../base/package.ts';
import { fail } from '../base/problems.ts';
import { withLineFeeds } from '../base/text/clean.ts';
import { isRecord } from '../base/text/json.ts';
import { withoutExtension } from '../base/text/urls.ts';
import { matcherOf } from '../load/discover.ts';
import { loadSite } from '../load/load-site.ts';
import { clockAt, type Moment, placeInZone } from '../site/config/dates.ts';
import { pageSchema, postSchema } from '../site/config/entry-schema.ts';
import { CONFIG_FILE, evaluateConfig } from '../site/config/evaluate.ts';
import { checked, type Mistake } from '../site/config/fields.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import type { Site } from '../site/model.ts';
import { withEntry } from './insert-entry.ts';
import { literal } from './literal.ts';

/** The path in data/ at which `discover` would find a new post or page, if there is such a place. */
function discoverablePath(name: string, list: 'posts' | 'pages', { discover }: Settings): string | undefined {
  const [isPost, isPage] = [matcherOf(discover.posts), matcherOf(discover.pages)];
  const { scan } = requirePackage<typeof import('picomatch')>('picomatch');
  return discover[list]
    .map((glob) => scan(glob.replace(/^(?:\.\/)?(?:data\/)?/, '')).base)
    .flatMap((folder) => [posix.join(folder, name), posix.join(folder, name.replace(/\.\w+$/, '/index$&'))])
    .find((path) => (list === 'pages' ? isPage(path) : isPost(path) && !isPage(path)));
}

function withFrontMatter(fields: object, text: string): string {
  return `---\n${requirePackage<typeof import('yaml')>('yaml').stringify(fields)}---\n\n${text}`;
}

export interface NewEntry {
  root?: string;
  /** For a note, its text. */
  title: string;
  id?: string;
  date?: string;
  tags?: string[];
  draft?: boolean;
  page?: boolean;
  note?: boolean;
  gemtext?: boolean;
}

const MAX_ID_LENGTH = 60;
// An empty text is a warning, which would fail a strict build.
const FIRST_WORDS = 'Write here.\n';

export function idFrom(title: string): string {
  const plain = title
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{M}+|['’]/giu, '')
    .normalize()
    .toLowerCase();
  return [...plain.replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')].slice(0, MAX_ID_LENGTH).join('').replace(/^-|-$/g, '');
}

function noteId(day: string, isTaken: (id: string) => boolean, number = 1): string {
  const id = `note-${day.replaceAll('-', '')}-${number}`;
  return isTaken(id) ? noteId(day, isTaken, number + 1) : id;
}

/** With seconds, so that notes of one minute keep their order, and an offset, for the hour that autumn repeats. */
function timeNow(now: Moment, timeZone: string): string {
  const { clock, offset } = clockAt(now, timeZone);
  return `${now.day} ${clock}:${String(new Date(now.time).getUTCSeconds()).padStart(2, '0')} ${offset}`;
}

function idsIn(exported: unknown, key: string): unknown[] {
  const list = isRecord(exported) ? exported[key] : undefined;
  return Array.isArray(list) ? list.map((entry: unknown) => (isRecord(entry) ? entry.id : undefined)) : [];
}

/** Gives a function that saves the edit, but only if running the result gives the same list with one more entry. */
async function configEdit(
  site: Site,
  key: 'posts' | 'pages',
  entry: { id: string },
): Promise<(() => void) | undefined> {
  const path = realpathSync(join(site.root, CONFIG_FILE));
  const bytes = readFileSync(path);
  const before = idsIn((await evaluateConfig(site.root)).exported, key);
  const times = [before[0], before.at(-1)].map((id) => site.posts.find((post) => post.id === id)?.date.time ?? 0);
  const isNewestFirst = key === 'posts' && Number(times[0]) >= Number(times[1]);
  const edited = isUtf8(bytes) ? withEntry(bytes.toString(), key, entry, isNewestFirst) : undefined;
  const result =
    edited && (await evaluateConfig(site.root, withLineFeeds(edited).replace(/^\ufeff/, '')).catch(() => undefined));
  const after = result ? idsIn(result.exported, key) : [];
  if (!edited || after.length !== before.length + 1 || !after.includes(entry.id)) return undefined;
  return () => {
    writeFileSync(`${path}~new~`, edited);
    chmodSync(`${path}~new~`, statSync(path).mode);
    renameSync(`${path}~new~`, path);
  };
}

/** Creates an entry's text and lists it. `toPaste` is set if the configuration was too unusual to edit. */
export async function newEntry(request: NewEntry): Promise<{ file: string; toPaste?: string; isDiscovered?: true }> {
  const site = await loadSite({ root: request.root, drafts: true });
  const { title, tags, page, note } = request;
  const names = [
    ...[...site.posts, ...site.pages].map((other) => other.id),
    ...[...site.files.data.keys()].filter((name) => site.isText(name)).map(withoutExtension),
  ];
  const isTaken = (id: string): boolean =>
    names.some((name) => (note ? basename(name) : name).toLowerCase() === id.toLowerCase());
  const now = placeInZone({ time: Date.now(), zoned: true }, site.settings.timeZone);
  const { id = note ? noteId(now.day, isTaken) : idFrom(title) } = request;
  if (id === '') fail(`no id can be made from "${title}"`, { fix: 'Give one with --id.' });
  const date = request.date ?? (note ? timeNow(now, site.settings.timeZone) : now.day);
  const entry = {
    id,
    title: note ? undefined : title,
    ...(page ? {} : { date, tags }),
    draft: request.draft || undefined,
  };
  const mistakes: Mistake[] = [];
  checked(page ? pageSchema : postSchema, entry, [], mistakes);
  for (const { path, cause, fix } of mistakes) fail(`${path[0]}: ${cause}`, { fix });
  if (isTaken(id)) fail(`an entry or a text already has the id "${id}"`, { fix: 'Choose another with --id.' });
  const [list, name] = [page ? 'pages' : 'posts', `${id}.${request.gemtext ? 'gmi' : 'md'}`] as const;
  const text = note ? `${title.trim()}\n` : FIRST_WORDS;
  const found = discoverablePath(name, list, site.settings);
  const file = `data/${found ?? name}`;
  if (existsSync(join(site.root, file))) fail(`${file} is there already`, { fix: 'Choose another id with --id.' });
  // The two writes come together, so that a running preview never sees the text without its entry.
  const save = found ? undefined : await configEdit(site, list, entry);
  mkdirSync(dirname(join(site.root, file)), { recursive: true });
  const { id: _id, ...fields } = entry;
  writeFileSync(join(site.root, file), found ? withFrontMatter(fields, text) : text, { flag: 'wx' });
  if (found) return { file, isDiscovered: true };
  save?.();
  return save ? { file } : { file, toPaste: `${literal(entry)},` };
}
