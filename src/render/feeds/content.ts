// What a feed carries of each post.

import { statSync } from 'node:fs';
import type { Enclosure } from 'feed';
import { memoize } from '../../base/memoize.ts';
import { escapeMarkup, withoutControls } from '../../base/text/clean.ts';
import { mediaTypeOf } from '../../base/text/media-types.ts';
import { encodeUrl, isLocal, splitUrl } from '../../base/text/urls.ts';
import { openingOf } from '../../document/opening.ts';
import type { FeedFormat, Protocol } from '../../protocols/common/protocol.ts';
import { renderDocument } from '../../protocols/html/render.ts';
import { directionOf } from '../../site/languages.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Post } from '../../site/model.ts';
import type { Scope } from '../jobs/scope.ts';

interface Carrier {
  /** The tree that the post's links lead to. */
  protocol: Protocol;
  format: FeedFormat;
  isPlain: boolean;
}

// The Atom, RSS and JSON feeds of a tree share one rendering of each post.
const renderings = new WeakMap<Scope, Map<string, string>>();

/** Readers take RSS for HTML, so plain text gets the tags that keep its paragraphs, its lines and its columns. */
function plainAsHtml(text: string): string {
  const paragraphs = text.split(/\n{2,}/).map((paragraph) => {
    const escaped = escapeMarkup(paragraph).replaceAll('&quot;', '"');
    return / {2}/.test(paragraph) ? `<pre>${escaped}</pre>` : `<p>${escaped.replaceAll('\n', '<br>\n')}</p>`;
  });
  return paragraphs.join('\n');
}

function rendered(post: Post, { protocol, isPlain }: Carrier, isWhole: boolean, scope: Scope): string {
  const [whole, context] = scope.body(post, scope.linker({ protocol }), '');
  const document = (!isWhole && !post.isNote && openingOf(whole, 1)) || whole;
  const link = post.link && encodeUrl(post.link);
  if (isPlain) {
    const text = withoutControls([link, protocol.renderBody(document, context)].filter(Boolean).join('\n\n'));
    return protocol.transliterate?.(text) ?? text;
  }
  const about = link ? `<p><a href="${escapeMarkup(link)}">${escapeMarkup(link)}</a></p>\n` : '';
  const html = about + withoutControls(renderDocument(document, context));
  return directionOf(post.language) === 'rtl' ? `<div lang="${post.language}" dir="rtl">\n${html}</div>\n` : html;
}

export function contentOf(post: Post, carrier: Carrier, scope: Scope): { summary?: string; content?: string } {
  const { tree } = carrier.protocol;
  const wanted = scope.site.settings.feeds.content[tree] ?? 'full';
  const { summary } = post;
  if (wanted === 'titles') return {};
  if (wanted === 'summary' && summary) return { summary };
  const name = `${tree} ${carrier.isPlain ? 'plain' : 'HTML'} ${post.id}`;
  const content = memoize(
    memoize(renderings, scope, () => new Map()),
    name,
    () => scope.textPart(name, post, (own) => rendered(post, carrier, wanted === 'full', own)),
  );
  if (!content) return { summary };
  return { summary, content: carrier.isPlain && carrier.format === 'rss' ? plainAsHtml(content) : content };
}

function firstSoundOf(post: Post, protocol: Protocol, scope: Scope): Enclosure | undefined {
  const [document, { resolve }] = scope.body(post, scope.linker({ protocol }), '');
  const [sound] = document.sounds;
  const url = sound && resolve(sound);
  if (!sound || !url) return undefined;
  const { path } = splitUrl(sound);
  const file = isLocal(sound) ? scope.target(path, post.source).file : undefined;
  if (file) scope.dependOn({ on: 'file', path: file });
  return { url, type: mediaTypeOf(path), length: file ? statSync(pathOnDisk(scope.site, file)).size : 0 };
}

/** A post's first sound, for podcast players. The length of one on another site is given as 0, which means unknown. */
export function enclosureOf(post: Post, protocol: Protocol, scope: Scope): Enclosure | undefined {
  const find = (own: Scope): string => JSON.stringify(firstSoundOf(post, protocol, own)) ?? '';
  const found = scope.textPart(`sound ${protocol.tree}`, post, find);
  return found ? (JSON.parse(found) as Enclosure) : undefined;
}
