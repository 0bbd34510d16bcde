import { domainToASCII } from 'node:url';
import { converted, type Schema, string } from './fields.ts';
import type { Tree } from './trees.ts';

/** A tree's address, with a final slash. */
function baseUrl(schemes: string[], example: string): Schema<string> {
  return converted(string, `Write it like '${example}'.`, (text) => {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (!url?.hostname || !schemes.includes(url.protocol))
      throw new Error(`"${text}" is not a ${schemes[0]}// address`);
    if (url.username || url.password || /[?#]/.test(text)) throw new Error('cannot hold a user, a query or a fragment');
    // URL leaves the hosts of schemes that it does not know as they were typed.
    url.hostname = domainToASCII(url.hostname);
    return url.href.replace(/\/*$/, '/');
  });
}

const GOPHER_EXAMPLE = 'gopher://example.org/1/~notes/';

const gopherUrl = converted(baseUrl(['gopher:'], GOPHER_EXAMPLE), `Write it like '${GOPHER_EXAMPLE}'.`, (url) => {
  const { pathname } = new URL(url);
  if (pathname === '/') return `${url}1/`;
  if (!pathname.startsWith('/1')) throw new Error('its path must start with /1, the item type of a menu');
  return url;
});

export const TREE_URLS: Record<Tree, Schema<string>> = {
  html: baseUrl(['https:', 'http:'], 'https://example.org/~notes/'),
  gemini: baseUrl(['gemini:'], 'gemini://example.org/~notes/'),
  gopher: gopherUrl,
};
