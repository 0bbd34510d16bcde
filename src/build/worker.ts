// A thread of a large build. Functions cannot be sent between threads, so it loads the site for itself.

import { once } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { loadSite } from '../load/load-site.ts';
import type { Layout } from '../output/staging.ts';
import type { Job } from '../render/job.ts';
import { createRenderer } from '../render/renderer.ts';
import type { SiteOptions } from '../site/model.ts';
import { basisOf } from './basis.ts';
import { spareCores } from './engine.ts';
import { batchStager, type Outcome } from './run-jobs.ts';
import { SharedQueue } from './shared-queue.ts';

/** What a thread is told as it starts. */
export interface Briefing {
  options: SiteOptions;
  tunesEngine: boolean;
}

export interface Assignment {
  basis: string;
  layout: Layout;
  batches: [id: string, inputs: string][][];
  queue: SharedArrayBuffer;
}

/** A batch without outcomes is left to the main thread, which then meets and reports any error itself. */
export type Results = [batch: number, Outcome[]][];

export async function work(): Promise<void> {
  const port = parentPort as MessagePort;
  const { options, tunesEngine } = workerData as Briefing;
  if (tunesEngine) spareCores();
  const renderer = createRenderer(await loadSite(options));
  const own = new Map(renderer.jobs.map((job) => [job.id, job]));
  const ownBasis = basisOf(renderer).fingerprint;
  const [{ basis, layout, batches, queue }] = (await once(port, 'message')) as [Assignment];
  const results: Results = [];
  // The site may have been edited between the main thread's reading and this one's.
  if (ownBasis === basis) {
    const stageBatch = batchStager(renderer, layout);
    for (const [index, batch] of new SharedQueue(batches, queue)) {
      const isCurrent = batch.every(([id, inputs]) => own.get(id)?.inputs === inputs);
      results.push([index, isCurrent ? await stageBatch(batch.map(([id]) => own.get(id) as Job)).catch(() => []) : []]);
    }
  }
  port.postMessage(results);
}
