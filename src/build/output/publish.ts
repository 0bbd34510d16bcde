// Moves a finished build from staging into place, and removes what it has made stale.

import { copyFileSync, lstatSync, renameSync, rmdirSync, unlinkSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { ABSENT, ignoringCodes, makeFolder } from '../../base/files/operations.ts';
import type { Problem } from '../../base/problems.ts';
import { foldersAbove } from '../../base/text/urls.ts';
import type { Output } from '../../render/jobs/job.ts';
import type { Tree } from '../../site/config/trees.ts';
import { obstaclesTo, type Sources, sourceGuard } from './guard.ts';
import { inSafeOrder } from './order.ts';
import { isInTree, writeRecord } from './record.ts';
import { placeForReplaced, REPLACED_FOLDER } from './replaced.ts';
import { stagedPath, type Workspace } from './staging.ts';

export interface PublishOptions {
  sources: Sources;
  output: string;
  workspace: Workspace;
  /** What the record held when the build began. */
  recorded: string[];
  all: Output[];
  staged: Output[];
}

const nameOf = ({ tree, path }: Output): string => `${tree}/${path}`;

/** Removes files that we wrote, and the folders that this leaves empty. Gives how many were there. */
export function removeWritten(sources: Sources, output: string, names: string[]): number {
  if (names.length === 0) return 0;
  const guard = sourceGuard(sources);
  const folders = new Set(names.flatMap(foldersAbove));
  for (const folder of folders) guard(`${output}/${folder}`);
  const present = names.filter((name) => ignoringCodes(ABSENT, () => lstatSync(`${output}/${name}`))?.isFile());
  for (const name of present) unlinkSync(`${output}/${name}`);
  for (const folder of [...folders].sort().reverse()) {
    ignoringCodes([...ABSENT, 'ENOTEMPTY', 'EEXIST', 'EBUSY', 'EACCES', 'EPERM'], () =>
      rmdirSync(`${output}/${folder}`),
    );
  }
  return present.length;
}

/** On a disk that ignores letter case, a stale `Tea` is the same file as the current `tea`. */
function withoutAliases(stale: string[], current: string[], output: string): string[] {
  if (stale.length === 0) return stale;
  const byFoldedName = new Map(current.map((name) => [name.toLowerCase(), name]));
  const inode = (name: string): number | undefined => ignoringCodes(ABSENT, () => lstatSync(`${output}/${name}`))?.ino;
  return stale.filter((name) => {
    const namesake = byFoldedName.get(name.toLowerCase());
    return !namesake || inode(name) !== inode(namesake);
  });
}

/** A file that someone else put where the site has one is copied to replaced/ before it is overwritten. */
function keepReplaced(unrecorded: string[], { sources, output }: PublishOptions): Problem[] {
  return unrecorded
    .filter((name) => ignoringCodes(ABSENT, () => lstatSync(`${output}/${name}`))?.isFile())
    .map((name) => {
      const kept = placeForReplaced(`${output}/${REPLACED_FOLDER}`, name);
      copyFileSync(`${output}/${name}`, kept);
      const message = `Triptych did not write this, and has replaced it. The old one is now ${relative(sources.root, kept)}`;
      return { severity: 'notice', file: relative(sources.root, `${output}/${name}`), message };
    });
}

export function publish(options: PublishOptions): { removed: number; notices: Problem[] } {
  const { sources, output, workspace, recorded, all, staged } = options;
  const current = all.map(nameOf);
  const unrecorded = new Set(current);
  const stale = [...new Set(recorded)].filter((name) => !unrecorded.delete(name) && isInTree(name));
  const moving = staged.filter(({ tree }) => !workspace[tree].isNew);
  const movingNames = moving.map(nameOf);
  const obstacles = obstaclesTo(movingNames, new Set(stale), sources, output);
  const notices = keepReplaced(
    movingNames.filter((name) => unrecorded.has(name)),
    options,
  );

  // New names are recorded first, so that a build killed from here on leaves no file unaccounted for.
  if (unrecorded.size > 0) writeRecord(output, stale.concat(current));
  let removed = removeWritten(sources, output, obstacles);
  for (const tree of new Set<Tree>(staged.map((file) => file.tree))) {
    if (workspace[tree].isNew) renameSync(stagedPath(workspace, tree, ''), workspace[tree].live);
  }
  for (const folder of new Set(movingNames.map(dirname))) makeFolder(`${output}/${folder}`);
  for (const file of inSafeOrder(moving, (one) => unrecorded.has(nameOf(one))).flat()) {
    renameSync(stagedPath(workspace, file.tree, file.path), `${output}/${nameOf(file)}`);
  }
  if (stale.length === 0) return { removed, notices };
  removed += removeWritten(sources, output, withoutAliases(stale, current, output));
  writeRecord(output, current);
  return { removed, notices };
}
