import { buildWith } from './build-with.ts';
import { Crew } from './crew.ts';
import type { BuildOptions, BuildResult } from './types.ts';

/** Builds a site into its output folder. If it throws a SiteError, the last output is as it was. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  return buildWith(new Crew().hireAhead(options), options);
}
