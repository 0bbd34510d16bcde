import { escapeMarkup } from '../../base/text/clean.ts';
import { type FeedFormat, feedBeside, type Protocol } from '../../protocols/common/protocol.ts';
import type { Post } from '../../site/model.ts';
import type { Output } from '../jobs/job.ts';
import type { Scope } from '../jobs/scope.ts';
import { contentOf, enclosureOf } from './content.ts';
import { type FeedContents, writeFeed, ZonedDate } from './feed-library.ts';

interface FeedSpec {
  language: string;
  format: FeedFormat;
  title: string;
  /** The feed's own address. */
  url: string;
  /** The tree that its entries lead to, and the list there that it follows. */
  protocol: Protocol;
  listPath: string;
  posts: readonly Post[];
  /** It is served on Gemini or Gopher, so it holds no HTML. */
  isPlain: boolean;
}

type Followed = Omit<FeedSpec, 'format' | 'url' | 'isPlain'>;

type Transliterate = (text: string) => string;

function itemOf(post: Post, spec: FeedSpec, scope: Scope, transliterate: Transliterate): FeedContents['items'][number] {
  const { format, protocol } = spec;
  const { timeZone } = scope.site.settings;
  const addressOf = (entry: Post, { absoluteUrl, plainCopyOf, pathOf }: Protocol): string =>
    absoluteUrl(plainCopyOf?.(entry) ?? pathOf({ kind: 'entry', entry }));
  const first = { ...post, id: post.formerIds?.[0] ?? post.id };
  const { summary: typed, content } = contentOf(post, spec, scope);
  const summary = typed && transliterate(typed);
  const [description, body] = {
    atom: [summary, content],
    // JSON Feed always needs content.
    json: [summary, content ?? escapeMarkup(summary ?? '')],
    rss: summary ? [escapeMarkup(summary).replaceAll('&quot;', '"'), content] : [content, ''],
  }[format];
  return {
    title: transliterate(post.title),
    id: post.feedId?.[protocol.tree] ?? addressOf(first, scope.protocolOfIds(protocol)),
    link: addressOf(post, protocol),
    published: new ZonedDate(post.date.time, timeZone),
    date: new ZonedDate((post.updated ?? post.date).time, timeZone),
    description: description || undefined,
    content: body || undefined,
    enclosure: enclosureOf(post, protocol, scope),
    category: post.tags.map(({ name }) => ({ name: transliterate(name), term: transliterate(name) })),
    author: post.author ? [{ name: transliterate(post.author) }] : undefined,
  };
}

function feedFile(spec: FeedSpec, scope: Scope): string {
  const { format, protocol, listPath, posts, isPlain } = spec;
  const { description, author, title, timeZone } = scope.site.settings;
  const transliterate: Transliterate = (isPlain && protocol.transliterate) || ((text) => text);
  const updated = posts.reduce((latest, post) => Math.max(latest, (post.updated ?? post.date).time), 0);
  const head = {
    title: transliterate(spec.title),
    description: transliterate(description || spec.title),
    id: scope.protocolOfIds(protocol).absoluteUrl(listPath),
    link: protocol.absoluteUrl(listPath),
    feedLinks: { [format]: spec.url },
    language: spec.language,
    author: { name: transliterate(author ?? title) },
    generator: 'Triptych',
    updated: new ZonedDate(updated, timeZone),
  };
  return writeFeed(format, { head, isPlain, items: posts.map((post) => itemOf(post, spec, scope, transliterate)) });
}

/** The feeds in `host`'s tree that follow one list in `protocol`'s. */
export function feedOutputs({ host, ...list }: Followed & { host: Protocol }): Output[] {
  const isHome = list.listPath === list.protocol.pathOf({ kind: 'home' });
  const feeds = host.feeds.filter(
    ({ addresses, holds }) => !holds && (isHome || !addresses) && (addresses ?? host.tree) === list.protocol.tree,
  );
  return feeds.map(({ name, format }) =>
    feedOutput(list, host, isHome ? name : feedBeside(list.listPath, name, host.indexFile), format),
  );
}

export function feedOutput(list: Followed, host: Protocol, path: string, format: FeedFormat): Output {
  const spec = { ...list, format, url: host.absoluteUrl(path), isPlain: !host.isHtml && format !== 'json' };
  return {
    tree: host.tree,
    path,
    role: 'feed',
    render: (scope) => feedFile(spec, scope),
  };
}
