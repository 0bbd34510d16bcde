import { existsSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { CACHE_FOLDER } from '../../base/files/cache.ts';
import { ABSENT, ignoringCodes } from '../../base/files/operations.ts';
import { WORKER_FILE } from '../../base/package.ts';
import { CONFIG_FILE } from '../../site/config/evaluate.ts';
import type { SiteOptions } from '../../site/model.ts';
import { tuneEngine } from './v8-flags.ts';
import type { Results, SharedWork, WorkerOptions } from './worker.ts';

const MAX_THREADS = 8;
// In the units of `workloadOf`. Below this, tuning costs more than it saves.
const WORTH_TUNING = 0.02;
// About 500 entries.
const LARGE_CONFIG_BYTES = 80_000;

/** The worker threads of one build. */
export class WorkerPool {
  readonly #workers: { thread: Worker; results: Promise<Results> }[] = [];
  readonly #tunesEngine: boolean;

  /** Only the `build` command sets `tunesEngine`, since V8's flags hold for the whole process. */
  constructor({ tunesEngine = false } = {}) {
    this.#tunesEngine = tunesEngine;
  }

  /** Starts as many threads as the workload is worth, but no more than the jobs can keep busy. */
  prepare(workload: number, jobs: number, options: SiteOptions): void {
    this.#start(Math.min(Math.round(workload), jobs - 1), options);
    if (this.#tunesEngine && workload >= WORTH_TUNING) tuneEngine();
  }

  #start(count: number, options: SiteOptions): void {
    while (this.#workers.length < Math.min(count, availableParallelism() - 1, MAX_THREADS - 1)) {
      const workerData: WorkerOptions = { options, tunesEngine: this.#tunesEngine };
      const thread = new Worker(WORKER_FILE, { workerData, execArgv: [] });
      // Whatever a failed thread leaves undone falls to the main thread.
      const results = new Promise<Results>((done) =>
        thread
          .on('message', done)
          .on('error', () => done([]))
          .on('exit', () => done([])),
      );
      this.#workers.push({ thread, results });
    }
  }

  /** Lets a thread load the site while this one does, when a long build is all but certain. */
  startEarly({ root = '.', drafts }: SiteOptions): this {
    const configBytes = ignoringCodes(ABSENT, () => statSync(resolve(root, CONFIG_FILE)).size) ?? 0;
    if (configBytes > LARGE_CONFIG_BYTES && !existsSync(resolve(root, CACHE_FOLDER))) this.#start(1, { root, drafts });
    return this;
  }

  /** Gives each thread's results. */
  share(describe: () => SharedWork): Promise<Results>[] {
    const work = this.#workers.length > 0 ? describe() : undefined;
    for (const { thread } of this.#workers) thread.postMessage(work);
    return this.#workers.map(({ results }) => results);
  }

  stop(): void {
    for (const { thread } of this.#workers.splice(0)) void thread.terminate();
  }
}
