// A thread of a large build. Functions cannot be sent between threads, so it loads the site for itself.
import { once } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { loadSite } from '../../load/load-site.ts';
import { createRenderer } from '../../render/renderer.ts';
import type { SiteOptions } from '../../site/model.ts';
import { sharedInputsOf } from '../incremental/shared-inputs.ts';
import { jobStager, type Outcome } from '../incremental/stage-jobs.ts';
import type { Workspace } from '../output/staging.ts';
import { tuneEngine } from './v8-flags.ts';

/** What a thread is told as it starts. */
export interface WorkerOptions {
  options: SiteOptions;
  tunesEngine: boolean;
}

export interface SharedWork {
  siteDigest: string;
  workspace: Workspace;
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
  const [{ siteDigest, workspace, jobs, queue }] = (await once(port, 'message')) as [SharedWork];
  const results: Results = [];
  // The site may have been edited between the main thread's reading and this one's.
  if (sharedInputs.siteDigest === siteDigest) {
    const stageJob = jobStager(renderer, workspace, sharedInputs);
    for (const [index, [id, inputs]] of new SharedQueue(jobs, queue)) {
      const job = own.get(id);
      results.push([index, job?.inputs === inputs ? await stageJob(job).catch(() => undefined) : undefined]);
    }
  }
  port.postMessage(results);
}

const [TAKEN, DONE] = [0, 1];

/** Hands out items to several threads, each item once. Every thread has its own copy of the list. */
export class SharedQueue<Item> {
  readonly memory: SharedArrayBuffer;
  readonly #counters: Int32Array;
  readonly #items: Item[];

  constructor(items: Item[], memory = new SharedArrayBuffer(8)) {
    this.memory = memory;
    this.#counters = new Int32Array(memory);
    this.#items = items;
  }

  get done(): number {
    return Atomics.load(this.#counters, DONE);
  }

  *[Symbol.iterator](): Generator<[index: number, item: Item]> {
    for (;;) {
      const index = Atomics.add(this.#counters, TAKEN, 1);
      const item = this.#items[index];
      if (!item) return;
      yield [index, item];
      Atomics.add(this.#counters, DONE, 1);
    }
  }
}
