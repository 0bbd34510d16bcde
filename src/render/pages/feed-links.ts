import type { Linker } from '../../links/linker.ts';
import { type FeedFormat, feedBeside } from '../../protocols/protocol.ts';
import type { FeedLink } from './context.ts';

const FORMATS: Record<FeedFormat, { name: string; type: string }> = {
  atom: { name: 'Atom', type: 'application/atom+xml' },
  rss: { name: 'RSS', type: 'application/rss+xml' },
  json: { name: 'JSON Feed', type: 'application/feed+json' },
};

/** The feeds of the list at `listPath`, or else of the whole site. */
export function feedLinks(linker: Linker, listPath?: string): FeedLink[] {
  const links: FeedLink[] = [];
  for (const { name, format, addresses } of linker.protocol.feeds) {
    const path = listPath === undefined ? name : feedBeside(listPath, name, linker.protocol.indexFile);
    if (!addresses) links.push({ name: FORMATS[format].name, type: FORMATS[format].type, url: linker.toPath(path) });
  }
  return links;
}
