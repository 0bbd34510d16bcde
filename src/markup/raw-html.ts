import { escapeMarkup } from '../text/clean.ts';
import { decodeAttribute } from '../text/entities.ts';

// Comments and the text of scripts are matched too, so that they are passed over.
const TAG = /<!--.*?(?:-->|$)|<(script|style|textarea)\b([^<>]*>).*?(?:<\/\1|$)|<[a-z](?:"[^"]*"|'[^']*'|[^"'<>])*>/gis;
const ATTRIBUTE = /([^\s"'<>=]+)(?:(\s*=\s*)("[^"]*"|'[^']*'|[^\s"'>]+))?/g;
const URL_ATTRIBUTES = /^(?:href|src|srcset|poster|data)$/i;
const MAYBE_URL = /(?:href|src|srcset|poster|data)\s*=/i;

/** Replaces the addresses in a piece of HTML, and changes no other byte. */
export function rewriteUrls(html: string, rewrite: (url: string) => string): string {
  const rewriteAttribute = (whole: string, name: string, equals?: string, written?: string): string => {
    if (written === undefined || !URL_ATTRIBUTES.test(name)) return whole;
    const value = decodeAttribute(/^["']/.test(written) ? written.slice(1, -1) : written);
    const rewritten =
      name.toLowerCase() === 'srcset'
        ? value.replace(/(^\s*|,\s*)([^\s,](?:\S*[^\s,])?)/g, (_, gap: string, url: string) => gap + rewrite(url))
        : rewrite(value);
    return rewritten === value ? whole : `${name}${equals}"${escapeMarkup(rewritten)}"`;
  };
  if (!MAYBE_URL.test(html)) return html;
  return html.replace(TAG, (tag, rawTextElement?: string, attributes = '') => {
    if (tag.startsWith('<!--') || !MAYBE_URL.test(tag)) return tag;
    const end = rawTextElement ? 1 + rawTextElement.length + String(attributes).length : tag.length;
    return tag.slice(0, end).replace(ATTRIBUTE, rewriteAttribute) + tag.slice(end);
  });
}
