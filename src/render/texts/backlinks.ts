import { readCached, writeCached } from '../../files/cache.ts';
import type { SourceStats } from '../../files/stamp.ts';
import type { Targets } from '../../links/targets.ts';
import { rewriteUrls } from '../../markup/raw-html.ts';
import type { Entry, Site } from '../../site/model.ts';
import { visit } from '../../sources/nodes.ts';
import { describeValue } from '../../text/digest.ts';
import { isLocal, splitUrl } from '../../text/urls.ts';
import type { Facts } from '../tracing/facts.ts';
import { blocksIn, type Documents } from './documents.ts';

/** A text's local links, and what they were read from. */
type Scan = [stamp: number | null, reads: Record<string, string>, paths: string[]];

export interface Sources {
  site: Site;
  documents: Documents;
  facts: Facts;
  targets: Targets;
  stats: ReadonlyMap<string, SourceStats>;
}

function scan(entry: Entry, { documents, facts, stats }: Sources): Scan {
  const loaded = documents.load(entry);
  const paths = new Set<string>();
  const note = (url: string): string => {
    if (isLocal(url)) paths.add(splitUrl(url).path);
    return url;
  };
  for (const block of blocksIn(loaded, entry.trees)) {
    visit(block, (node) =>
      node.type === 'link' ? note(node.url) : node.type === 'html' && rewriteUrls(node.value, note),
    );
  }
  const reads = Object.fromEntries([...loaded.questions].map((question) => facts.read(question)));
  return [stats.get(entry.source)?.stamp ?? null, reads, [...paths].filter(Boolean)];
}

/** Which entries link to which. It takes every text to tell, so what each one links to is cached. */
export class Backlinks {
  readonly #linking = new Map<string, Entry[]>();

  constructor(sources: Sources) {
    const { site, facts, targets, stats } = sources;
    const { root, settings, options } = site;
    const file = [
      root,
      'links.json',
      describeValue([settings.markdown, settings.converters, settings.encoding]),
    ] as const;
    // A plugin of the user's may add links in ways that cannot be followed from here.
    const saved = settings.plugins.length > 0 ? '[]' : (readCached(...file)?.toString() ?? '[]');
    const past = new Map(JSON.parse(saved) as [string, Scan][]);
    const isCurrent = ({ source }: Entry, [stamp, reads]: Scan): boolean =>
      stamp === stats.get(source)?.stamp &&
      Object.entries(reads).every(([question, answer]) => facts.answer(question) === answer);

    const scans = [...site.posts, ...site.pages].map((entry): [string, Scan] => {
      const key = `${entry.source} ${facts.answer(`entry\n${entry.id}`)}`;
      const old = past.get(key);
      const current = old && !entry.eta && isCurrent(entry, old) ? old : scan(entry, sources);
      for (const id of new Set(current[2].map((path) => targets.entryAt(path, entry)?.id))) {
        if (id === undefined || id === entry.id) continue;
        if (!this.#linking.get(id)?.push(entry)) this.#linking.set(id, [entry]);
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
