import { readCached, writeCached } from '../../base/files/cache.ts';
import { once } from '../../base/memoize.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { Part, PartKeeper } from '../../render/jobs/scope.ts';
import type { Renderer } from '../../render/renderer.ts';
import { packRows, partsFile, type SavedRows, unpackRows } from './cache-files.ts';
import { Freshness } from './freshness.ts';
import type { SharedInputs } from './shared-inputs.ts';

type Listed = Omit<Part, 'bytes'> & { name: string; length: number };

interface Contents {
  allLinks?: string;
  parts: Map<string, Part>;
}

/** The file is a line of JSON that lists the parts, and then their bytes in that order. */
function decoded(file: Buffer | undefined): Contents {
  const parts = new Map<string, Part>();
  if (!file) return { parts };
  let start = file.indexOf('\n') + 1;
  const [allLinks, listed] = JSON.parse(file.toString('utf8', 0, start)) as [string, SavedRows<Listed>];
  for (const { name, length, ...part } of unpackRows(listed)) {
    parts.set(name, { ...part, bytes: file.subarray(start, start + length) });
    start += length;
  }
  return { allLinks, parts };
}

function encoded({ allLinks, parts }: Contents): Buffer {
  const listed = [...parts].map(([name, { bytes, ...part }]): Listed => ({ ...part, name, length: bytes.length }));
  const line = Buffer.from(`${JSON.stringify([allLinks, packRows(listed)])}\n`);
  return Buffer.concat([line, ...[...parts.values()].map(({ bytes }) => bytes)]);
}

/** The parts of one job, which lie in a file of .cache/ between builds. */
export class KeptParts implements PartKeeper {
  readonly #renderer: Renderer;
  readonly #file: [root: string, name: string, key: string];
  readonly #past = once(() => decoded(readCached(...this.#file)));
  readonly #freshness = once(() => new Freshness(this.#renderer, this.#past().allLinks));
  readonly #used = new Map<string, Part>();
  #isDirty = false;

  constructor(job: Job, renderer: Renderer, output: string, { siteDigest, outside }: SharedInputs) {
    this.#renderer = renderer;
    this.#file = [renderer.site.root, partsFile(output, job), siteDigest + outside];
  }

  reuseOrMake(name: string, inputs: string, make: () => Part): Part {
    const past = this.#past().parts.get(name);
    const part = this.#used.get(name) ?? (past?.inputs === inputs && this.#isCurrent(past) ? past : make());
    this.#isDirty ||= part !== past;
    this.#used.set(name, part);
    return part;
  }

  /** Only the parts that the job asked for are kept. */
  save(): void {
    if (this.#isDirty || this.#used.size < this.#past().parts.size)
      writeCached(...this.#file, encoded({ allLinks: this.#freshness().allLinks, parts: this.#used }));
  }

  #isCurrent({ trace }: Part): boolean {
    return this.#freshness().textsHold(trace) && this.#freshness().dependenciesHold(trace);
  }
}
