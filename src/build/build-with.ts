// Apart from build.ts, whose types are public and must not need Node's.
import { loadSite } from '../load/load-site.ts';
import type { WorkerPool } from './threads/worker-pool.ts';
import type { BuildOptions, BuildResult } from './types.ts';
import { whileBuilt } from './write-site.ts';

export async function buildWith(pool: WorkerPool, options: BuildOptions): Promise<BuildResult> {
  try {
    const { output, files, written, removed, problems } = await whileBuilt(
      await loadSite(options),
      options,
      (built) => built,
      pool,
    );
    return { output, files: files.map(({ tree, path }) => ({ tree, path })), written, removed, problems };
  } finally {
    pool.stop();
  }
}
