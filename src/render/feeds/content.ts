// What a feed carries of each post.

import { remembered } from '../../base/once.ts';
import { escapeMarkup, withoutControls } from '../../base/text/clean.ts';
import { encodeUrl } from '../../base/text/urls.ts';
import { openingOf } from '../../document/opening.ts';
import type { FeedFormat, Protocol } from '../../protocols/common/protocol.ts';
import { renderDocument } from '../../protocols/html/render.ts';
import { directionOf } from '../../site/dictionaries.ts';
import type { Post } from '../../site/model.ts';
import { fingerprintOf } from '../dependencies/fingerprint.ts';
import type { Traced } from '../dependencies/trace.ts';
import type { Scope } from '../jobs/scope.ts';

interface Carrier {
  /** The tree that the post's links lead to. */
  protocol: Protocol;
  format: FeedFormat;
  isPlain: boolean;
}

// The Atom, RSS and JSON feeds of a tree share one rendering of each post.
const renderings = new WeakMap<Scope, Map<string, Traced<string>>>();

/** How a text is written inside a feed's file. */
export const ESCAPES = {
  xml: escapeMarkup,
  json: (text: string): string => JSON.stringify(text).slice(1, -1),
  /** Readers take all of an RSS item for HTML. Plain text then loses nothing, with no more escapes than that needs. */
  plainInRss: (text: string): string =>
    escapeMarkup(text.replace(/&(?=[#a-z])/gi, '&amp;').replace(/<(?=[a-z/!?])/gi, '&lt;')),
};

function escapeFor({ format, isPlain }: Carrier): keyof typeof ESCAPES {
  if (format === 'json') return 'json';
  return format === 'rss' && isPlain ? 'plainInRss' : 'xml';
}

function rendered(post: Post, { protocol, isPlain }: Carrier, isWhole: boolean, scope: Scope): string {
  const [whole, context] = scope.body(post, scope.linker({ protocol }), '');
  const document = (!isWhole && !post.isNote && openingOf(whole, 1)) || whole;
  const link = post.link && encodeUrl(post.link);
  if (isPlain) {
    const text = withoutControls([link, protocol.renderBody(document, context)].filter(Boolean).join('\n\n'));
    return protocol.spell?.(text) ?? text;
  }
  const about = link ? `<p><a href="${escapeMarkup(link)}">${escapeMarkup(link)}</a></p>\n` : '';
  const html = about + withoutControls(renderDocument(document, context));
  return directionOf(post.language) === 'rtl' ? `<div lang="${post.language}" dir="rtl">\n${html}</div>\n` : html;
}

/** `content` is escaped already. */
export function contentOf(post: Post, carrier: Carrier, scope: Scope): { summary?: string; content?: Buffer } {
  const { tree } = carrier.protocol;
  const wanted = scope.site.settings.feeds.content[tree] ?? 'full';
  const { summary } = post;
  if (wanted === 'titles') return {};
  if (wanted === 'summary' && summary) return { summary };
  const [form, escaping] = [`${tree} ${carrier.isPlain ? 'plain' : 'HTML'}`, escapeFor(carrier)];
  const content = scope.part(`${form} ${escaping} ${post.id}`, fingerprintOf([post]), () => {
    const ofJob = remembered(renderings, scope, () => new Map());
    const { value, trace } = remembered(ofJob, `${form} ${post.id}`, () =>
      scope.apart((own) => rendered(post, carrier, wanted === 'full', own)),
    );
    return { value: ESCAPES[escaping](value), trace };
  });
  return { summary, content: content.length > 0 ? content : undefined };
}
