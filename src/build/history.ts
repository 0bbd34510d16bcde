import { readFileSync } from 'node:fs';
import { readCached, writeCached } from '../files/cache.ts';
import { ABSENT, unless } from '../files/operations.ts';
import { mixed } from '../files/stamp.ts';
import { stampOfOutputs } from '../output/staging.ts';
import type { Job } from '../render/job.ts';
import type { Renderer } from '../render/renderer.ts';
import { LINK_TOPIC } from '../render/tracing/facts.ts';
import type { Read, Trace } from '../render/tracing/trace.ts';
import { pathOnDisk } from '../site/listing.ts';
import { digest } from '../text/digest.ts';
import type { Basis } from './basis.ts';
import { decodeHistory, encodeHistory, type PastJob } from './history-file.ts';
import type { Outcome } from './run-jobs.ts';

/** What the last build into a folder did, for skipping the jobs that would do the same again. */
export class History {
  readonly #renderer: Renderer;
  readonly #output: string;
  readonly #file: [root: string, name: string, key: string];
  readonly #past: Map<string, PastJob>;
  readonly #linkBasis: string;
  readonly #linksMayDiffer: boolean;
  #reused = 0;
  #hasNews: boolean;

  constructor(renderer: Renderer, output: string, { fingerprint, surroundings }: Basis) {
    this.#renderer = renderer;
    this.#output = output;
    this.#file = [renderer.site.root, `build-${digest(output).slice(0, 8)}.json`, fingerprint + surroundings];
    const { linkBasis, jobs } = decodeHistory(readCached(...this.#file));
    this.#past = jobs;
    this.#linkBasis = renderer.facts.answer('linkBasis');
    this.#linksMayDiffer = linkBasis !== this.#linkBasis;
    this.#hasNews = this.#linksMayDiffer;
  }

  /** The job's last outcome, if running it would change nothing. */
  reuse(job: Job): Outcome | undefined {
    const past = this.#past.get(job.id);
    if (past?.inputs !== job.inputs) return undefined;
    const { trace, outputStamp } = past;
    if (!trace.reads.every(this.#stillHolds)) return undefined;
    const textStamp = this.#stampOfTexts(trace);
    const textsMayDiffer = textStamp === null || textStamp !== past.textStamp;
    if (textsMayDiffer && trace.texts.some(([file, known]) => this.#digestOf(file) !== known)) return undefined;
    if (stampOfOutputs(this.#output, job.outputs) !== outputStamp) return undefined;
    this.#hasNews ||= textsMayDiffer;
    this.#reused++;
    return { trace, staged: [], outputStamp };
  }

  /** Call it once the outputs are in place. */
  save(jobs: Job[], outcomes: Outcome[]): void {
    if (!this.#hasNews && this.#reused === jobs.length && jobs.length === this.#past.size) return;
    const rows = jobs.map(({ id, inputs, outputs }, index): PastJob => {
      const { trace, outputStamp = stampOfOutputs(this.#output, outputs) } = outcomes[index] as Outcome;
      return { id, inputs, outputStamp, textStamp: this.#stampOfTexts(trace), trace };
    });
    writeCached(...this.#file, encodeHistory(this.#linkBasis, rows));
  }

  readonly #stillHolds = (read: Read): boolean =>
    (!this.#linksMayDiffer && read[0].startsWith(LINK_TOPIC)) || this.#renderer.facts.answer(read[0]) === read[1];

  #digestOf(file: string): string | undefined {
    return unless(ABSENT, () => digest(readFileSync(pathOnDisk(this.#renderer.site, file))));
  }

  /** Null if one of them changed too recently for its stamp to vouch for it. */
  #stampOfTexts({ texts }: Trace): number | null {
    let all = 0;
    for (const text of texts) {
      const stamp = this.#renderer.sourceStats.get(text[0])?.stamp;
      if (stamp === undefined) return null;
      all = mixed(all, stamp);
    }
    return all;
  }
}
