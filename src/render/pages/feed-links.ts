import { type FeedFormat, feedBeside } from '../../protocols/common/protocol.ts';
import type { Settings } from '../../site/config/settings-schema.ts';
import { noteFeedsIn } from '../feeds/notes.ts';
import type { Linker } from '../links/linker.ts';
import type { FeedLink } from './context.ts';

const FORMATS: Record<FeedFormat, { name: string; type: string }> = {
  atom: { name: 'Atom', type: 'application/atom+xml' },
  rss: { name: 'RSS', type: 'application/rss+xml' },
  json: { name: 'JSON Feed', type: 'application/feed+json' },
};

/** The feeds of the list at `listPath`, or else of the whole site. */
export function feedLinks(linker: Linker, settings: Settings, listPath?: string): FeedLink[] {
  const { feeds, indexFile } = linker.protocol;
  const ofNotes = listPath === undefined ? noteFeedsIn(linker.protocol, settings) : [];
  return feeds
    .filter(({ addresses }) => !addresses)
    .map(({ name, format }) => ({
      ...FORMATS[format],
      url: linker.toPath(listPath === undefined ? name : feedBeside(listPath, name, indexFile)),
    }))
    .concat(ofNotes.map(({ name, type, path }) => ({ name, type, url: linker.toPath(path) })));
}
