import type { Layout } from '../output/staging.ts';
import type { Job } from '../render/job.ts';
import type { Renderer } from '../render/renderer.ts';
import type { Crew } from './crew.ts';
import { batchStager, type Outcome, runEach } from './run-jobs.ts';
import { SharedQueue } from './shared-queue.ts';
import { batchesOf, workloadOf } from './workload.ts';

export interface Workshop {
  renderer: Renderer;
  layout: Layout;
  basis: string;
  crew: Crew;
  onProgress?(done: number, total: number): void;
}

/** Runs jobs on this thread and, if there is much to do, on others too. Gives the outcomes in the jobs' order. */
export async function stageJobs(
  jobs: Job[],
  { renderer, layout, basis, crew, onProgress }: Workshop,
): Promise<{ outcomes: Outcome[]; byWorkers: number }> {
  const batches = batchesOf(jobs, renderer);
  const queue = new SharedQueue(batches);
  const outcomes = new Map<Job, Outcome | undefined>();
  const keep = (batch: Job[], own: Outcome[]): void => {
    for (let at = 0; at < batch.length; at++) outcomes.set(batch[at] as Job, own[at]);
  };
  const stageBatch = batchStager(renderer, layout);
  let byWorkers = 0;
  crew.prepare(workloadOf(jobs, renderer), batches.length, renderer.site.options);
  const answers = crew.assign(() => ({
    basis,
    layout,
    batches: batches.map((batch) => batch.map(({ id, inputs }) => [id, inputs])),
    queue: queue.memory,
  }));
  if (jobs.length > 0) onProgress?.(0, jobs.length);
  for (const [, batch] of queue) {
    keep(batch, await stageBatch(batch).catch(() => []));
    onProgress?.(queue.done + batch.length, jobs.length);
  }
  for (const answer of answers) {
    // A thread that came too late for any job is not waited for.
    if (outcomes.size === jobs.length) break;
    for (const [index, own] of await answer) {
      keep(batches[index] as Job[], own);
      byWorkers += own.length;
    }
  }
  crew.dismiss();
  // The jobs of failed batches run again here one by one, so that the report is the same however the work was shared.
  return {
    outcomes: await runEach(jobs, async (job) => outcomes.get(job) ?? ((await stageBatch([job]))[0] as Outcome)),
    byWorkers,
  };
}
