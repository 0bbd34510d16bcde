import type { Linker } from '../links/linker.ts';
import type { FeedFormat, Protocol } from '../protocols/protocol.ts';
import type { FeedLink } from './context.ts';

const FORMATS: Record<FeedFormat, { name: string; type: string }> = {
  atom: { name: 'Atom', type: 'application/atom+xml' },
  rss: { name: 'RSS', type: 'application/rss+xml' },
  json: { name: 'JSON Feed', type: 'application/feed+json' },
};

/** The feeds of the list at `listPath`, or else of the whole site. */
export function feedFiles(protocol: Protocol, listPath?: string): (Protocol['feeds'][number] & { path: string })[] {
  if (listPath === undefined) return protocol.feeds.map((feed) => ({ ...feed, path: feed.name }));
  const own = protocol.feeds.filter(({ addresses }) => !addresses);
  return own.map((feed) => ({ ...feed, path: protocol.feedPath(listPath, feed.name) }));
}

export function feedLinks(linker: Linker, listPath?: string): FeedLink[] {
  const links: FeedLink[] = [];
  for (const { name, format, addresses } of linker.protocol.feeds) {
    const path = listPath === undefined ? name : linker.protocol.feedPath(listPath, name);
    if (!addresses) links.push({ name: FORMATS[format].name, type: FORMATS[format].type, url: linker.toPath(path) });
  }
  return links;
}
