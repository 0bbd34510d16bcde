import { WorkerPool } from './build/threads/worker-pool.ts';
import type { BuildOptions, BuildResult } from './build/types.ts';
import { buildWith } from './build/write-site.ts';

export { type Problem, SiteError } from './base/problems.ts';
export type * from './build/types.ts';
export type { Format, ParseContext } from './document/formats.ts';
export type { CollectionData } from './features/collections.ts';
export type { PageKind } from './render/jobs/page-kind.ts';
export type * from './render/pages/context.ts';
export type * from './site/config/plugin-types.ts';
export type { PerTree, Tree } from './site/config/trees.ts';
export type * from './site/config/types.ts';
export { defineSite } from './site/config/types.ts';
export type { Words } from './site/config/words.ts';

/** Builds a site into its output folder. If it throws a SiteError, the last output is as it was. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  return buildWith(new WorkerPool().startEarly(options), options);
}
