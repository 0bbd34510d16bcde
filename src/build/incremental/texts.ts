import { readFileSync } from 'node:fs';
import { ABSENT, unless } from '../../base/files/operations.ts';
import { remembered } from '../../base/once.ts';
import { digest } from '../../base/text/digest.ts';
import type { Trace } from '../../render/dependencies/trace.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Site } from '../../site/model.ts';

const digests = new WeakMap<Site, Map<string, string | undefined>>();

/** Whether the texts in a trace still have the same bytes. Each is read once for a site. */
export function textsAreCurrent({ texts }: Trace, site: Site): boolean {
  const ofSite = remembered(digests, site, () => new Map());
  const digestOf = (file: string): string | undefined =>
    remembered(ofSite, file, () => unless(ABSENT, () => digest(readFileSync(pathOnDisk(site, file)))));
  return texts.every(([file, known]) => digestOf(file) === known);
}
