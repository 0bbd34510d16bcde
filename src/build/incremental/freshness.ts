import { readFileSync } from 'node:fs';
import { ABSENT, unless } from '../../base/files/operations.ts';
import { remembered } from '../../base/once.ts';
import { digest } from '../../base/text/digest.ts';
import type { Observation } from '../../render/dependencies/dependency.ts';
import type { Trace } from '../../render/dependencies/trace.ts';
import type { Renderer } from '../../render/renderer.ts';
import { pathOnDisk } from '../../site/listing.ts';

/** Tells whether what an earlier build found is still so. Each thing is looked at once. */
export class Freshness {
  /** The version of the dependency `allLinks`, to be saved with traces. */
  readonly allLinks: string;
  readonly linksMayDiffer: boolean;
  readonly #renderer: Renderer;
  readonly #verdicts = new Map<Observation, boolean>();
  readonly #digests = new Map<string, string | undefined>();

  constructor(renderer: Renderer, savedAllLinks: string | undefined) {
    this.#renderer = renderer;
    this.allLinks = renderer.versions.observe({ on: 'allLinks' }).version;
    this.linksMayDiffer = savedAllLinks !== this.allLinks;
  }

  observationsHold({ observations }: Trace): boolean {
    return observations.every(
      (observation) =>
        (observation.dependency.on === 'link' && !this.linksMayDiffer) ||
        remembered(this.#verdicts, observation, () => this.#renderer.versions.isCurrent(observation)),
    );
  }

  textsHold({ texts }: Trace): boolean {
    const read = (file: string): string | undefined =>
      unless(ABSENT, () => digest(readFileSync(pathOnDisk(this.#renderer.site, file))));
    return texts.every(([file, known]) => remembered(this.#digests, file, () => read(file)) === known);
  }
}
