import { describeValue, digest } from '../../base/text/digest.ts';
import type { Entry } from '../../site/model.ts';

function fingerprintOfOne(entry: Entry | undefined): string {
  if (!entry) return '-';
  entry.fingerprint ??= digest(entry.extra ? describeValue(entry) : JSON.stringify(entry)).slice(0, 16);
  return entry.fingerprint;
}

/** Changes whenever the metadata of these entries, or their order, does. */
export function fingerprintOf(entries: readonly (Entry | undefined)[]): string {
  const all = entries.map(fingerprintOfOne).join('');
  return all.length > 48 ? digest(all) : all;
}
