// Keeps what a deploy takes off a target, under output/replaced/.
import { appendFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { concurrently } from '../base/concurrently.ts';
import { readCached, writeCached } from '../base/files/cache.ts';
import { ABSENT, ignoringCodes } from '../base/files/operations.ts';
import { placeForReplaced } from '../build/output/replaced.ts';
import type { Upload } from './plan.ts';
import type { Remote } from './remote.ts';

const DAYS_KEPT = 90;
const LARGE_BYTES = 16 * 1024 * 1024;
const SENT_CACHE = ['large-files-sent.json', 'sha256 to size'] as const;

const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** Copies files from a target into `folder`. `onSaved` hears where each went. */
export function saveCopies(
  paths: string[],
  remote: Remote,
  folder: string,
  onSaved: (path: string, copy: string) => void,
): Promise<void> {
  return concurrently(paths, remote.store.concurrency, async (path) => {
    const copy = placeForReplaced(folder, path);
    let isWhole = false;
    try {
      isWhole = await remote.call((store) => {
        writeFileSync(copy, '');
        return store.download(path, (chunk) => appendFileSync(copy, chunk));
      });
    } finally {
      if (!isWhole) rmSync(copy, { force: true });
    }
    if (isWhole) onSaved(path, copy);
  });
}

/** Today's folder for the site's own deleted files. Those of long ago are removed, but no foreign file ever is. */
export function folderForDeleted(copies: string): string {
  const [folder, oldest] = [`${copies}/_deleted_`, dayOf(Date.now() - DAYS_KEPT * 86_400_000)];
  for (const day of ignoringCodes(ABSENT, () => readdirSync(folder)) ?? [])
    if (/^\d{4}-\d\d-\d\d$/.test(day) && day < oldest) rmSync(`${folder}/${day}`, { recursive: true });
  return `${folder}/${dayOf(Date.now())}`;
}

/** A large file that this checkout sent is not fetched back, as long as its size on the target is the same. */
export function sentSizesOf(root: string): Map<string, number> {
  return new Map(JSON.parse(readCached(root, ...SENT_CACHE)?.toString() ?? '[]') as [string, number][]);
}

export function noteSent(root: string, { sha256, size }: Upload): void {
  if (size >= LARGE_BYTES) writeCached(root, ...SENT_CACHE, JSON.stringify([...sentSizesOf(root).set(sha256, size)]));
}
