// New files wait in a staging folder until the whole build has succeeded.

import { existsSync, lstatSync, mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Content } from '../../base/files/operations.ts';
import { ABSENT, FILE_MODE, hasContent, ignoringCodes, makeFolder, writeContent } from '../../base/files/operations.ts';
import { realLocation } from '../../base/files/paths.ts';
import { extendStamp, stampOf } from '../../base/files/stamp.ts';
import type { Output } from '../../render/jobs/job.ts';
import { TREES, type Tree } from '../../site/config/trees.ts';

const STAGING = '.triptych-staging';

export interface TreeFolders {
  live: string;
  /** Only its owner can read it. It is on the same file system as `live`, so that a rename publishes a file. */
  staging: string;
  /** A tree that does not exist yet is published with one rename. */
  isNew: boolean;
}

export interface Workspace extends Record<Tree, TreeFolders> {
  /** The folder that holds the trees. */
  output: string;
}

export function workspaceIn(output: string): Workspace {
  const entries = TREES.map((tree): [Tree, TreeFolders] => {
    const live = `${output}/${tree}`;
    const isNew = !lstatSync(live, { throwIfNoEntry: false });
    if (!isNew && !existsSync(live)) makeFolder(realLocation(live));
    return [tree, { live, isNew, staging: `${isNew ? output : live}/${STAGING}` }];
  });
  return { output, ...Object.fromEntries(entries) } as Workspace;
}

export function stagedPath(workspace: Workspace, tree: Tree, path: string): string {
  return `${workspace[tree].staging}/${tree}/${path}`;
}

/** One stamp for some files of the trees in `folder`. */
export function stampOfOutputs(folder: string, outputs: Output[]): number {
  let stamp = 0;
  for (const { tree, path } of outputs) {
    const stats = ignoringCodes(ABSENT, () => lstatSync(`${folder}/${tree}/${path}`));
    stamp = stats ? stampOf(stats, stamp) : extendStamp(stamp, 1);
  }
  return stamp;
}

/** Also clears what a killed build left. */
export function clearStaging(output: string): void {
  for (const folder of [output, ...TREES.map((tree) => `${output}/${tree}`)]) {
    ignoringCodes(ABSENT, () => rmSync(`${folder}/${STAGING}`, { recursive: true, force: true }));
  }
}

/** Stages a file if it differs from the published one, and tells whether it did. */
export type Stage = (tree: Tree, path: string, content: Content) => boolean;

export function stager(workspace: Workspace): Stage {
  const folders = new Set<string>();
  return (tree, path, content) => {
    const { live, staging, isNew } = workspace[tree];
    const current = isNew
      ? undefined
      : ignoringCodes(ABSENT, () => lstatSync(`${live}/${path}`, { throwIfNoEntry: false }));
    if (
      current?.isFile() &&
      (current.mode & 0o777) === FILE_MODE &&
      hasContent(`${live}/${path}`, current.size, content)
    )
      return false;
    const staged = stagedPath(workspace, tree, path);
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
