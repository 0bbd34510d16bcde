import type { FeedCopy, Settings } from '../site/config/settings-schema.ts';
import { TREES, type Tree } from '../site/config/trees.ts';
import { isInLanguage } from '../site/languages.ts';
import { type Entry, isFrontPage, sectionOf } from '../site/model.ts';
import { type FeedFile, fileAt, type Protocol } from './common/protocol.ts';
import { geminiProtocol } from './gemini/protocol.ts';
import { gopherProtocol, withEntriesAsMenus } from './gopher/protocol.ts';
import { htmlProtocol } from './html/protocol.ts';

/** Each gives undefined if the site leaves its tree out. */
const PROTOCOLS: Record<Tree, (settings: Settings) => Protocol | undefined> = {
  html: htmlProtocol,
  gemini: geminiProtocol,
  gopher: gopherProtocol,
};

function expandPermalink(pattern: string, entry: Entry): string {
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
  const patterns = Object.fromEntries(
    Object.entries(permalinks[protocol.tree] ?? {}).map(([kind, pattern]) => [
      kind,
      pattern && fileAt(pattern, protocol),
    ]),
  );
  const pathOf: Protocol['pathOf'] = (page) => {
    if (page.kind === 'tag' && patterns.tag) return patterns.tag.replaceAll(':tag', () => page.tag.slug);
    if (page.kind !== 'entry') return protocol.pathOf(page);
    const own = page.entry.permalink?.[protocol.tree];
    const pattern = patterns[page.entry.kind];
    return own !== undefined
      ? fileAt(own, protocol)
      : pattern
        ? expandPermalink(pattern, page.entry)
        : protocol.pathOf(page);
  };
  const copies = Object.entries(feeds.copies[protocol.tree] ?? {}).map(
    ([name, copy]): FeedFile => ({ name, format: copy.format, addresses: protocol.tree, holds: filterOf(copy) }),
  );
  // A copy that has the name of a built-in feed adds no file, and only sets that feed's format.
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
 * The page with the id `index` is shown as the home page. Release 1.0 made such a page take other addresses,
 * so it keeps them if it has one in each of its trees.
 */
function withFrontPage(protocol: Protocol, all: Protocol[]): Protocol {
  const isAtHome = (entry: Entry): boolean =>
    all.some(
      ({ tree, pathOf }) => entry.trees.includes(tree) && pathOf({ kind: 'entry', entry }) === pathOf({ kind: 'home' }),
    );
  return {
    ...protocol,
    pathOf: (page) =>
      protocol.pathOf(
        page.kind === 'entry' && isFrontPage(page.entry) && isAtHome(page.entry) ? { kind: 'home' } : page,
      ),
  };
}

/** The protocols that a site publishes to. A link to what its own tree lacks leads to the first that has it. */
export function protocolsOf(settings: Settings): Protocol[] {
  return TREES.flatMap((tree) => PROTOCOLS[tree](settings) ?? [])
    .map((protocol) => withOwnAddresses(protocol, settings))
    .map((protocol, _, all) => withFrontPage(protocol, all))
    .map((protocol) =>
      protocol.tree === 'gopher' && settings.gopher?.posts === 'menu' ? withEntriesAsMenus(protocol) : protocol,
    );
}
