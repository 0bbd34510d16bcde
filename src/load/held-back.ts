// What keeps an entry unpublished, beside `draft: true` in data/articles.ts.

import { readCached, writeCached } from '../base/files/cache.ts';
import { peek, readLimited } from '../base/files/read-text.ts';
import { type Problem, SiteError } from '../base/problems.ts';
import { decodeText } from '../base/text/decode.ts';
import { anyOf, pattern } from '../base/text/patterns.ts';
import { readHeader } from '../document/front-matter.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Entry, Site } from '../site/model.ts';
import { draftMarkIn, HOLDS_FIELDS, heldBackProblem, markInLines } from './draft-marks.ts';
import { entryFields } from './entry-fields.ts';

const CACHE = 'unmarked.json';
const START_OF_METADATA = anyOf([
  /---|\+\+\+|;;;|\{/, // front matter
  /:\w|[\w -]{1,40}[:=]/, // a key with no fence above it
  /#.*\s+(?:---|\+\+\+)/, // front matter below a title
  /<!--|$/, // a comment, or so much space that the start of the file cannot tell
]);
// Only such a text is read whole to look for a mark.
const MAY_OPEN_WITH_MARK = pattern()`^\s*${START_OF_METADATA}`;

/** What to tell the writer, if the text's own metadata makes it a draft. */
function reasonToHold(file: string, path: string, encoding: string | undefined): Problem | undefined {
  if (!MAY_OPEN_WITH_MARK.test(peek(path))) return undefined;
  const text = decodeText(readLimited(path, file), file, encoding);
  try {
    const header = readHeader(text, file);
    const mark = draftMarkIn(text, header);
    // Any value except false makes it a draft, as in `draft: perhaps`.
    const isDoubtful = header && HOLDS_FIELDS.test(text) && (entryFields(header.fields).draft ?? false) !== false;
    return mark || isDoubtful ? heldBackProblem(file, text, mark) : undefined;
  } catch (error) {
    if (!(error instanceof SiteError)) throw error;
    const mark = markInLines(text.slice(0, 4000).split('\n'));
    return mark && heldBackProblem(file, text, mark);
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
    const stamp = site.sourceStats.get(file)?.stamp;
    const isUnmarked = stamp !== undefined && known.has(stamp);
    const reason = isUnmarked ? undefined : reasonToHold(file, pathOnDisk(site, file), site.settings.encoding);
    entry.draft = reason !== undefined;
    if (reason) problems.push(reason);
    else if (stamp !== undefined) unmarked.push(stamp);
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
