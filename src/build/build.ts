import { loadSite } from '../load/load-site.ts';
import { Crew } from './crew.ts';
import type { BuildOptions, BuildResult } from './types.ts';
import { whileBuilt } from './write-site.ts';

/** Builds a site into its output folder. If it throws a SiteError, the last output is as it was. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  return buildWith(new Crew().hireAhead(options), options);
}

export async function buildWith(crew: Crew, options: BuildOptions): Promise<BuildResult> {
  try {
    const { output, files, written, removed, problems } = await whileBuilt(
      await loadSite(options),
      options,
      (built) => built,
      crew,
    );
    return { output, files: files.map(({ tree, path }) => ({ tree, path })), written, removed, problems };
  } finally {
    crew.dismiss();
  }
}
