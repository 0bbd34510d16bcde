// What an old generator wrote, which tells what it really published.

import { readFileSync, statSync } from 'node:fs';
import { type Listing, listFiles } from '../base/files/listing.ts';
import { peek } from '../base/files/read-text.ts';
import { fail } from '../base/problems.ts';
import { anyOf, pattern } from '../base/text/patterns.ts';
import { decodeEntities } from '../document/html/parser.ts';
import type { FeedFormat } from '../protocols/common/protocol.ts';

export interface OldPage {
  titles: string[];
  /** Set if it only leads to another address. */
  leadsTo: string | undefined;
  canonical: string | undefined;
}

export interface OldFeed {
  format: FeedFormat;
  entries: { id: string; link: string }[];
}

export interface OldOutput {
  files: Listing;
  pages: Map<string, OldPage>;
  feeds: Map<string, OldFeed>;
}

const found = (text: string, pattern: RegExp): string | undefined => {
  const value = pattern.exec(text)?.slice(1).find(Boolean);
  return value && decodeEntities(value.replace(/<!\[CDATA\[|\]\]>|<[^>]*>/g, '')).trim();
};

function pageOf(html: string): OldPage {
  const titles = [/<h1\b[^>]*>(.*?)<\/h1>/is, /og:title["']? content="([^"]*)"/i, /<title\b[^>]*>(.*?)<\/title>/is];
  return {
    titles: titles.flatMap((pattern) => found(html, pattern) ?? []),
    leadsTo: found(html, /http-equiv=["']?refresh[^>]*?url=['"]?([^"'>\s]+)/i),
    canonical: found(html, /rel=["']?canonical["']? href=["']?([^"'>\s]+)/i),
  };
}

const OTHER_RELATION = /[^>]*rel=["'](?!alternate)/;
const ENTRY_LINK = anyOf(
  [
    /<link>(.*?)<\/link>/, // RSS
    pattern()`<link\b(?!${OTHER_RELATION})[^>]*href=["']([^"']*)`, // Atom
  ],
  's',
);

function feedOf(text: string): OldFeed {
  if (text.trimStart().startsWith('{')) {
    const { items = [] } = JSON.parse(text) as { items?: { id: string; url?: string }[] };
    return { format: 'json', entries: items.map(({ id, url = id }) => ({ id, link: url })) };
  }
  const entries = text
    .replace(/<(content|description|summary)\b[^>]*[^/]>.*?<\/\1/gs, '')
    .split(/<(?:item|entry)[\s>]/)
    .slice(1)
    .map((entry) => {
      const link = found(entry, ENTRY_LINK) ?? '';
      return { id: found(entry, /<(?:guid|id)\b[^>]*>(.*?)<\/(?:guid|id)>/s) ?? link, link };
    });
  return { format: /<rss\b/.test(text.slice(0, 2000)) ? 'rss' : 'atom', entries };
}

const START_OF_FEED = anyOf(
  [
    /^(?:\s|<\?.*?\?>|<!--.*?-->)*<(?:rss|feed)\b/, // <?xml version="1.0"?><rss>
    /^\s*\{.*jsonfeed\.org/, // { "version": "https://jsonfeed.org/version/1.1"
  ],
  's',
);

export function readOldOutput(folder: string): OldOutput {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    fail(`there is no folder ${folder}`, { fix: 'Give --built the folder that the old generator wrote.' });
  const output: OldOutput = {
    files: listFiles([folder], { skipped: /(?:^|\/)\.(?!well-known|htaccess)/ }),
    pages: new Map(),
    feeds: new Map(),
  };
  for (const [name, path] of output.files) {
    const start = /\.(?:html?|xml|atom|rss|json)$|^[^.]+$/.test(name) ? peek(path) : '';
    if (START_OF_FEED.test(start)) output.feeds.set(name, feedOf(readFileSync(path, 'utf8')));
    else if (/\.html?$/.test(name)) output.pages.set(name, pageOf(readFileSync(path, 'utf8')));
  }
  if (output.pages.size === 0)
    fail(`${folder} holds no web pages`, { fix: 'Run the old generator first, and give --built its output.' });
  return output;
}
