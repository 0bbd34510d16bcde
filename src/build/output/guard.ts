import { join, relative } from 'node:path';
import { isWithin, realLocation } from '../../base/files/paths.ts';
import { fail } from '../../base/problems.ts';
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
