import { randomUUID } from 'node:crypto';
import { versionOf } from '../base/files/stamp.ts';
import { once } from '../base/once.ts';
import { digest } from '../base/text/digest.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Site } from '../site/model.ts';
import { fingerprintOf } from './dependencies/fingerprint.ts';
import type { VersionOf } from './dependencies/versions.ts';
import type { Job } from './jobs/job.ts';
import { postsOfSeries } from './jobs/series.ts';
import type { Targets } from './links/targets.ts';
import type { Backlinks } from './texts/backlinks.ts';

/** Says, for each kind of dependency, what counts as a change. */
export function currentVersionIn(site: Site, jobs: Job[], targets: Targets, backlinks: () => Backlinks): VersionOf {
  const [posts, pages] = [once(() => fingerprintOf(site.posts)), once(() => fingerprintOf(site.pages))];

  function allLinks(): string {
    const names = [site.files.data, site.files.static, site.modules].map((listing) => [...listing.keys()].join('\n'));
    const added = jobs.flatMap(({ isAdded, outputs }) =>
      isAdded ? outputs.map(({ tree, path, alias }) => `${tree}/${path} ${alias}`) : [],
    );
    return digest([posts(), pages(), fingerprintOf(site.heldBack), ...names, ...added].join('\0'));
  }

  return (dependency) => {
    switch (dependency.on) {
      case 'posts':
        return posts();
      case 'pages':
        return pages();
      case 'entry':
        return fingerprintOf([site.entryById(dependency.id)]);
      case 'entriesNamed':
        return fingerprintOf(targets.entriesNamed(dependency.name));
      case 'filesNamed':
        return targets.filesNamed(dependency.name).join('\n');
      case 'series':
        return fingerprintOf(postsOfSeries(dependency.name, site));
      case 'backlinks':
        return fingerprintOf(backlinks().to(dependency.id));
      case 'dataFile':
        return site.data.fingerprintOf(dependency.name);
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
