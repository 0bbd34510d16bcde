import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { concurrently } from '../base/concurrently.ts';
import { placeForReplaced } from '../build/output/replaced.ts';
import type { Remote } from './remote.ts';

/** Copies files from a target into `folder`, before they are overwritten. `onSaved` hears where each went. */
export function rescue(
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
