import { availableParallelism } from 'node:os';
import { concurrently } from '../../base/concurrently.ts';
import { groupBy } from '../../base/memoize.ts';
import { satteri } from '../../document/markdown/parse.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { Renderer } from '../../render/renderer.ts';
import { runEach } from '../../render/run-jobs.ts';
import type { SharedInputs } from '../incremental/shared-inputs.ts';
import { jobStager, type Outcome } from '../incremental/stage-jobs.ts';
import type { Workspace } from '../output/staging.ts';
import { SharedQueue } from './worker.ts';
import type { WorkerPool } from './worker-pool.ts';

export interface SharingOptions {
  renderer: Renderer;
  workspace: Workspace;
  sharedInputs: SharedInputs;
  /** Unset for jobs that other threads cannot plan for themselves. */
  pool: WorkerPool | undefined;
  onProgress?(done: number, total: number): void;
}

/** Works on a few photos at once, since sharp has its own threads. One photo's copies run in a row, to decode it once. */
async function runBySource(jobs: Job[], run: (job: Job) => Promise<void>): Promise<void> {
  const bySource = groupBy(jobs, (job) => job.source);
  await concurrently(bySource.values(), availableParallelism() + 1, async (group) => {
    for (const job of group) await run(job);
  });
}

/** Runs jobs on this thread and, if there is much to do, on others too. Gives the outcomes in the jobs' order. */
export async function shareJobs(
  jobs: Job[],
  { renderer, workspace, sharedInputs, pool, onProgress }: SharingOptions,
): Promise<{ outcomes: Outcome[]; byWorkers: number }> {
  const queue = new SharedQueue(jobs);
  const outcomes = new Map<Job | undefined, Outcome | undefined>();
  const stageJob = jobStager(renderer, workspace, sharedInputs);
  let byWorkers = 0;
  pool?.prepare(workloadOf(jobs, renderer), jobs.length, renderer.site.options);
  const answers = pool?.share(() => ({
    siteDigest: sharedInputs.siteDigest,
    workspace,
    jobs: jobs.map(({ id, inputs }) => [id, inputs]),
    queue: queue.memory,
  }));
  if (jobs.length > 0) onProgress?.(0, jobs.length);
  const stage = async (job: Job): Promise<void> => {
    outcomes.set(job, await stageJob(job).catch(() => undefined));
    onProgress?.(Math.max(queue.done + 1, outcomes.size), jobs.length);
  };
  if (pool) for (const [, job] of queue) await stage(job);
  else await runBySource(jobs, stage);
  for (const answer of answers ?? []) {
    // If all jobs are done, there is no need to wait for a thread that is still starting.
    if (outcomes.size === jobs.length) break;
    for (const [index, outcome] of await answer) {
      outcomes.set(jobs[index], outcome);
      if (outcome) byWorkers++;
    }
  }
  pool?.stop();
  // Failed jobs run again here, so that the report is the same however the work was shared.
  return { outcomes: await runEach(jobs, async (job) => outcomes.get(job) ?? stageJob(job)), byWorkers };
}

// A thread must load the site and warm up before it helps, which is worth it for about this much work.
const BYTES_PER_THREAD = { micromark: 400_000, satteri: 3_000_000 };
const JOBS_PER_THREAD = 1000;

const bytesOf = ({ source = '' }: Job, { site }: Renderer): number => site.sourceStats.get(source)?.size ?? 0;

/** The amount of work, as the number of further threads that are worth starting. */
export function workloadOf(jobs: Job[], renderer: Renderer): number {
  const bytes = jobs.reduce((sum, job) => sum + bytesOf(job, renderer), 0);
  const isNative = renderer.parser === 'satteri' && (bytes < BYTES_PER_THREAD.micromark || satteri());
  return bytes / BYTES_PER_THREAD[isNative ? 'satteri' : 'micromark'] + jobs.length / JOBS_PER_THREAD;
}
