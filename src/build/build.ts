import { buildWith } from './build-with.ts';
import { WorkerPool } from './threads/worker-pool.ts';
import type { BuildOptions, BuildResult } from './types.ts';

/** Builds a site into its output folder. If it throws a SiteError, the last output is as it was. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  return buildWith(new WorkerPool().startEarly(options), options);
}
