// Writes a feed with the `feed` package, and corrects what that gets wrong. test/render/feeds.test.ts shows each fault.

import type { Feed, FeedOptions, Item } from 'feed';
import { requireBundled } from '../../base/package.ts';
import { escapeMarkup } from '../../base/text/clean.ts';
import type { FeedFormat } from '../../protocols/common/protocol.ts';
import { clockAt, zoneOffset } from '../../site/config/dates.ts';

/** The library writes every date in UTC, which east of Greenwich is often the day before. */
export class ZonedDate extends Date {
  readonly #offset: string;
  readonly #wallClock: Date;

  constructor(time: number, timeZone: string) {
    super(time);
    this.#offset = clockAt({ time }, timeZone).offset;
    this.#wallClock = new Date(time + zoneOffset(time, timeZone));
  }

  override toISOString(): string {
    const inUtc = this.#wallClock.toISOString();
    // Newsboat would overlook an offset that follows a fraction of a second.
    return this.#offset === '+0000' ? inUtc : inUtc.replace(/\.\d+Z/, this.#offset.replace(/\d\d$/, ':$&'));
  }

  override toUTCString(): string {
    return this.#wallClock.toUTCString().replace('GMT', this.#offset === '+0000' ? 'GMT' : this.#offset);
  }
}

export interface FeedContents {
  head: FeedOptions & { id: string; language: string; description: string; author: { name: string } };
  items: (Item & { id: string })[];
  /** Its entries hold plain text, and not HTML. */
  isPlain: boolean;
}

/** It takes `&amp;` in a text for an escape that has been made already. */
const asText = (text: string): string => text.replaceAll('&', '&amp;');

/** It guards only the first `]]>` in a section of CDATA, so the others are guarded here. */
function asCdata(text: string): string {
  const afterFirst = text.indexOf(']]>') + 3;
  return afterFirst < 3
    ? text
    : text.slice(0, afterFirst) + text.slice(afterFirst).replaceAll(']]>', ']]]]><![CDATA[>');
}

function feedOf(head: FeedOptions, items: Item[]): Feed {
  const feed = new (requireBundled<typeof import('feed')>('feed').Feed)(head);
  for (const item of items) feed.addItem(item);
  return feed;
}

function xmlFeedOf({ head, items }: FeedContents, format: 'atom' | 'rss'): Feed {
  const { id, title, description, author } = head;
  const texts = { id: asText(id), title: asText(title), description: asText(description) };
  const escaped = items.map((item): Item => {
    const name = item.author?.[0]?.name && asText(item.author[0].name);
    const shared = {
      ...item,
      title: asCdata(item.title),
      description: item.description && asCdata(item.description),
      content: item.content && asCdata(item.content),
    };
    // It would rewrite an Atom id as a URL, or refuse it, so that is put in afterwards.
    if (format === 'atom') return { ...shared, id: undefined, author: name ? [{ name }] : undefined };
    return {
      ...shared,
      id: asText(item.id),
      category: item.category?.map((category) => ({ name: asText(category.name ?? '') })),
      // RSS's own author element must be an e-mail address.
      author: undefined,
      extensions: name ? [{ name: 'dc:creator', objects: { _text: name } }] : undefined,
    };
  });
  return feedOf({ ...head, ...texts, author: { name: asText(author.name) } }, escaped);
}

const CDATA = /<!\[CDATA\[(.*?)\]\]>/.source;
// Such as `<link rel="enclosure"/>`, or `<id>` with the text after it.
const OPENING_TAG = /<([\w:]+)(?:[^">]|"[^"]*")*>[^<]*/.source;
const CDATA_OR_TAG = new RegExp(`${CDATA}|${OPENING_TAG}`, 'gs');

/** Hands each opening tag to `correct`, which so never sees a tag that is part of a post. */
function withTags(xml: string, correct: (tag: string, name: string) => string): string {
  let element = '';
  return xml.replace(CDATA_OR_TAG, (whole, text: string | undefined, name: string) => {
    // Small feed readers show CDATA in a title as it stands.
    if (text !== undefined) return element === 'title' ? escapeMarkup(text) : whole;
    element = name;
    return correct(whole, name);
  });
}

function atom(contents: FeedContents): string {
  const { head, items, isPlain } = contents;
  let entry = -1;
  return withTags(xmlFeedOf(contents, 'atom').atom1(), (tag, name) => {
    if (name === 'entry') entry++;
    const item = items[entry];
    if (name === 'feed') return tag.replace('<feed', `<feed xml:lang="${head.language}"`);
    if (name === 'id' && item) return `<id>${escapeMarkup(item.id)}`;
    // It calls every text HTML, and every enclosure an image.
    if (item && (name === 'title' || name === 'summary')) return `<${name}>`;
    if (name === 'content' && isPlain) return '<content type="text">';
    if (name === 'link' && item?.enclosure)
      return tag.replace(/ type="image\/[^"]*"/, ` type="${item.enclosure.type}"`);
    // It leaves `<` in an attribute.
    return name === 'category' ? `<${tag.slice(1).replaceAll('<', '&lt;')}` : tag;
  });
}

function rss(contents: FeedContents): string {
  const declared = 'xmlns:dc="http://purl.org/dc/elements/1.1/"';
  return withTags(xmlFeedOf(contents, 'rss').rss2(), (tag, name) =>
    name === 'rss' && !tag.includes(declared) ? tag.replace('>', ` ${declared}>`) : tag,
  );
}

/** It writes JSON Feed 1, and no attachments. Version 1.1 adds `authors` and `language`. */
function json({ head, items }: FeedContents): string {
  const made = JSON.parse(feedOf(head, items).json1()) as { items: object[] };
  const withAuthors = (part: object): object => ({ ...part, authors: 'author' in part ? [part.author] : undefined });
  const { items: written, ...top } = made;
  const entries = written.map((item, index) => {
    const sound = items[index]?.enclosure;
    const attachments = sound && [{ url: sound.url, mime_type: sound.type, size_in_bytes: sound.length || undefined }];
    return { ...withAuthors(item), ...('content_html' in item ? {} : { content_html: '' }), attachments };
  });
  const version = 'https://jsonfeed.org/version/1.1';
  return JSON.stringify({ ...withAuthors(top), version, language: head.language, items: entries }, null, 2);
}

export function writeFeed(format: FeedFormat, contents: FeedContents): string {
  return `${{ atom, rss, json }[format](contents)}\n`;
}
