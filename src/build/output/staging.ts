// New files wait in a staging folder until the whole build has succeeded.

import { existsSync, lstatSync, mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Content } from '../../base/files/operations.ts';
import { ABSENT, FILE_MODE, holds, makeFolder, unless, writeContent } from '../../base/files/operations.ts';
import { realLocation } from '../../base/files/paths.ts';
import { mixed, stampOf } from '../../base/files/stamp.ts';
import type { Output } from '../../render/jobs/job.ts';
import { TREES, type Tree } from '../../site/config/trees.ts';

const STAGING = '.triptych-staging';

export interface TreeLayout {
  live: string;
  /** Private, and on the same file system as `live`, so that a rename is all it takes to publish. */
  staging: string;
  /** A tree that does not exist yet is published with one rename. */
  isNew: boolean;
}

export interface Layout extends Record<Tree, TreeLayout> {
  /** The folder that holds the trees. */
  output: string;
}

export function layoutOf(output: string): Layout {
  const entries = TREES.map((tree): [Tree, TreeLayout] => {
    const live = `${output}/${tree}`;
    const isNew = !lstatSync(live, { throwIfNoEntry: false });
    if (!isNew && !existsSync(live)) makeFolder(realLocation(live));
    return [tree, { live, isNew, staging: `${isNew ? output : live}/${STAGING}` }];
  });
  return { output, ...Object.fromEntries(entries) } as Layout;
}

export function stagedPath(layout: Layout, tree: Tree, path: string): string {
  return `${layout[tree].staging}/${tree}/${path}`;
}

/** One stamp for some files of the trees in `folder`. */
export function stampOfOutputs(folder: string, outputs: Output[]): number {
  let stamp = 0;
  for (const { tree, path } of outputs) {
    const stats = unless(ABSENT, () => lstatSync(`${folder}/${tree}/${path}`));
    stamp = stats ? stampOf(stats, stamp) : mixed(stamp, 1);
  }
  return stamp;
}

/** A new tree is published by renaming its folder, so its files already have the stamps that they will keep. */
export function finalStampOf(layout: Layout, outputs: Output[]): number | undefined {
  const first = outputs[0];
  return first && outputs.every(({ tree }) => layout[tree].isNew)
    ? stampOfOutputs(layout[first.tree].staging, outputs)
    : undefined;
}

/** Also clears what a killed build left. */
export function clearStaging(output: string): void {
  for (const folder of [output, ...TREES.map((tree) => `${output}/${tree}`)]) {
    unless(ABSENT, () => rmSync(`${folder}/${STAGING}`, { recursive: true, force: true }));
  }
}

/** Stages a file if it differs from the published one, and tells whether it did. */
export type Stage = (tree: Tree, path: string, content: Content) => boolean;

export function stager(layout: Layout): Stage {
  const folders = new Set<string>();
  return (tree, path, content) => {
    const { live, staging, isNew } = layout[tree];
    const current = isNew ? undefined : unless(ABSENT, () => lstatSync(`${live}/${path}`, { throwIfNoEntry: false }));
    if (current?.isFile() && (current.mode & 0o777) === FILE_MODE && holds(`${live}/${path}`, current.size, content))
      return false;
    const staged = stagedPath(layout, tree, path);
    const folder = dirname(staged);
    if (!folders.has(folder)) {
      mkdirSync(staging, { recursive: true, mode: 0o700 });
      makeFolder(folder);
      folders.add(folder);
    }
    writeContent(staged, content);
    return true;
  };
}
