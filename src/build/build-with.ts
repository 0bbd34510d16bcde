// Apart from build.ts, whose types are public and must not need Node's.
import { loadSite } from '../load/load-site.ts';
import type { Crew } from './crew.ts';
import type { BuildOptions, BuildResult } from './types.ts';
import { whileBuilt } from './write-site.ts';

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
