import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type Layout, stager } from '../output/staging.ts';
import { PACKAGE_ROOT } from '../package.ts';
import type { Job } from '../render/job.ts';
import type { Renderer } from '../render/renderer.ts';
import { satteri } from '../sources/markdown.ts';
import { type Outcome, runEach, stageJob } from './run-jobs.ts';
import { SharedQueue } from './shared-queue.ts';
import type { Assignment, Results } from './worker.ts';

// A thread must load the site and warm up before it helps, which is worth it for about this much Markdown.
const BYTES_PER_THREAD = { micromark: 400_000, satteri: 3_000_000 };
// What a job costs beside its text, in the same bytes.
const BYTES_PER_JOB = 3000;
const MAX_THREADS = 8;

export interface Crew {
  renderer: Renderer;
  layout: Layout;
  design: string;
  onProgress?(done: number, total: number): void;
}

function helpersFor(jobs: Job[], { sourceStats, parser }: Renderer): number {
  const bytes = jobs.reduce((sum, { source }) => sum + (sourceStats.get(source ?? '')?.size ?? 0), 0);
  const worthFor = (name: typeof parser): number =>
    Math.floor(bytes / BYTES_PER_THREAD[name] + (jobs.length * BYTES_PER_JOB) / BYTES_PER_THREAD.satteri);
  if (worthFor('micromark') === 0) return 0;
  const worth = worthFor(parser === 'satteri' && satteri() ? 'satteri' : 'micromark');
  return Math.min(worth, jobs.length - 1, availableParallelism() - 1, MAX_THREADS - 1);
}

/** Runs jobs on this thread and, if there is much to do, on others too. Gives the outcomes in the jobs' order. */
export async function stageJobs(
  jobs: Job[],
  { renderer, layout, design, onProgress }: Crew,
): Promise<{ outcomes: Outcome[]; threads: number }> {
  const queue = new SharedQueue(jobs.length);
  const outcomes = new Map<Job, Outcome | undefined>();
  const workers = Array.from({ length: helpersFor(jobs, renderer) }, () => {
    const { site, parser } = renderer;
    const listed = jobs.map(({ id, inputs }): [string, string] => [id, inputs]);
    const workerData: Assignment = { options: site.options, parser, design, layout, jobs: listed, queue: queue.memory };
    return new Worker(`${PACKAGE_ROOT}dist/build/worker.js`, { workerData, execArgv: [] });
  });
  const allAnswered = new Promise<void>((resolve) => {
    let running = workers.length;
    for (const worker of workers) {
      worker.on('message', (results: Results) => {
        for (const [index, outcome] of results) outcomes.set(jobs[index] as Job, outcome);
        if (outcomes.size === jobs.length) resolve();
      });
      // Whatever a failed thread leaves undone is done below.
      worker.on('error', () => worker.terminate()).on('exit', () => --running === 0 && resolve());
    }
  });

  const stage = stager(layout);
  try {
    for (const index of queue) {
      const job = jobs[index] as Job;
      outcomes.set(job, await stageJob(renderer, stage, job).catch(() => undefined));
      onProgress?.(queue.done + 1, jobs.length);
    }
    if (outcomes.size < jobs.length) await allAnswered;
  } finally {
    for (const worker of workers) void worker.terminate();
  }
  // Failed jobs run again here in order, so that the report is the same however the work was shared.
  const finished = await runEach(jobs, async (job) => outcomes.get(job) ?? stageJob(renderer, stage, job));
  return { outcomes: finished, threads: workers.length + 1 };
}
