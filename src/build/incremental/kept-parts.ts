import { readCached, writeCached } from '../../base/files/cache.ts';
import { once } from '../../base/once.ts';
import { digest } from '../../base/text/digest.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { Part, PartKeeper } from '../../render/jobs/parts.ts';
import type { Renderer } from '../../render/renderer.ts';
import { packRows, type SavedRows, unpackRows } from './saved-traces.ts';
import type { SharedInputs } from './shared-inputs.ts';
import { textsAreCurrent } from './texts.ts';

type Listed = Omit<Part, 'bytes'> & { name: string; length: number };

/** The file is a line of JSON that lists the parts, and then their bytes in that order. */
function partsIn(file: Buffer | undefined): Map<string, Part> {
  const parts = new Map<string, Part>();
  if (!file) return parts;
  let start = file.indexOf('\n') + 1;
  for (const { name, length, ...part } of unpackRows(
    JSON.parse(file.toString('utf8', 0, start)) as SavedRows<Listed>,
  )) {
    parts.set(name, { ...part, bytes: file.subarray(start, start + length) });
    start += length;
  }
  return parts;
}

function fileOf(parts: Map<string, Part>): Buffer {
  const listed = [...parts].map(([name, { bytes, ...part }]): Listed => ({ ...part, name, length: bytes.length }));
  const line = Buffer.from(`${JSON.stringify(packRows(listed))}\n`);
  return Buffer.concat([line, ...[...parts.values()].map(({ bytes }) => bytes)]);
}

/** The parts of one job, which lie in a file of .cache/ between builds. */
export class KeptParts implements PartKeeper {
  readonly #renderer: Renderer;
  readonly #file: [root: string, name: string, key: string];
  readonly #past = once(() => partsIn(readCached(...this.#file)));
  readonly #used = new Map<string, Part>();
  #hasNews = false;

  constructor({ id }: Job, renderer: Renderer, output: string, { fingerprint, outside }: SharedInputs) {
    this.#renderer = renderer;
    this.#file = [renderer.site.root, `parts/${digest(`${output} ${id}`)}`, fingerprint + outside];
  }

  reuseOrMake(name: string, inputs: string, make: () => Part): Part {
    const past = this.#past().get(name);
    const part = this.#used.get(name) ?? (past?.inputs === inputs && this.#isCurrent(past) ? past : make());
    this.#hasNews ||= part !== past;
    this.#used.set(name, part);
    return part;
  }

  /** Only the parts that the job asked for are kept. */
  save(): void {
    if (this.#hasNews) writeCached(...this.#file, fileOf(this.#used));
  }

  #isCurrent({ trace }: Part): boolean {
    const { site, versions } = this.#renderer;
    return textsAreCurrent(trace, site) && trace.observations.every((one) => versions.isCurrent(one));
  }
}
