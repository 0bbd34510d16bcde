import type { Problem } from '../base/problems.ts';
import type { Tree } from '../site/config/trees.ts';

export interface BuildOptions {
  /** The site's folder. Default: the current one. */
  root?: string;
  /** Build the drafts too. */
  drafts?: boolean;
  /** Fail on any warning. */
  strict?: boolean;
  /** Called as pages are rendered. */
  onProgress?: (done: number, total: number) => void;
}

export interface BuildResult {
  /** The absolute path of the output folder. */
  output: string;
  /** Every file of the site. */
  files: { tree: Tree; path: string }[];
  /** How many were new or changed. */
  written: number;
  removed: number;
  /** Warnings and notices. */
  problems: Problem[];
}
