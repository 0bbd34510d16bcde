import { posix } from 'node:path';
import type { Listing } from '../base/files/listing.ts';
import { readLimited } from '../base/files/read-text.ts';
import { requirePackage } from '../base/package.ts';
import { type Problem, SiteError } from '../base/problems.ts';
import { decodeText } from '../base/text/decode.ts';
import { readHeader } from '../document/front-matter.ts';
import { asId } from '../site/config/entry-schema.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { dateInPath, entryFields, type Fields, stemOf, titleIn, withoutDatePrefix } from './entry-fields.ts';
import { markedDraftNotice, nearMissesOfDraft, opensWithDraftMark } from './held-back.ts';

export interface Discovered {
  list: 'posts' | 'pages';
  /** Its path in the site. */
  source: string;
  fields: Fields & { id: string };
  /** The line on which the file sets a field. */
  lineOf(field: string): number | undefined;
}

// Any other mark, such as `private`, may have been meant for something else, so its effect is told.
const PLAIN_DRAFT_KEY = /^_?(?:draft|published|status)$/i;

/** Exports from WordPress give a post's own old address this name. */
function outsideLink(link: unknown, siteUrl = ''): string | undefined {
  const host = /^(?:https?|gemini|gopher):\/\/(?:www\.)?([^/\s]+)\S*$/.exec(String(link))?.[1];
  return host && !siteUrl.includes(host) ? String(link) : undefined;
}

function read(
  name: string,
  path: string,
  list: Discovered['list'],
  { encoding, url }: Settings,
  problems: Problem[],
): Discovered {
  const source = `data/${name}`;
  const text = decodeText(readLimited(path, source), source, encoding);
  const header = readHeader(text, source);
  const { slug, date, tags, ...fields } = entryFields(header?.fields ?? {}, url);
  if (!header && opensWithDraftMark(text)) fields.draft = true;
  if (fields.draft === true && !Object.keys(header?.fields ?? {}).some((key) => PLAIN_DRAFT_KEY.test(key)))
    problems.push(markedDraftNotice(source));
  if (!fields.draft) problems.push(...nearMissesOfDraft(header?.fields ?? {}, source, text));
  const stem = stemOf(name);
  const folder = posix.dirname(/^_?index\./i.test(posix.basename(name)) ? posix.dirname(name) : name);
  const id = asId(slug ?? posix.join(folder, withoutDatePrefix(stem)));
  const link = outsideLink(header?.fields.link, url);
  // A file that is named by a date or a long number, or as `new --note` names it, has no title to give.
  const isNote = list === 'posts' && /^[\d\sT_:.-]{5,}$|^note-\d{8}-\d+$/.test(stem);
  const title = titleIn(text.slice(header?.end), name) ?? (isNote ? undefined : withoutDatePrefix(stem));
  const ofPost =
    list === 'posts' ? { date: date ?? dateInPath(name) ?? dateInPath(String(fields.permalink)), tags, link } : {};
  const lines = text.slice(0, header?.end ?? 0).split('\n');
  return {
    list,
    source,
    fields: { id, title, ...fields, ...ofPost },
    lineOf: (field) =>
      lines.findIndex((line) => line.toLowerCase().replace(/^\W+/, '').startsWith(field.toLowerCase())) + 1 ||
      undefined,
  };
}

export function matcherOf(patterns: string[]): (name: string) => boolean {
  const plain = (pattern: string): string => pattern.normalize().replace(/^!?(?:\.\/)?(?:data\/)?/, '');
  const [ignore, wanted] = [true, false].map((isNot) =>
    patterns.filter((one) => one.startsWith('!') === isNot).map(plain),
  );
  const matches = requirePackage<typeof import('picomatch')>('picomatch')(wanted ?? [], { nocase: true, ignore });
  return (name) => matches(name) || matches(name.replace(/\.markdown$/i, '.md'));
}

/** Reads the metadata of the sources in data/ that the site's globs match. */
export function discover(sources: Listing, settings: Settings, problems: Problem[]): Discovered[] {
  const globs = settings.discover;
  if (globs.posts.length + globs.pages.length === 0) return [];
  const [isPost, isPage] = [matcherOf(globs.posts), matcherOf(globs.pages)];
  return [...sources].flatMap(([name, path]) => {
    const list = isPage(name) ? 'pages' : isPost(name) ? 'posts' : undefined;
    try {
      return list ? [read(name, path, list, settings, problems)] : [];
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      problems.push(...error.problems);
      return [];
    }
  });
}
