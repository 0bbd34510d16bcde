import { readFileSync } from 'node:fs';
import { ABSENT, ignoringCodes } from '../../base/files/operations.ts';
import { memoize } from '../../base/memoize.ts';
import { digest } from '../../base/text/digest.ts';
import type { Trace, VersionedDependency } from '../../render/dependencies/trace.ts';
import type { Renderer } from '../../render/renderer.ts';
import { pathOnDisk } from '../../site/listing.ts';

/** Tells whether what an earlier build found is still so. Each thing is looked at once. */
export class Freshness {
  /** The version of the dependency `allLinks`, to be saved with traces. */
  readonly allLinks: string;
  readonly linksMayDiffer: boolean;
  readonly #renderer: Renderer;
  readonly #verdicts = new Map<VersionedDependency, boolean>();
  readonly #digests = new Map<string, string | undefined>();

  constructor(renderer: Renderer, savedAllLinks: string | undefined) {
    this.#renderer = renderer;
    this.allLinks = renderer.versions.current({ on: 'allLinks' }).version;
    this.linksMayDiffer = savedAllLinks !== this.allLinks;
  }

  dependenciesHold({ dependencies }: Trace): boolean {
    return dependencies.every(
      (versioned) =>
        (versioned.dependency.on === 'link' && !this.linksMayDiffer) ||
        memoize(this.#verdicts, versioned, () => this.#renderer.versions.isCurrent(versioned)),
    );
  }

  textsHold({ texts }: Trace): boolean {
    const read = (file: string): string | undefined =>
      ignoringCodes(ABSENT, () => digest(readFileSync(pathOnDisk(this.#renderer.site, file))));
    return texts.every(([file, known]) => memoize(this.#digests, file, () => read(file)) === known);
  }
}
