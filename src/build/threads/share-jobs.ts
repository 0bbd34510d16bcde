import { availableParallelism } from 'node:os';
import { remembered } from '../../base/once.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { Renderer } from '../../render/renderer.ts';
import { runEach } from '../../render/run-jobs.ts';
import type { SharedInputs } from '../incremental/shared-inputs.ts';
import type { Outcome } from '../incremental/stage-jobs.ts';
import { jobStager } from '../incremental/stage-jobs.ts';
import type { Layout } from '../output/staging.ts';
import { SharedQueue } from './shared-queue.ts';
import type { WorkerPool } from './worker-pool.ts';
import { workloadOf } from './workload.ts';

export interface SharingOptions {
  renderer: Renderer;
  layout: Layout;
  sharedInputs: SharedInputs;
  /** Unset for jobs that other threads cannot plan for themselves. */
  pool: WorkerPool | undefined;
  onProgress?(done: number, total: number): void;
}

/** sharp works on threads of its own, so one photo for each core is in hand at a time, with all of its copies. */
async function runBySource(jobs: Job[], run: (job: Job) => Promise<void>): Promise<void> {
  const bySource = new Map<string | undefined, Job[]>();
  for (const job of jobs) remembered(bySource, job.source, () => []).push(job);
  const waiting = bySource.values();
  const work = async (): Promise<void> => {
    for (const group of waiting) for (const job of group) await run(job);
  };
  await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));
}

/** Runs jobs on this thread and, if there is much to do, on others too. Gives the outcomes in the jobs' order. */
export async function shareJobs(
  jobs: Job[],
  { renderer, layout, sharedInputs, pool, onProgress }: SharingOptions,
): Promise<{ outcomes: Outcome[]; byWorkers: number }> {
  const queue = new SharedQueue(jobs);
  const outcomes = new Map<Job | undefined, Outcome | undefined>();
  const stageJob = jobStager(renderer, layout, sharedInputs);
  let byWorkers = 0;
  pool?.prepare(workloadOf(jobs, renderer), jobs.length, renderer.site.options);
  const answers = pool?.share(() => ({
    fingerprint: sharedInputs.fingerprint,
    layout,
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
    // A thread that came too late for any job is not waited for.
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
