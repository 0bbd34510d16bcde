// Looks for all that would make writing unsafe, or stop it halfway, before the first file moves.

import { accessSync, constants, lstatSync, readdirSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ABSENT, ignoringCodes } from '../../base/files/operations.ts';
import { isWithin, realLocation } from '../../base/files/paths.ts';
import { fail } from '../../base/problems.ts';
import { foldersAbove } from '../../base/text/urls.ts';
import { TREES } from '../../site/config/trees.ts';
import type { Site } from '../../site/model.ts';

export type Sources = Pick<Site, 'root' | 'sourcePlaces'>;

/** Gives a function that refuses any folder where writing could harm the site's sources. */
export function sourceGuard({ root, sourcePlaces }: Sources): (folder: string) => void {
  const sources = [...new Set(sourcePlaces)].map(realLocation);
  return (folder) => {
    const real = realLocation(folder);
    if (!sources.some((source) => isWithin(source, real) || isWithin(real, source))) return;
    fail(`${relative(root, folder) || '.'} overlaps the site's sources, so nothing may be written there`, {
      fix: 'Choose a folder of its own, and check where the links on the way, or among the sources, lead.',
    });
  };
}

export function refuseUnsafeOutput(sources: Sources, output: string): void {
  const guard = sourceGuard(sources);
  const trees = TREES.map((tree) => join(output, tree));
  for (const folder of [output, ...trees]) guard(folder);
  if (new Set(trees.map(realLocation)).size < trees.length) {
    fail(`two trees in ${relative(sources.root, output)} are the same folder`, {
      fix: 'Link each tree to a folder of its own.',
    });
  }
}

/** Gives the stale files that stand where the `moving` files or their folders must go. Anyone else's stop the build. */
export function obstaclesTo(moving: string[], stale: Set<string>, sources: Sources, output: string): string[] {
  if (moving.length === 0) return [];
  const guard = sourceGuard(sources);
  const refuse = (name: string, message: string, fix: string): never =>
    fail(message, { file: relative(sources.root, `${output}/${name}`), fix });
  const found: string[] = [];
  for (const folder of new Set(moving.flatMap(foldersAbove))) {
    guard(`${output}/${folder}`);
    const stats = ignoringCodes(ABSENT, () => statSync(`${output}/${folder}`));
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
    if (!ignoringCodes(ABSENT, () => lstatSync(`${output}/${name}`, { throwIfNoEntry: false }))?.isDirectory())
      continue;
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
