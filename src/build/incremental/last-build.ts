import { readFileSync } from 'node:fs';
import { readCached, writeCached } from '../../base/files/cache.ts';
import { ABSENT, unless } from '../../base/files/operations.ts';
import { mixed } from '../../base/files/stamp.ts';
import { remembered } from '../../base/once.ts';
import { digest } from '../../base/text/digest.ts';
import type { Observation } from '../../render/dependencies/dependency.ts';
import type { Trace } from '../../render/dependencies/trace.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { Renderer } from '../../render/renderer.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Outcome } from '../output/stage-jobs.ts';
import { stampOfOutputs } from '../output/staging.ts';
import type { PastJob } from './last-build-file.ts';
import { decodeBuild, encodeBuild } from './last-build-file.ts';
import type { SharedInputs } from './shared-inputs.ts';

/** What the last build into a folder did, for skipping the jobs that would do the same again. */
export class LastBuild {
  readonly #renderer: Renderer;
  readonly #output: string;
  readonly #file: [root: string, name: string, key: string];
  readonly #past: Map<string, PastJob>;
  readonly #allLinks: string;
  readonly #verdicts = new Map<Observation, boolean>();
  readonly #linksMayDiffer: boolean;
  #reused = 0;
  #hasNews: boolean;

  constructor(renderer: Renderer, output: string, { fingerprint, outside }: SharedInputs) {
    this.#renderer = renderer;
    this.#output = output;
    this.#file = [renderer.site.root, `build-${digest(output).slice(0, 8)}.json`, fingerprint + outside];
    const { allLinks, jobs } = decodeBuild(readCached(...this.#file));
    this.#past = new Map(jobs.map((job) => [job.id, job]));
    this.#allLinks = renderer.versions.observe({ on: 'allLinks' }).version;
    this.#linksMayDiffer = allLinks !== this.#allLinks;
    this.#hasNews = this.#linksMayDiffer;
  }

  /** The job's last outcome, if running it would change nothing. */
  reuse(job: Job): Outcome | undefined {
    const past = this.#past.get(job.id);
    if (past?.inputs !== job.inputs) return undefined;
    const { trace, outputStamp } = past;
    if (!trace.observations.every((observation) => this.#isCurrent(observation))) return undefined;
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
    writeCached(...this.#file, encodeBuild({ allLinks: this.#allLinks, jobs: rows }));
  }

  #isCurrent(observation: Observation): boolean {
    if (observation.dependency.on === 'link' && !this.#linksMayDiffer) return true;
    return remembered(this.#verdicts, observation, () => this.#renderer.versions.isCurrent(observation));
  }

  #digestOf(file: string): string | undefined {
    return unless(ABSENT, () => digest(readFileSync(pathOnDisk(this.#renderer.site, file))));
  }

  /** Null if one of them changed too recently for its stamp to vouch for it. */
  #stampOfTexts({ texts }: Trace): number | null {
    let all = 0;
    for (const [file] of texts) {
      const stamp = this.#renderer.site.sourceStats.get(file)?.stamp;
      if (stamp === undefined) return null;
      all = mixed(all, stamp);
    }
    return all;
  }
}
