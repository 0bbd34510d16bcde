import type { Job } from '../../render/jobs/job.ts';
import type { Renderer } from '../../render/renderer.ts';
import { runEach } from '../../render/run-jobs.ts';
import type { SharedInputs } from '../incremental/shared-inputs.ts';
import type { Outcome } from '../incremental/stage-jobs.ts';
import { batchStager } from '../incremental/stage-jobs.ts';
import type { Layout } from '../output/staging.ts';
import { SharedQueue } from './shared-queue.ts';
import type { WorkerPool } from './worker-pool.ts';
import { batchesOf, workloadOf } from './workload.ts';

export interface SharingOptions {
  renderer: Renderer;
  layout: Layout;
  sharedInputs: SharedInputs;
  /** Unset for jobs that other threads cannot plan for themselves. */
  pool: WorkerPool | undefined;
  onProgress?(done: number, total: number): void;
}

/** Runs jobs on this thread and, if there is much to do, on others too. Gives the outcomes in the jobs' order. */
export async function shareJobs(
  jobs: Job[],
  { renderer, layout, sharedInputs, pool, onProgress }: SharingOptions,
): Promise<{ outcomes: Outcome[]; byWorkers: number }> {
  const batches = batchesOf(jobs, renderer);
  const queue = new SharedQueue(batches);
  const outcomes = new Map<Job, Outcome | undefined>();
  const keep = (batch: Job[], own: Outcome[]): void => {
    for (const [at, job] of batch.entries()) outcomes.set(job, own[at]);
  };
  const stageBatch = batchStager(renderer, layout, sharedInputs);
  let byWorkers = 0;
  pool?.prepare(workloadOf(jobs, renderer), batches.length, renderer.site.options);
  const answers = pool?.share(() => ({
    fingerprint: sharedInputs.fingerprint,
    layout,
    batches: batches.map((batch) => batch.map(({ id, inputs }) => [id, inputs])),
    queue: queue.memory,
  }));
  if (jobs.length > 0) onProgress?.(0, jobs.length);
  for (const [, batch] of queue) {
    keep(batch, await stageBatch(batch).catch(() => []));
    onProgress?.(queue.done + batch.length, jobs.length);
  }
  for (const answer of answers ?? []) {
    // A thread that came too late for any job is not waited for.
    if (outcomes.size === jobs.length) break;
    for (const [index, own] of await answer) {
      keep(batches[index] as Job[], own);
      byWorkers += own.length;
    }
  }
  pool?.stop();
  // The jobs of failed batches run again here one by one, so that the report is the same however the work was shared.
  return {
    outcomes: await runEach(jobs, async (job) => outcomes.get(job) ?? ((await stageBatch([job]))[0] as Outcome)),
    byWorkers,
  };
}
