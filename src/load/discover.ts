import { posix } from 'node:path';
import { isStrayCopy, type Listing } from '../base/files/listing.ts';
import { readLimited } from '../base/files/read-text.ts';
import { requirePackage } from '../base/package.ts';
import { doubt, type Problem, SiteError } from '../base/problems.ts';
import { decodeText } from '../base/text/decode.ts';
import { isWholeAddress } from '../base/text/schemes.ts';
import { readHeader } from '../document/front-matter.ts';
import { parserFor } from '../document/markdown/parse.ts';
import { asId } from '../site/config/entry-schema.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { draftMarkIn, heldBackProblem } from './draft-marks.ts';
import { dateInPath, entryFields, type Fields, hostOf, stemOf, withoutDatePrefix } from './entry-fields.ts';
import { titleIn } from './found-titles.ts';

export interface Discovered {
  list: 'posts' | 'pages';
  /** Its path in the site. */
  source: string;
  fields: Fields & { id: string };
  /** The line on which the file sets a field. */
  lineOf(field: string): number | undefined;
}

// These keys hold a text back with no notice. Any other, such as `private`, gets one, since it may have meant something
// else.
const PLAIN_DRAFT_KEY = /^_?(?:draft|published|status)$/i;

/** `link` counts only if it leads to another site, since WordPress exports put a post's own address there. */
function outsideLink(link: unknown, siteUrl = ''): string | undefined {
  const isAddress = isWholeAddress(String(link)) && hostOf(String(link)) !== undefined;
  return isAddress && hostOf(String(link)) !== hostOf(siteUrl) ? String(link) : undefined;
}

/** Release 1.0 put a post at the path of any of these, even in another site's address. */
function unusedAddressIn(header: Fields, siteUrl: string | undefined): string | undefined {
  return Object.keys(header).find((key) => {
    const value = String(header[key]);
    const isElsewhere = ![undefined, hostOf(siteUrl)].includes(hostOf(value));
    return /^_(?:url|path|permalink)$/i.test(key) || (/^(?:url|path)$/i.test(key) && isElsewhere);
  });
}

function read(
  name: string,
  path: string,
  list: Discovered['list'],
  { encoding, url, markdown }: Settings,
  problems: Problem[],
): Discovered {
  const source = `data/${name}`;
  const text = decodeText(readLimited(path, source), source, encoding);
  const header = readHeader(text, source);
  const { slug, date, tags, ...fields } = entryFields(header?.fields ?? {}, url);
  const lines = text.slice(0, header?.end ?? 0).split('\n');
  const lineOf = (field: string): number | undefined =>
    lines.findIndex((line) => line.toLowerCase().replace(/^\W+/, '').startsWith(field.toLowerCase())) + 1 || undefined;
  const mark = draftMarkIn(text, header);
  const isPlain = header && Object.keys(header.fields).some((key) => PLAIN_DRAFT_KEY.test(key));
  if (mark?.meant ? fields.draft !== true : (mark || fields.draft === true) && !isPlain)
    problems.push(heldBackProblem(source, text, mark));
  if (mark) fields.draft = true;
  const unused = fields.permalink || fields.draft ? undefined : unusedAddressIn(header?.fields ?? {}, url);
  if (unused) {
    const fix = 'If release 1.0 published it at that path, write the path as permalink. If not, rename the key.';
    problems.push(doubt(`its "${unused}" does not set its address`, { file: source, line: lineOf(unused), fix }));
  }
  const stem = stemOf(name);
  const folder = posix.dirname(/^_?index\./i.test(posix.basename(name)) ? posix.dirname(name) : name);
  const id = asId(slug ?? posix.join(folder, withoutDatePrefix(stem)));
  const link = outsideLink(header?.fields.link, url);
  // A file that is named by a date or a long number, or as `new --note` names it, has no title to give.
  const isNote = list === 'posts' && /^[\d\sT_:.-]{5,}$|^note-\d{8}-\d+$/.test(stem);
  const title =
    fields.title ??
    titleIn(text.slice(header?.end), name, parserFor(markdown.parser)) ??
    (isNote ? undefined : withoutDatePrefix(stem));
  const ofPost =
    list === 'posts' ? { date: date ?? dateInPath(name) ?? dateInPath(String(fields.permalink)), tags, link } : {};
  return { list, source, fields: { id, title, ...fields, ...ofPost }, lineOf };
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
    if (isStrayCopy(name)) return [];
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
