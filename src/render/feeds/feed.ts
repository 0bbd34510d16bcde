import type { Feed, FeedOptions, Item } from 'feed';
import { requireBundled } from '../../base/package.ts';
import { escapeMarkup } from '../../base/text/clean.ts';
import { digest } from '../../base/text/digest.ts';
import { type FeedFormat, feedBeside, type Protocol } from '../../protocols/common/protocol.ts';
import type { Post } from '../../site/model.ts';
import type { Output } from '../jobs/job.ts';
import type { Scope } from '../jobs/scope.ts';
import { contentOf, ESCAPES } from './content.ts';
import { enclosureOf } from './enclosure.ts';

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

/** Takes text, or bytes that are escaped already, into a feed. An id is never spelled anew. */
type Carry = (text: string | Buffer, isId?: boolean) => string;

const ID_PREFIX = 'id:';

/** A feed with a numbered mark in place of each text. */
interface Outline {
  head: FeedOptions;
  items: Item[];
}

function itemOf(post: Post, spec: FeedSpec, scope: Scope, carry: Carry): Item {
  const { format, protocol } = spec;
  const addressOf = (entry: Post): string =>
    protocol.absoluteUrl(protocol.plainCopyOf?.(entry) ?? protocol.pathOf({ kind: 'entry', entry }));
  const id = post.feedId?.[protocol.tree] ?? addressOf({ ...post, id: post.formerIds?.[0] ?? post.id });
  const { author } = post;
  const { summary, content } = contentOf(post, spec, scope);
  const [description, body] = {
    atom: [summary, content],
    // JSON Feed always needs content.
    json: [summary, content ?? escapeMarkup(summary ?? '')],
    rss: summary ? [escapeMarkup(summary).replaceAll('&quot;', '"'), content] : [content, ''],
  }[format];
  return {
    title: carry(post.title),
    // The library would rewrite an Atom id as a URL, so that one goes in as a mark behind a scheme.
    id: (format === 'atom' ? ID_PREFIX : '') + carry(id, true),
    link: addressOf(post),
    published: new Date(post.date.time),
    date: new Date((post.updated ?? post.date).time),
    description: description ? carry(description) : undefined,
    content: body ? carry(body) : undefined,
    enclosure: enclosureOf(post, protocol, scope),
    category: post.tags.map(({ name }) => ({ name: carry(name), term: carry(name) })),
    // RSS's own author element must be an e-mail address.
    author: author && format !== 'rss' ? [{ name: carry(author) }] : undefined,
    extensions: author && format === 'rss' ? [{ name: 'dc:creator', objects: { _text: carry(author) } }] : undefined,
  };
}

function outlineOf(spec: FeedSpec, scope: Scope, carry: Carry): Outline {
  const { description, author, title } = scope.site.settings;
  const head = {
    title: carry(spec.title),
    description: carry(description || spec.title),
    id: carry(spec.protocol.absoluteUrl(spec.listPath)),
    link: spec.protocol.absoluteUrl(spec.listPath),
    feedLinks: { [spec.format]: spec.url },
    language: spec.language,
    author: { name: carry(author ?? title) },
    generator: 'Triptych',
    updated: new Date(spec.posts.reduce((latest, post) => Math.max(latest, (post.updated ?? post.date).time), 0)),
  };
  return { head, items: spec.posts.map((post) => itemOf(post, spec, scope, carry)) };
}

/** The library writes JSON Feed 1. Version 1.1 adds `authors` and `language`. */
function jsonLayout(made: Feed, spec: FeedSpec): string {
  const { items, ...head } = JSON.parse(made.json1()) as { items: object[] };
  const withAuthors = (part: { author?: object }): object => ({ ...part, authors: part.author && [part.author] });
  const version = 'https://jsonfeed.org/version/1.1';
  const entries = items.map((item, index) => {
    const sound = made.items[index]?.enclosure;
    const attachments = sound && [{ url: sound.url, mime_type: sound.type, size_in_bytes: sound.length || undefined }];
    return { ...withAuthors(item), ...('content_html' in item ? {} : { content_html: '' }), attachments };
  });
  const feed = { ...withAuthors(head), version, language: spec.language, items: entries };
  return JSON.stringify(feed, null, 2);
}

function xmlLayout(feed: Feed, { format, isPlain, language }: FeedSpec): string {
  if (format === 'rss')
    return feed.rss2().replace(/<rss version="2.0"(?! xmlns:dc)/, '$& xmlns:dc="http://purl.org/dc/elements/1.1/"');
  // The library makes an enclosure's type from its extension, and calls each an image.
  const types = feed.items.flatMap(({ enclosure }) => enclosure?.type ?? []).values();
  return feed
    .atom1()
    .replace(/(?<=<link rel="enclosure" [^<>]*type=")image\/[^"]*/g, () => String(types.next().value))
    .replace(/<(title|summary) type="html">/g, '<$1>')
    .replaceAll('<content type="html">', `<content type="${isPlain ? 'text' : 'html'}">`)
    .replace('<feed ', `<feed xml:lang="${language}" `);
}

function layoutOf({ head, items }: Outline, spec: FeedSpec): string {
  const feed = new (requireBundled<typeof import('feed')>('feed').Feed)(head);
  for (const item of items) feed.addItem(item);
  return `${spec.format === 'json' ? jsonLayout(feed, spec) : xmlLayout(feed, spec)}\n`;
}

/**
 * The library mangles some text: `&amp;`, a second `]]>`, `<` in an attribute. So it lays out the feed around
 * numbered marks, and the text is escaped and put in afterwards. An edit to a text leaves the layout as it was.
 */
function feedFile(spec: FeedSpec, scope: Scope): Buffer[] {
  const texts: Buffer[] = [];
  const spell = spec.isPlain ? spec.protocol.spell : undefined;
  const escaped = spec.format === 'json' ? ESCAPES.json : ESCAPES.xml;
  const outline = outlineOf(spec, scope, (text, isId) => {
    const bytes = Buffer.isBuffer(text) ? text : Buffer.from(escaped(spell && !isId ? spell(text) : text));
    return `~~~${texts.push(bytes) - 1}~~~`;
  });
  const layout = scope.part(`layout ${spec.url}`, digest(JSON.stringify(outline)), () =>
    scope.apart(() => layoutOf(outline, spec)),
  );
  const pieces = layout.toString().split(/(?<=[>"])(?:<!\[CDATA\[|id:)?~~~(\d+)~~~(?:\]\]>)?/);
  return pieces.map((piece, at) => (at % 2 ? (texts[Number(piece)] as Buffer) : Buffer.from(piece)));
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
  const spec = { ...list, format, url: host.absoluteUrl(path), isPlain: !host.hasAnchors && format !== 'json' };
  return {
    tree: host.tree,
    path,
    role: 'feed',
    render: (scope) => feedFile(spec, scope),
  };
}
