import { randomUUID } from 'node:crypto';
import { versionOf } from '../../files/stamp.ts';
import type { Targets } from '../../links/targets.ts';
import { once } from '../../once.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Site } from '../../site/model.ts';
import { digest } from '../../text/digest.ts';
import type { Job } from '../job.ts';
import type { Backlinks } from '../texts/backlinks.ts';
import { fingerprintOf, type Topics } from './facts.ts';

/** All that can be asked of a site. */
export function topicsOf(site: Site, jobs: Job[], targets: Targets, backlinks: () => Backlinks): Topics {
  const [posts, pages] = [once(() => fingerprintOf(site.posts)), once(() => fingerprintOf(site.pages))];
  return {
    posts,
    pages,
    entry: (id) => fingerprintOf([site.entryById(id)]),
    named: (name) => fingerprintOf(targets.entriesNamed(name)),
    data: (name) => site.data.fingerprintOf(name),
    dataNames: () => digest(site.data.names.join('\n')),
    staticNames: () => digest([...site.files.static.keys()].join('\n')),
    stamp: (file) => versionOf(pathOnDisk(site, file)),
    backlinks: (id) => fingerprintOf(backlinks().to(id)),
    never: () => randomUUID(),
    // While this stays the same, so does the answer to every question about a link.
    linkBasis() {
      const names = [site.files.data, site.files.static, site.modules].map((listing) => [...listing.keys()].join('\n'));
      const added = jobs.flatMap(({ isAdded, outputs }) =>
        isAdded ? outputs.map(({ tree, path, alias }) => `${tree}/${path} ${alias}`) : [],
      );
      return digest([posts(), pages(), fingerprintOf(site.heldBack), ...names, ...added].join('\0'));
    },
  };
}
