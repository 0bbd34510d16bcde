import type { Layout } from '../output/staging.ts';
import type { Job } from '../render/job.ts';
import type { Renderer } from '../render/renderer.ts';
import { satteri } from '../sources/markdown.ts';
import type { Crew } from './crew.ts';
import { jobStager, type Outcome, runEach } from './run-jobs.ts';
import { SharedQueue } from './shared-queue.ts';

// A thread must load the site and warm up before it helps, which is worth it for about this much work.
const BYTES_PER_THREAD = { micromark: 400_000, satteri: 3_000_000 };
const JOBS_PER_THREAD = 1000;

export interface Workshop {
  renderer: Renderer;
  layout: Layout;
  basis: string;
  crew: Crew;
  onProgress?(done: number, total: number): void;
}

function threadsWorthStarting(jobs: Job[], { sourceStats, parser }: Renderer): number {
  const bytes = jobs.reduce((sum, { source }) => sum + (sourceStats.get(source ?? '')?.size ?? 0), 0);
  const isNative = parser === 'satteri' && (bytes < BYTES_PER_THREAD.micromark || satteri());
  const worth = bytes / BYTES_PER_THREAD[isNative ? 'satteri' : 'micromark'] + jobs.length / JOBS_PER_THREAD;
  return Math.min(Math.floor(worth), jobs.length - 1);
}

/** Runs jobs on this thread and, if there is much to do, on others too. Gives the outcomes in the jobs' order. */
export async function stageJobs(
  jobs: Job[],
  { renderer, layout, basis, crew, onProgress }: Workshop,
): Promise<{ outcomes: Outcome[]; byWorkers: number }> {
  const queue = new SharedQueue(jobs.length);
  const outcomes = new Map<Job, Outcome | undefined>();
  const stageJob = jobStager(renderer, layout);
  let byWorkers = 0;
  crew.hire(threadsWorthStarting(jobs, renderer), renderer.site.options);
  const answers = crew.assign(() => ({
    basis,
    layout,
    jobs: jobs.map(({ id, inputs }) => [id, inputs]),
    queue: queue.memory,
  }));
  if (jobs.length > 0) onProgress?.(0, jobs.length);
  for (const index of queue) {
    const job = jobs[index] as Job;
    outcomes.set(job, await stageJob(job).catch(() => undefined));
    onProgress?.(queue.done + 1, jobs.length);
  }
  for (const answer of answers) {
    // A thread that came too late for any job is not waited for.
    if (outcomes.size === jobs.length) break;
    for (const [index, outcome] of await answer) {
      outcomes.set(jobs[index] as Job, outcome);
      if (outcome) byWorkers++;
    }
  }
  crew.dismiss();
  // Failed jobs run again here in order, so that the report is the same however the work was shared.
  return {
    outcomes: await runEach(jobs, async (job) => outcomes.get(job) ?? stageJob(job)),
    byWorkers,
  };
}
