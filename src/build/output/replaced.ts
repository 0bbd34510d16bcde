import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { makeFolder } from '../../base/files/operations.ts';

/** Where files that are not ours are kept when the site takes their paths. Those are never removed. */
export const REPLACED_FOLDER = 'replaced';

/** A free path for a copy of `name`, below `folder`. Earlier copies stay, so a later one gets a `~`. */
export function placeForReplaced(folder: string, name: string): string {
  const parts = name.split('/');
  let path = folder;
  for (const [index, part] of parts.entries()) {
    const isTaken = (): boolean => {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats !== undefined && (index === parts.length - 1 || !stats.isDirectory());
    };
    path += `/${part}`;
    while (isTaken()) path += '~';
  }
  makeFolder(dirname(path));
  return path;
}
