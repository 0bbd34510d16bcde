import { readCached, writeCached } from '../../base/files/cache.ts';
import { memoize } from '../../base/memoize.ts';
import { describeValue } from '../../base/text/digest.ts';
import { isLocal, splitUrl } from '../../base/text/urls.ts';
import { urlsOf } from '../../document/html/addresses.ts';
import { allBlocks, visit } from '../../document/mdast/nodes.ts';
import type { Entry, Site } from '../../site/model.ts';
import { digestOfEntries } from '../dependencies/digests.ts';
import type { VersionedDependency } from '../dependencies/trace.ts';
import { type Documents, documentsIn, type Lookups } from './documents.ts';

/** A text's local links, and what they were read from. */
interface Scan {
  stamp: number | null;
  dependencies: VersionedDependency[];
  paths: string[];
}

export interface BacklinkSources extends Lookups {
  site: Site;
  documents: Documents;
}

function scan(entry: Entry, { documents, site }: BacklinkSources): Scan {
  const loaded = documents.load(entry);
  const urls: string[] = [];
  for (const block of documentsIn(loaded, entry.trees).flatMap(allBlocks)) {
    visit(block, (node) => {
      if (node.type === 'link') urls.push(node.url);
      if (node.type === 'html') urls.push(...(node.data?.addresses ?? []).flatMap(urlsOf));
    });
  }
  const paths = new Set(urls.filter(isLocal).map((url) => splitUrl(url).path));
  return {
    stamp: site.sourceStats.get(entry.source)?.stamp ?? null,
    dependencies: [...loaded.dependencies],
    paths: [...paths].filter(Boolean),
  };
}

/** Which entries link to which. It takes every text to tell, so what each one links to is cached. */
export class Backlinks {
  readonly #linking = new Map<string, Entry[]>();

  constructor(sources: BacklinkSources) {
    const { site, versions, targets } = sources;
    const { root, settings, options } = site;
    const file = [
      root,
      'links.json',
      describeValue([settings.markdown, settings.converters, settings.encoding]),
    ] as const;
    // A plugin of the user's may add links in ways that cannot be followed from here.
    const saved = settings.plugins.length > 0 ? '[]' : (readCached(...file)?.toString() ?? '[]');
    const past = new Map(JSON.parse(saved) as [string, Scan][]);
    const isCurrent = ({ source }: Entry, { stamp, dependencies }: Scan): boolean =>
      stamp === site.sourceStats.get(source)?.stamp && dependencies.every((versioned) => versions.isCurrent(versioned));

    const scans = [...site.posts, ...site.pages].map((entry): [string, Scan] => {
      const key = `${entry.source} ${digestOfEntries([entry])}`;
      const old = past.get(key);
      const current = old && !entry.eta && isCurrent(entry, old) ? old : scan(entry, sources);
      for (const id of new Set(current.paths.map((path) => targets.entryAt(path, entry)?.id))) {
        if (id !== undefined && id !== entry.id) memoize(this.#linking, id, () => []).push(entry);
      }
      return [key, current];
    });
    const text = JSON.stringify(scans);
    if (text !== saved && !options.readOnly) writeCached(...file, text);
  }

  to(id: string): Entry[] {
    return this.#linking.get(id) ?? [];
  }
}
