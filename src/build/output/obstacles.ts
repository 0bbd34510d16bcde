// Whatever could stop a build halfway through publishing is looked for before the first file moves.
import { accessSync, constants, lstatSync, readdirSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import { ABSENT, unless } from '../../base/files/operations.ts';
import { fail } from '../../base/problems.ts';
import { foldersAbove } from '../../base/text/urls.ts';
import { type Sources, sourceGuard } from './guard.ts';

/** Gives the stale files that stand where the `moving` files or their folders must go. Anyone else's stop the build. */
export function obstaclesTo(moving: string[], stale: Set<string>, sources: Sources, output: string): string[] {
  if (moving.length === 0) return [];
  const guard = sourceGuard(sources);
  const refuse = (name: string, message: string, fix: string): never =>
    fail(message, { file: relative(sources.root, `${output}/${name}`), fix });
  const found: string[] = [];
  for (const folder of new Set(moving.flatMap(foldersAbove))) {
    guard(`${output}/${folder}`);
    const stats = unless(ABSENT, () => statSync(`${output}/${folder}`));
    if (stats?.isDirectory() === false) found.push(folder);
    if (!stats?.isDirectory()) continue;
    accessSync(`${output}/${folder}`, constants.W_OK);
    if (stats.dev !== statSync(`${output}/${folder.split('/')[0]}`).dev) {
      refuse(
        folder,
        'this is on another file system than the rest of its tree',
        'Link or mount a whole tree, not a folder inside one.',
      );
    }
  }
  for (const name of moving) {
    if (!unless(ABSENT, () => lstatSync(`${output}/${name}`, { throwIfNoEntry: false }))?.isDirectory()) continue;
    const inside = readdirSync(`${output}/${name}`, { recursive: true, withFileTypes: true }).filter(
      (item) => !item.isDirectory(),
    );
    found.push(
      ...(inside.length > 0 ? inside.map((item) => relative(output, `${item.parentPath}/${item.name}`)) : [name]),
    );
  }
  const foreign = found.find((name) => !stale.has(name));
  return foreign
    ? refuse(foreign, 'this is in the way of the site, and Triptych did not write it', 'Move it away.')
    : found;
}
