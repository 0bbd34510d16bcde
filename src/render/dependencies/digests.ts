// Cache keys for entries, and for what the user's code reads from outside the site.

import { randomUUID } from 'node:crypto';
import { describeValue, digest } from '../../base/text/digest.ts';
import { anyOf } from '../../base/text/patterns.ts';
import type { Entry } from '../../site/model.ts';

function digestOfEntry(entry: Entry | undefined): string {
  if (!entry) return '-';
  entry.entryDigest ??= digest(entry.extra ? describeValue(entry) : JSON.stringify(entry)).slice(0, 16);
  return entry.entryDigest;
}

/** Changes whenever the metadata of these entries, or their order, does. */
export function digestOfEntries(entries: readonly (Entry | undefined)[]): string {
  const all = entries.map(digestOfEntry).join('');
  return all.length > 48 ? digest(all) : all;
}

const READS_ANYTHING = anyOf([/['"](?:node:)?(?:fs|fs\/promises|child_process)['"]/, /\bfetch\(/, /Math\.random/]);

/**
 * What a piece of the user's code may read from outside the site, as far as its text shows. It is empty for code that
 * reads nothing, and new every time for code that could read anything.
 */
export function outsideInputsOf(code: string): string {
  if (READS_ANYTHING.test(code)) return randomUUID();
  const hour = /new Date\b(?!\([^)])|Date\.now/.test(code) ? new Date().toISOString().slice(0, 13) : '';
  return hour + (/process\.env|['"](?:node:)?process['"]/.test(code) ? JSON.stringify(process.env) : '');
}
