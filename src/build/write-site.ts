import { resolve } from 'node:path';
import { withoutDoubt, withoutRepeats } from '../base/problems.ts';
import { loadSite } from '../load/load-site.ts';
import type { Job, Output } from '../render/jobs/job.ts';
import { createRenderer, type Renderer } from '../render/renderer.ts';
import { problemsIn } from '../render/run-jobs.ts';
import type { Site } from '../site/model.ts';
import { LastBuild } from './incremental/last-build.ts';
import { sharedInputsOf } from './incremental/shared-inputs.ts';
import type { Outcome } from './incremental/stage-jobs.ts';
import { refuseUnsafeOutput } from './output/guard.ts';
import { withLock } from './output/lock.ts';
import { publish } from './output/publish.ts';
import { readRecord } from './output/record.ts';
import { clearStaging, workspaceIn } from './output/staging.ts';
import { shareJobs } from './threads/share-jobs.ts';
import { WorkerPool } from './threads/worker-pool.ts';
import type { BuildOptions, BuildResult } from './types.ts';

/** The product's own commands get more than the library's `build` gives. */
export interface Built extends BuildResult {
  files: Output[];
  /** Those that were written. */
  changed: Output[];
  renderer: Renderer;
  /** How many jobs had to run, and how many of those ran on worker threads. */
  work: { jobs: number; byWorkers: number };
}

async function writeSite(
  renderer: Renderer,
  output: string,
  { strict, onProgress }: BuildOptions,
  pool: WorkerPool,
): Promise<Built> {
  const { site } = renderer;
  const recorded = readRecord(output);
  const sharedInputs = sharedInputsOf(renderer);
  const lastBuild = new LastBuild(renderer, output, sharedInputs);
  clearStaging(output);
  const workspace = workspaceIn(output);
  const staged: Output[][] = [];
  let byWorkers = 0;

  const bringUpToDate = async (jobs: Job[], threads?: WorkerPool): Promise<Outcome[]> => {
    const reused = jobs.map((job) => lastBuild.reuse(job));
    const due = jobs.filter((_, index) => !reused[index]);
    const done = await shareJobs(due, { renderer, workspace, sharedInputs, pool: threads, onProgress });
    byWorkers += done.byWorkers;
    for (const [at, { outputs }] of due.entries())
      staged.push(done.outcomes[at]?.staged.map((index) => outputs[index] as Output) ?? []);
    const fresh = done.outcomes.values();
    return reused.map((outcome) => outcome ?? (fresh.next().value as Outcome));
  };

  try {
    const planned = await bringUpToDate(renderer.jobs, pool);
    const traces = planned.map(({ trace }) => trace);
    const problems = problemsIn(site, traces, strict);
    const attached = renderer.attachmentsOf(traces);
    const [jobs, outcomes] = [renderer.jobs.concat(attached), planned.concat(await bringUpToDate(attached))];
    const outputs = jobs.flatMap((job) => job.outputs);
    const written = staged.flat();
    const { removed, notices } = publish({ sources: site, output, workspace, recorded, all: outputs, staged: written });
    lastBuild.save(jobs, outcomes);
    return {
      output,
      files: outputs,
      changed: written,
      written: written.length,
      removed,
      problems: withoutRepeats([
        ...problems,
        ...outcomes.slice(planned.length).flatMap(({ trace }) => trace.problems),
        ...notices,
      ]).map(withoutDoubt),
      renderer,
      work: { jobs: staged.length, byWorkers },
    };
  } finally {
    pool.stop();
    clearStaging(output);
  }
}

export function outputFolderOf({ root, settings }: Site): string {
  return resolve(root, settings.output);
}

/** Builds a site, and runs `use` before any other build can change the output. */
export async function whileBuilt<Result>(
  site: Site,
  options: BuildOptions,
  use: (built: Built) => Result | Promise<Result>,
  pool = new WorkerPool(),
): Promise<Result> {
  const output = outputFolderOf(site);
  refuseUnsafeOutput(site, output);
  const renderer = createRenderer(site);
  return withLock(output, async () => use(await writeSite(renderer, output, options, pool)));
}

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
