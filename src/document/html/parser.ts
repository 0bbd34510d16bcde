import type { Handler, Parser } from 'htmlparser2';
import { requireBundled } from '../../base/package.ts';

/** Many sites have no raw HTML, and never load this. */
export function htmlParser(handler: Partial<Handler>): Parser {
  return new (requireBundled<typeof import('htmlparser2')>('htmlparser2').Parser)(handler);
}

/** For a piece of text with no tags in it. */
export function decodeEntities(html: string): string {
  if (!html.includes('&')) return html;
  const parts: string[] = [];
  htmlParser({ ontext: (text) => parts.push(text) }).end(html);
  return parts.join('');
}
