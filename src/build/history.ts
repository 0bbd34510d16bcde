import { lstatSync, readFileSync } from 'node:fs';
import { readCached, writeCached } from '../output/cache-file.ts';
import { ABSENT, unless } from '../output/files.ts';
import { FILE_QUESTION, LINK_QUESTION } from '../render/facts.ts';
import type { Job, Trace } from '../render/job.ts';
import type { Renderer } from '../render/renderer.ts';
import { pathOnDisk } from '../site/listing.ts';
import { stampOf } from '../site/stamp.ts';
import { digest } from '../text/digest.ts';
import type { Design } from './design.ts';

interface PastJob {
  inputs: string;
  trace: Trace;
  /** Of its outputs, as they were left. */
  stamps: string;
}

interface Saved {
  linkBasis: string;
  jobs: [id: string, PastJob][];
  /** Each source's stamp when it was last read, and the digest of what was read. */
  sources: [file: string, [stamp: string, digest: string]][];
}

/** What the last build into a folder did, for skipping the jobs that would do the same again. */
export class History {
  readonly #renderer: Renderer;
  readonly #output: string;
  readonly #file: [root: string, name: string, key: string];
  readonly #past: Map<string, PastJob>;
  readonly #pastSources: Map<string, [string, string]>;
  readonly #reused = new Set<string>();
  readonly #digests = new Map<string, string | undefined>();
  readonly #linkBasis: string;
  readonly #linksMayDiffer: boolean;
  #hasNews: boolean;

  constructor(renderer: Renderer, output: string, { fingerprint, surroundings }: Design) {
    this.#renderer = renderer;
    this.#output = output;
    this.#file = [renderer.site.root, `build-${digest(output).slice(0, 8)}.json`, fingerprint + surroundings];
    const saved = JSON.parse(readCached(...this.#file)?.toString() ?? '{}') as Partial<Saved>;
    this.#past = new Map(saved.jobs);
    this.#pastSources = new Map(saved.sources);
    this.#linkBasis = renderer.facts.linkBasis();
    this.#linksMayDiffer = saved.linkBasis !== this.#linkBasis;
    this.#hasNews = this.#linksMayDiffer;
  }

  /** The job's last trace, if running it would change nothing. */
  reuse(job: Job): Trace | undefined {
    const past = this.#past.get(job.id);
    if (past?.inputs !== job.inputs) return undefined;
    const { reads } = past.trace;
    for (const question in reads) {
      if (!this.#linksMayDiffer && question.startsWith(LINK_QUESTION)) continue;
      if (this.#answer(question) !== reads[question]) return undefined;
    }
    if (this.#stampsOf(job) !== past.stamps) return undefined;
    this.#reused.add(job.id);
    return past.trace;
  }

  /** Call it once the outputs are in place. */
  save(jobs: Job[], traces: Trace[]): void {
    if (!this.#hasNews && this.#reused.size === jobs.length && jobs.length === this.#past.size) return;
    const saved: Saved = { linkBasis: this.#linkBasis, jobs: [], sources: [] };
    const sources = new Map<string, string>();
    for (const [index, job] of jobs.entries()) {
      const trace = traces[index] as Trace;
      const past = this.#reused.has(job.id) ? this.#past.get(job.id) : undefined;
      saved.jobs.push([job.id, past ?? { inputs: job.inputs, trace, stamps: this.#stampsOf(job) }]);
      for (const question in trace.reads) {
        if (question.startsWith(FILE_QUESTION))
          sources.set(question.slice(FILE_QUESTION.length), trace.reads[question] ?? '');
      }
    }
    for (const [file, read] of sources) {
      const stamp = this.#renderer.sourceStats.get(file)?.stamp;
      if (stamp) saved.sources.push([file, [stamp, read]]);
    }
    writeCached(...this.#file, JSON.stringify(saved));
  }

  #answer(question: string): string | undefined {
    if (!question.startsWith(FILE_QUESTION)) return this.#renderer.facts.answer(question);
    const file = question.slice(FILE_QUESTION.length);
    const [stamp, read] = this.#pastSources.get(file) ?? [];
    if (stamp && stamp === this.#renderer.sourceStats.get(file)?.stamp) return read;
    this.#hasNews = true;
    if (!this.#digests.has(file))
      this.#digests.set(
        file,
        unless(ABSENT, () => digest(readFileSync(pathOnDisk(this.#renderer.site, file)))),
      );
    return this.#digests.get(file);
  }

  #stampsOf({ outputs }: Job): string {
    let stamps = '';
    for (const { tree, path } of outputs) {
      const stats = unless(ABSENT, () => lstatSync(`${this.#output}/${tree}/${path}`));
      stamps += stats ? `${stampOf(stats)};` : ';';
    }
    return stamps;
  }
}
