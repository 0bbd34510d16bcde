import type { FeedCopy, Settings } from '../site/config/settings-schema.ts';
import { isInLanguage } from '../site/languages.ts';
import { type Entry, isFrontPage, sectionOf } from '../site/model.ts';
import { type FeedFile, fileAt, type Protocol } from './common/protocol.ts';
import { geminiProtocol } from './gemini/protocol.ts';
import { gopherProtocol, withEntriesAsMenus } from './gopher/protocol.ts';
import { htmlProtocol } from './html/protocol.ts';

function filled(pattern: string, entry: Entry): string {
  const [year = '', month = '', day = ''] = entry.date?.day.split('-') ?? [];
  const values: Record<string, string> = {
    year,
    month,
    day,
    id: entry.id,
    section: sectionOf(entry),
    language: entry.language.toLowerCase(),
  };
  return pattern.replace(/:([a-z]+)/g, (_, token: string) => values[token] ?? '').replace(/^\/+|(?<=\/)\/+/g, '');
}

function filterOf({ tag, folder, language }: FeedCopy): FeedFile['holds'] {
  if (!tag && !folder && !language) return undefined;
  return (post) =>
    (!tag || post.tags.some(({ name }) => name.toLowerCase() === tag.toLowerCase())) &&
    (!folder || post.source.startsWith(`data/${folder}/`)) &&
    (!language || isInLanguage(post, language));
}

/** An entry's own address comes first, then the site's pattern, then the protocol's habit. */
function withOwnAddresses(protocol: Protocol, { permalinks, feeds }: Settings): Protocol {
  // An id may look as if it had an extension, so the pattern itself decides what is a folder.
  const { post, page, tag } = Object.fromEntries(
    Object.entries(permalinks[protocol.tree] ?? {}).map(([kind, pattern]) => [
      kind,
      pattern && fileAt(pattern, protocol),
    ]),
  );
  const pathOf: Protocol['pathOf'] = (place) => {
    if (place.kind === 'tag' && tag) return tag.replaceAll(':tag', () => place.tag.slug);
    if (place.kind !== 'entry') return protocol.pathOf(place);
    const [own, pattern] = [place.entry.permalink?.[protocol.tree], place.entry.kind === 'post' ? post : page];
    return own !== undefined ? fileAt(own, protocol) : pattern ? filled(pattern, place.entry) : protocol.pathOf(place);
  };
  const copies = Object.entries(feeds.copies[protocol.tree] ?? {}).map(
    ([name, copy]): FeedFile => ({ name, format: copy.format, addresses: protocol.tree, holds: filterOf(copy) }),
  );
  // A copy at one of our own addresses only chooses the format there.
  const own = protocol.feeds.map((feed) => ({
    ...feed,
    format: copies.find(({ name }) => name === feed.name)?.format ?? feed.format,
  }));
  return {
    ...protocol,
    pathOf,
    feeds: [...own, ...copies.filter((copy) => !own.some(({ name }) => name === copy.name))],
  };
}

/**
 * The front page's address is the home page. One that has an address of its own in all its trees, as release 1.0
 * demanded of a page with that id, keeps it.
 */
function withFrontPage(protocol: Protocol, all: Protocol[]): Protocol {
  const isAtHome = (entry: Entry): boolean =>
    all.some(
      ({ tree, pathOf }) => entry.trees.includes(tree) && pathOf({ kind: 'entry', entry }) === pathOf({ kind: 'home' }),
    );
  return {
    ...protocol,
    pathOf: (place) =>
      protocol.pathOf(
        place.kind === 'entry' && isFrontPage(place.entry) && isAtHome(place.entry) ? { kind: 'home' } : place,
      ),
  };
}

/** The protocols that a site publishes to. A link to what its own tree lacks leads to the first that has it. */
export function protocolsOf(settings: Settings): Protocol[] {
  return [htmlProtocol, geminiProtocol, gopherProtocol]
    .flatMap((create) => create(settings) ?? [])
    .map((protocol) => withOwnAddresses(protocol, settings))
    .map((protocol, _, all) => withFrontPage(protocol, all))
    .map((protocol) =>
      protocol.tree === 'gopher' && settings.gopher?.posts === 'menu' ? withEntriesAsMenus(protocol) : protocol,
    );
}
