// What keeps an entry unpublished, beside `draft: true` in data/articles.ts.

import { readCached, writeCached } from '../base/files/cache.ts';
import { peek, readLimited } from '../base/files/read-text.ts';
import type { Problem } from '../base/problems.ts';
import { SiteError } from '../base/problems.ts';
import { lineAt } from '../base/text/clean.ts';
import { decodeText } from '../base/text/decode.ts';
import { type Header, readHeader } from '../document/front-matter.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Entry, Site } from '../site/model.ts';
import type { Fields } from './entry-fields.ts';
import { entryFields } from './entry-fields.ts';

const CACHE = 'unmarked.json';
const MAY_OPEN_WITH_HEADER = /^\s*(?:---|\+\+\+|;;;|\{|:\w|[\w -]{1,40}:|#.*\s+(?:---|\+\+\+))/;
const IS_FENCED = /^\s*(?:---|\+\+\+|;;;|\{)/;
const DRAFT_LINE =
  /^[\W_]{0,3}(?:(?:draft|private)\W{1,5}(?:true|yes)|publish(?:ed)?\W{1,5}(?:false|no)|status\W{1,5}(?:draft|private))\W*$/im;
// What was meant for front matter, though it lacks a space or stands below the title.
const FENCED = /^(?:#.*\n\s*)?(---|\+\+\+)[ \t]*\n([\s\S]*?)\n\1/;
const METADATA_LINE = /^(?:$|[\s#-]|[\w -]+[:=])/;

/** For a text without well-formed front matter: whether it opens with a draft mark, alone or among other keys. */
export function opensWithDraftMark(text: string): boolean {
  const start = text.slice(0, 4000).trimStart();
  const lines = FENCED.exec(start)?.[2]?.split('\n') ?? start.split('\n', 1);
  return lines.every((line) => METADATA_LINE.test(line)) && lines.some((line) => DRAFT_LINE.test(line));
}

export function markedDraftNotice(file: string): Problem {
  return {
    severity: 'notice',
    file,
    message: 'its own metadata makes it a draft, so it is not published',
    fix: 'To publish it, take that line out.',
  };
}

/** Keys such as `darft`, whose post would go out though its author meant to keep it. */
export function nearMissesOfDraft(fields: Fields, file: string, text: string): Problem[] {
  const isNear = (key: string): boolean =>
    /^(?!draft$)(?:is[-_ ]?draft|d(?:arft|rfat|ratf|aft|rft|rat|raf|ra[a-z]t|raf[a-z]|raa?f+t+[a-z]{0,2})|rdaft|[^cgk]raft)$/i.test(
      key,
    );
  return Object.entries(fields)
    .filter(([key, value]) => isNear(key) && /^(?:true|yes|on|1)$/i.test(String(value)))
    .map(([key]) => ({
      severity: 'warning',
      file,
      line: lineAt(text, text.indexOf(key)),
      message: `"${key}" does not hold a text back, so this one is published`,
      fix: 'Did you mean "draft"?',
    }));
}

/** Whether the text's own metadata makes it a draft. Metadata that cannot be read counts if it has such a line. */
function isMarkedDraft(file: string, path: string, encoding: string | undefined, problems: Problem[]): boolean {
  if (!MAY_OPEN_WITH_HEADER.test(peek(path))) return false;
  const text = decodeText(readLimited(path, file), file, encoding);
  try {
    const header = readHeader(text, file);
    const says = ({ fields, end }: Header): boolean =>
      IS_FENCED.test(text) ? (entryFields(fields).draft ?? false) !== false : DRAFT_LINE.test(text.slice(0, end));
    const isDraft = header ? says(header) : opensWithDraftMark(text);
    if (!isDraft) problems.push(...nearMissesOfDraft(header?.fields ?? {}, file, text));
    return isDraft;
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    return DRAFT_LINE.test(text.slice(0, 4000));
  }
}

/** Makes drafts of the listed entries whose texts say so. The texts that were found to say nothing are remembered. */
export function markDrafts(
  entries: Entry[],
  site: Pick<Site, 'root' | 'files' | 'settings' | 'options' | 'sourceStats'>,
): Problem[] {
  const problems: Problem[] = [];
  const saved = readCached(site.root, CACHE, '')?.toString() ?? '[]';
  const known = new Set(JSON.parse(saved) as number[]);
  const unmarked: number[] = [];
  for (const entry of entries.filter(({ draft, isDiscovered }) => !draft && !isDiscovered)) {
    const { source: file } = entry;
    const [stamp, earlier] = [site.sourceStats.get(file)?.stamp, problems.length];
    if (
      (stamp === undefined || !known.has(stamp)) &&
      isMarkedDraft(file, pathOnDisk(site, file), site.settings.encoding, problems)
    ) {
      entry.draft = true;
      problems.push(markedDraftNotice(file));
    }
    if (stamp !== undefined && problems.length === earlier) unmarked.push(stamp);
  }
  if (JSON.stringify(unmarked) !== saved && !site.options.readOnly)
    writeCached(site.root, CACHE, '', JSON.stringify(unmarked));
  return problems;
}

export function isScheduled({ date }: Entry, { future }: Settings, now: number): boolean {
  return future === 'hold' && date !== undefined && date.time > now;
}

export function scheduledNotice({ source, id, date }: Entry): Problem {
  return {
    severity: 'notice',
    file: source,
    message: `the post "${id}" waits for its date, ${date?.day}`,
    fix: 'Build or deploy again when that has come.',
  };
}
