import { lstatSync, readFileSync } from 'node:fs';
import { readCached, writeCached } from '../files/cache.ts';
import { ABSENT, unless } from '../files/operations.ts';
import { stampOf } from '../files/stamp.ts';
import type { Job } from '../render/job.ts';
import type { Renderer } from '../render/renderer.ts';
import { FILE_QUESTION, LINK_QUESTION } from '../render/tracing/facts.ts';
import type { Trace } from '../render/tracing/trace.ts';
import { pathOnDisk } from '../site/listing.ts';
import { digest } from '../text/digest.ts';
import type { Basis } from './basis.ts';

/** `outputs` has the stamps of its files as they were left, and `sources` those of the texts that it read. */
type PastJob = [id: string, inputs: string, outputs: string, sources: string, trace: Trace];

interface Saved {
  linkBasis: string;
  jobs: PastJob[];
}

const UNSETTLED = '?';

/** What the last build into a folder did, for skipping the jobs that would do the same again. */
export class History {
  readonly #renderer: Renderer;
  readonly #output: string;
  readonly #file: [root: string, name: string, key: string];
  readonly #past = new Map<string, PastJob>();
  readonly #reused = new Map<Job, PastJob>();
  readonly #linkBasis: string;
  readonly #linksMayDiffer: boolean;
  #hasNews: boolean;

  constructor(renderer: Renderer, output: string, { fingerprint, surroundings }: Basis) {
    this.#renderer = renderer;
    this.#output = output;
    this.#file = [renderer.site.root, `build-${digest(output).slice(0, 8)}.json`, fingerprint + surroundings];
    const saved = JSON.parse(readCached(...this.#file)?.toString() ?? '{}') as Partial<Saved>;
    for (const past of saved.jobs ?? []) this.#past.set(past[0], past);
    this.#linkBasis = renderer.facts.answer('linkBasis');
    this.#linksMayDiffer = saved.linkBasis !== this.#linkBasis;
    this.#hasNews = this.#linksMayDiffer;
  }

  /** The job's last trace, if running it would change nothing. */
  reuse(job: Job): Trace | undefined {
    const past = this.#past.get(job.id);
    if (past?.[1] !== job.inputs) return undefined;
    const [id, inputs, outputs, pastSources, trace] = past;
    const sources = this.#sourceStamps(trace);
    const textsMayDiffer = sources !== pastSources || sources.includes(UNSETTLED);
    for (const question in trace.reads) {
      const mayDiffer = question.startsWith(FILE_QUESTION)
        ? textsMayDiffer
        : this.#linksMayDiffer || !question.startsWith(LINK_QUESTION);
      if (mayDiffer && this.#answer(question) !== trace.reads[question]) return undefined;
    }
    if (this.#outputStamps(job) !== outputs) return undefined;
    this.#hasNews ||= textsMayDiffer;
    this.#reused.set(job, [id, inputs, outputs, sources, trace]);
    return trace;
  }

  /** Call it once the outputs are in place. */
  save(jobs: Job[], traces: Trace[]): void {
    if (!this.#hasNews && this.#reused.size === jobs.length && jobs.length === this.#past.size) return;
    const rows = jobs.map((job, index): PastJob => {
      const trace = traces[index] as Trace;
      return this.#reused.get(job) ?? [job.id, job.inputs, this.#outputStamps(job), this.#sourceStamps(trace), trace];
    });
    writeCached(...this.#file, JSON.stringify({ linkBasis: this.#linkBasis, jobs: rows } satisfies Saved));
  }

  #answer(question: string): string | undefined {
    const { facts, site } = this.#renderer;
    if (!question.startsWith(FILE_QUESTION)) return facts.answer(question);
    return unless(ABSENT, () => digest(readFileSync(pathOnDisk(site, question.slice(FILE_QUESTION.length)))));
  }

  #sourceStamps({ reads }: Trace): string {
    let stamps = '';
    for (const question in reads) {
      if (question.startsWith(FILE_QUESTION))
        stamps += `${this.#renderer.sourceStats.get(question.slice(FILE_QUESTION.length))?.stamp ?? UNSETTLED};`;
    }
    return stamps;
  }

  #outputStamps({ outputs }: Job): string {
    let stamps = '';
    for (const { tree, path } of outputs) {
      const stats = unless(ABSENT, () => lstatSync(`${this.#output}/${tree}/${path}`));
      stamps += stats ? `${stampOf(stats)};` : ';';
    }
    return stamps;
  }
}
