import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { ABSENT, unless } from '../../base/files/operations.ts';
import { fail } from '../../base/problems.ts';
import { TREES } from '../../site/config/trees.ts';
import type { Site } from '../../site/model.ts';

export type Sources = Pick<Site, 'root' | 'sourcePlaces'>;

/** Follows every link on a path, even if its end does not exist yet. */
export function realLocation(path: string): string {
  const real = unless(ABSENT, () => realpathSync.native(path));
  if (real) return real;
  const parent = realLocation(dirname(path));
  const dangling = unless([...ABSENT, 'EINVAL'], () => readlinkSync(path));
  return dangling ? realLocation(resolve(parent, dangling)) : join(parent, basename(path));
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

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
