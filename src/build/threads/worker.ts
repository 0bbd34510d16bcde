// A thread of a large build. Functions cannot be sent between threads, so it loads the site for itself.

import { once } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { loadSite } from '../../load/load-site.ts';
import { createRenderer } from '../../render/renderer.ts';
import type { SiteOptions } from '../../site/model.ts';
import { sharedInputsOf } from '../incremental/shared-inputs.ts';
import type { Outcome } from '../incremental/stage-jobs.ts';
import { jobStager } from '../incremental/stage-jobs.ts';
import type { Layout } from '../output/staging.ts';
import { SharedQueue } from './shared-queue.ts';
import { tuneEngine } from './v8-flags.ts';

/** What a thread is told as it starts. */
export interface WorkerOptions {
  options: SiteOptions;
  tunesEngine: boolean;
}

export interface SharedWork {
  fingerprint: string;
  layout: Layout;
  jobs: [id: string, inputs: string][];
  queue: SharedArrayBuffer;
}

/** A job without an outcome is left to the main thread, which then meets and reports any error itself. */
export type Results = [job: number, Outcome | undefined][];

export async function work(): Promise<void> {
  const port = parentPort as MessagePort;
  const { options, tunesEngine } = workerData as WorkerOptions;
  if (tunesEngine) tuneEngine();
  const renderer = createRenderer(await loadSite(options));
  const own = new Map(renderer.jobs.map((job) => [job.id, job]));
  const sharedInputs = sharedInputsOf(renderer);
  const [{ fingerprint, layout, jobs, queue }] = (await once(port, 'message')) as [SharedWork];
  const results: Results = [];
  // The site may have been edited between the main thread's reading and this one's.
  if (sharedInputs.fingerprint === fingerprint) {
    const stageJob = jobStager(renderer, layout, sharedInputs);
    for (const [index, [id, inputs]] of new SharedQueue(jobs, queue)) {
      const job = own.get(id);
      results.push([index, job?.inputs === inputs ? await stageJob(job).catch(() => undefined) : undefined]);
    }
  }
  port.postMessage(results);
}
