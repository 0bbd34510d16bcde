import { randomUUID } from 'node:crypto';
import { versionOf } from '../base/files/stamp.ts';
import { once } from '../base/memoize.ts';
import { digest } from '../base/text/digest.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Site } from '../site/model.ts';
import { digestOfEntries } from './dependencies/digests.ts';
import type { VersionOf } from './dependencies/versions.ts';
import type { Job } from './jobs/job.ts';
import { postsOfSeries } from './jobs/series.ts';
import type { Targets } from './links/targets.ts';
import type { Backlinks } from './texts/backlinks.ts';

/** Says, for each kind of dependency, what counts as a change. */
export function currentVersionIn(site: Site, jobs: Job[], targets: Targets, backlinks: () => Backlinks): VersionOf {
  const [posts, pages] = [once(() => digestOfEntries(site.posts)), once(() => digestOfEntries(site.pages))];

  function allLinks(): string {
    const names = [site.files.data, site.files.static, site.modules].map((listing) => [...listing.keys()].join('\n'));
    const added = jobs.flatMap(({ isAdded, outputs }) =>
      isAdded ? outputs.map(({ tree, path, alias }) => `${tree}/${path} ${alias}`) : [],
    );
    return digest([posts(), pages(), digestOfEntries(site.heldBack), ...names, ...added].join('\0'));
  }

  return (dependency) => {
    switch (dependency.on) {
      case 'posts':
        return posts();
      case 'pages':
        return pages();
      case 'entry':
        return digestOfEntries([site.entryById(dependency.id)]);
      case 'entriesNamed':
        return digestOfEntries(targets.entriesNamed(dependency.name));
      case 'filesNamed':
        return targets.filesNamed(dependency.name).join('\n');
      case 'series':
        return digestOfEntries(postsOfSeries(dependency.name, site));
      case 'backlinks':
        return digestOfEntries(backlinks().to(dependency.id));
      case 'dataFile':
        return site.data.digestOf(dependency.name);
      case 'dataFileNames':
        return digest(site.data.names.join('\n'));
      case 'staticFileNames':
        return digest([...site.files.static.keys()].join('\n'));
      case 'file':
        return versionOf(pathOnDisk(site, dependency.path));
      case 'allLinks':
        return allLinks();
      case 'outsideWorld':
        return randomUUID();
    }
  };
}
