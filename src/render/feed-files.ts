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
  const own = feedFiles(linker.protocol, listPath).filter(({ addresses }) => !addresses);
  return own.map(({ format, path }) => ({ ...FORMATS[format], url: linker.toPath(path) }));
}
