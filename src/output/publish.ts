// Moves a finished build from staging into place, and removes what it has made stale.

import { lstatSync, readdirSync, renameSync, rmdirSync, statSync, unlinkSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import type { Tree } from '../config/trees.ts';
import { ABSENT, makeFolder, unless } from '../files/operations.ts';
import { fail } from '../problems.ts';
import type { Output } from '../render/job.ts';
import { foldersAbove } from '../text/urls.ts';
import { sourceGuard } from './guard.ts';
import { inSafeOrder } from './order.ts';
import { isInTree, writeRecord } from './record.ts';
import { type Layout, stagedPath } from './staging.ts';

export interface Publication {
  root: string;
  output: string;
  layout: Layout;
  /** What the record held when the build began. */
  recorded: string[];
  all: Output[];
  staged: Output[];
}

const nameOf = ({ tree, path }: Output): string => `${tree}/${path}`;

/** Removes files that we wrote, and the folders that this leaves empty. Gives how many were there. */
export function removeWritten(root: string, output: string, names: string[]): number {
  const guard = sourceGuard(root);
  const folders = new Set(names.flatMap(foldersAbove));
  for (const folder of folders) guard(`${output}/${folder}`);
  const present = names.filter((name) => unless(ABSENT, () => lstatSync(`${output}/${name}`))?.isFile());
  for (const name of present) unlinkSync(`${output}/${name}`);
  for (const folder of [...folders].sort().reverse()) {
    unless([...ABSENT, 'ENOTEMPTY', 'EEXIST', 'EBUSY', 'EACCES', 'EPERM'], () => rmdirSync(`${output}/${folder}`));
  }
  return present.length;
}

/** Finds the stale files that stand where new files or folders must go. Anyone else's stop the build. */
function obstaclesTo(moving: Output[], { root, output }: Publication, stale: Set<string>): string[] {
  const guard = sourceGuard(root);
  const found: string[] = [];
  for (const folder of new Set(moving.map(nameOf).flatMap(foldersAbove))) {
    guard(`${output}/${folder}`);
    if (unless(ABSENT, () => statSync(`${output}/${folder}`))?.isDirectory() === false) found.push(folder);
  }
  for (const name of moving.map(nameOf)) {
    if (!unless(ABSENT, () => lstatSync(`${output}/${name}`, { throwIfNoEntry: false }))?.isDirectory()) continue;
    const inside = readdirSync(`${output}/${name}`, { recursive: true, withFileTypes: true }).filter(
      (item) => !item.isDirectory(),
    );
    found.push(
      ...(inside.length > 0 ? inside.map((item) => relative(output, `${item.parentPath}/${item.name}`)) : [name]),
    );
  }
  const foreign = found.find((name) => !stale.has(name));
  if (foreign) {
    fail('this is in the way of the site, and Triptych did not write it', {
      file: relative(root, `${output}/${foreign}`),
      fix: 'Move it away.',
    });
  }
  return found;
}

/** On a disk that ignores letter case, a stale `Tea` is the same file as the current `tea`. */
function withoutAliases(stale: string[], current: Set<string>, output: string): string[] {
  if (stale.length === 0) return stale;
  const byFoldedName = new Map([...current].map((name) => [name.toLowerCase(), name]));
  const inode = (name: string): number | undefined => unless(ABSENT, () => lstatSync(`${output}/${name}`))?.ino;
  return stale.filter((name) => {
    const namesake = byFoldedName.get(name.toLowerCase());
    return !namesake || inode(name) !== inode(namesake);
  });
}

/** Gives the number of stale files removed. */
export function publish(publication: Publication): number {
  const { root, output, layout, recorded, all, staged } = publication;
  const current = new Set(all.map(nameOf));
  const stale = recorded.filter((name) => !current.has(name) && isInTree(name));
  const unrecorded = new Set(current);
  for (const name of recorded) unrecorded.delete(name);
  const moving = staged.filter(({ tree }) => !layout[tree].isNew);
  const obstacles = obstaclesTo(moving, publication, new Set(stale));

  // New names are recorded first, so that a build killed from here on leaves no file unaccounted for.
  if (unrecorded.size > 0) writeRecord(output, new Set([...stale, ...current]));
  let removed = removeWritten(root, output, obstacles);
  for (const tree of new Set<Tree>(staged.map((file) => file.tree))) {
    if (layout[tree].isNew) renameSync(stagedPath(layout, tree, ''), layout[tree].live);
  }
  for (const folder of new Set(moving.map((file) => dirname(nameOf(file))))) makeFolder(`${output}/${folder}`);
  for (const file of inSafeOrder(moving, (one) => unrecorded.has(nameOf(one))).flat()) {
    renameSync(stagedPath(layout, file.tree, file.path), `${output}/${nameOf(file)}`);
  }
  if (stale.length === 0) return removed;
  removed += removeWritten(root, output, withoutAliases(stale, current, output));
  writeRecord(output, current);
  return removed;
}
