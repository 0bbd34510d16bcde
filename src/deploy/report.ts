import type { Problem } from '../base/problems.ts';
import type { Tree } from '../site/config/trees.ts';
import type { Reason } from './plan.ts';

/** What happened to one target or, in a dry run, what would. */
export interface TargetReport {
  name: string;
  tree: Tree;
  to: string;
  uploaded: { path: string; reason: Reason; size: number }[];
  deleted: string[];
  /** Files that were not ours. `copy` is from the site's folder, and a dry run makes none. */
  replaced: { path: string; copy?: string }[];
  /** The copies of the site's own deleted files, likewise. */
  saved: { path: string; copy?: string }[];
  unchanged: number;
  warnings: Pick<Problem, 'message' | 'fix'>[];
  error?: Pick<Problem, 'message' | 'fix'>;
}

export interface DeployListener {
  built(problems: Problem[]): void;
  waiting(report: TargetReport): void;
  /** The report has grown. `total` is the number of uploads and deletions planned. */
  advanced(report: TargetReport, total: number): void;
  /** The files are in place, and the target's `after` is about to start. */
  runningAfter?(report: TargetReport): void;
  ended(report: TargetReport): void;
}
