// What a feed carries of each post.

import { remembered } from '../../base/once.ts';
import { escapeMarkup, withoutControls } from '../../base/text/clean.ts';
import { encodeUrl } from '../../base/text/urls.ts';
import { openingOf } from '../../document/opening.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import { renderDocument } from '../../protocols/html/render.ts';
import { directionOf } from '../../site/dictionaries.ts';
import type { Post } from '../../site/model.ts';
import type { Scope } from '../jobs/scope.ts';

interface Carrier {
  /** The tree that the post's links lead to. */
  protocol: Protocol;
  isPlain: boolean;
}

// The Atom, RSS and JSON feeds of a tree share one rendering of each post.
const renderings = new WeakMap<Scope, Map<string, string>>();

/** Plain text that loses nothing to a reader that takes it for HTML, with no more escapes than that needs. */
export function inertAsHtml(text: string): string {
  return text.replace(/&(?=[#a-z])/gi, '&amp;').replace(/<(?=[a-z/!?])/gi, '&lt;');
}

function rendered(post: Post, { protocol, isPlain }: Carrier, isWhole: boolean, scope: Scope): string {
  const [whole, context] = scope.body(post, scope.linker({ protocol }), '');
  const document = (!isWhole && !post.isNote && openingOf(whole, 1)) || whole;
  const link = post.link && encodeUrl(post.link);
  if (isPlain) return withoutControls([link, protocol.renderBody(document, context)].filter(Boolean).join('\n\n'));
  const about = link ? `<p><a href="${escapeMarkup(link)}">${escapeMarkup(link)}</a></p>\n` : '';
  const html = about + withoutControls(renderDocument(document, context));
  return directionOf(post.language) === 'rtl' ? `<div lang="${post.language}" dir="rtl">\n${html}</div>\n` : html;
}

export function contentOf(post: Post, carrier: Carrier, scope: Scope): { summary?: string; content: string } {
  const { tree } = carrier.protocol;
  const wanted = scope.site.settings.feeds.content[tree] ?? 'full';
  const { summary } = post;
  if (wanted === 'titles') return { content: '' };
  if (wanted === 'summary' && summary) return { summary, content: '' };
  const ofJob = remembered(renderings, scope, () => new Map<string, string>());
  const key = `${tree} ${carrier.isPlain} ${post.id}`;
  return { summary, content: remembered(ofJob, key, () => rendered(post, carrier, wanted === 'full', scope)) };
}
