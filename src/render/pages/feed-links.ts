import { type FeedFormat, feedBeside } from '../../protocols/common/protocol.ts';
import type { Linker } from '../links/linker.ts';
import type { FeedLink } from './context.ts';

const FORMATS: Record<FeedFormat, { name: string; type: string }> = {
  atom: { name: 'Atom', type: 'application/atom+xml' },
  rss: { name: 'RSS', type: 'application/rss+xml' },
  json: { name: 'JSON Feed', type: 'application/feed+json' },
};

/** The feeds of the list at `listPath`, or else of the whole site. */
export function feedLinks(linker: Linker, listPath?: string): FeedLink[] {
  const { feeds, indexFile } = linker.protocol;
  return feeds
    .filter(({ addresses }) => !addresses)
    .map(({ name, format }) => ({
      ...FORMATS[format],
      url: linker.toPath(listPath === undefined ? name : feedBeside(listPath, name, indexFile)),
    }));
}
