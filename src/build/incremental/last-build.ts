import { readCached, writeCached } from '../../base/files/cache.ts';
import { extendStamp } from '../../base/files/stamp.ts';
import type { Trace } from '../../render/dependencies/trace.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { Renderer } from '../../render/renderer.ts';
import { stampOfOutputs } from '../output/staging.ts';
import { forgetOtherJobs, packRows, type SavedRows, tracesFile, unpackRows } from './cache-files.ts';
import { Freshness } from './freshness.ts';
import type { SharedInputs } from './shared-inputs.ts';
import type { Outcome } from './stage-jobs.ts';

interface PastJob {
  id: string;
  inputs: string;
  /** The stamp of its output files at the end of that build. */
  outputStamp: number;
  /** The stamp of the texts that it read. */
  textStamp: number | null;
  trace: Trace;
}

interface SavedBuild {
  /** The version that the dependency `allLinks` had. */
  allLinks?: string;
  jobs?: SavedRows<PastJob>;
}

/** What the last build into a folder did, for skipping the jobs that would do the same again. */
export class LastBuild {
  readonly #renderer: Renderer;
  readonly #output: string;
  readonly #file: [root: string, name: string, key: string];
  readonly #past: Map<string, PastJob>;
  readonly #freshness: Freshness;
  #reused = 0;
  #isDirty: boolean;

  constructor(renderer: Renderer, output: string, { siteDigest, outside }: SharedInputs) {
    this.#renderer = renderer;
    this.#output = output;
    this.#file = [renderer.site.root, tracesFile(output), siteDigest + outside];
    const { allLinks, jobs } = JSON.parse(readCached(...this.#file)?.toString() ?? '{}') as SavedBuild;
    this.#past = new Map(jobs && unpackRows(jobs).map((job) => [job.id, job]));
    this.#freshness = new Freshness(renderer, allLinks);
    this.#isDirty = this.#freshness.linksMayDiffer;
  }

  /** The job's last outcome, if running it would change nothing. */
  reuse(job: Job): Outcome | undefined {
    const past = this.#past.get(job.id);
    if (past?.inputs !== job.inputs) return undefined;
    const { trace, outputStamp } = past;
    if (!this.#freshness.dependenciesHold(trace)) return undefined;
    const textStamp = this.#stampOfTexts(trace);
    const textsMayDiffer = textStamp === null || textStamp !== past.textStamp;
    if (textsMayDiffer && !this.#freshness.textsHold(trace)) return undefined;
    if (stampOfOutputs(this.#output, job.outputs) !== outputStamp) return undefined;
    this.#isDirty ||= textsMayDiffer;
    this.#reused++;
    return { trace, staged: [], outputStamp };
  }

  /** Call it once the outputs are in place. */
  save(jobs: Job[], outcomes: Outcome[]): void {
    if (!this.#isDirty && this.#reused === jobs.length && jobs.length === this.#past.size) return;
    const rows = jobs.map(({ id, inputs, outputs }, index): PastJob => {
      const { trace, outputStamp = stampOfOutputs(this.#output, outputs) } = outcomes[index] as Outcome;
      return { id, inputs, outputStamp, textStamp: this.#stampOfTexts(trace), trace };
    });
    forgetOtherJobs(this.#renderer.site.root, this.#output, jobs);
    writeCached(
      ...this.#file,
      JSON.stringify({ allLinks: this.#freshness.allLinks, jobs: packRows(rows) } satisfies SavedBuild),
    );
  }

  /** Null if a text changed too recently to have a stamp, so that its bytes must be compared. */
  #stampOfTexts({ texts }: Trace): number | null {
    let all = 0;
    for (const [file] of texts) {
      const stamp = this.#renderer.site.sourceStats.get(file)?.stamp;
      if (stamp === undefined) return null;
      all = extendStamp(all, stamp);
    }
    return all;
  }
}
