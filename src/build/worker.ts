// A thread of a large build. Functions cannot be sent between threads, so it loads the site for itself.
import { parentPort, workerData } from 'node:worker_threads';
import { type Layout, stager } from '../output/staging.ts';
import { createRenderer } from '../render/renderer.ts';
import { loadSite } from '../site/load.ts';
import type { SiteOptions } from '../site/model.ts';
import type { ParserName } from '../sources/markdown.ts';
import { designOf } from './design.ts';
import { type Outcome, stageJob } from './run-jobs.ts';
import { SharedQueue } from './shared-queue.ts';

export interface Assignment {
  options: SiteOptions;
  parser: ParserName;
  design: string;
  layout: Layout;
  jobs: [id: string, inputs: string][];
  queue: SharedArrayBuffer;
}

/** A job without an outcome is left to the main thread, which then meets and reports any error itself. */
export type Results = [index: number, Outcome | undefined][];

const { options, parser, design, layout, jobs, queue } = workerData as Assignment;
const renderer = createRenderer(await loadSite(options), parser);
const results: Results = [];
// The site may have been edited since the main thread loaded it.
if (designOf(renderer).fingerprint === design) {
  const own = new Map(renderer.jobs.map((job) => [job.id, job]));
  const stage = stager(layout);
  for (const index of new SharedQueue(jobs.length, queue)) {
    const [id = '', inputs] = jobs[index] ?? [];
    const job = own.get(id);
    results.push([
      index,
      job && job.inputs === inputs ? await stageJob(renderer, stage, job).catch(() => undefined) : undefined,
    ]);
  }
}
parentPort?.postMessage(results);
