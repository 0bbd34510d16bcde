import { gopherItem } from '../protocols/gopher/items.ts';
import { decodePath, schemeOf } from '../text/urls.ts';

/** Why a client could not ask for this address. `isOwn` adds what common servers would refuse. */
export function limitPassedBy(url: string, isOwn: boolean): string | undefined {
  const scheme = schemeOf(url);
  if (scheme === 'gemini') {
    if (Buffer.byteLength(url) > 1024) return "is longer than Gemini's 1,024 bytes";
    return isOwn && decodePath(url).includes('..') ? 'holds "..", which Gemini servers refuse' : undefined;
  }
  if (scheme === 'gopher') {
    const selector = gopherItem(url)?.selector ?? '';
    if (Buffer.byteLength(selector) > 255) return "has a selector longer than Gopher's 255 bytes";
    const refused = isOwn ? /\.\.|\/\.|[?;]|%[\da-f]{2}|#[0-7]{3}/i.exec(selector) : undefined;
    return refused ? `holds "${refused[0]}", which Gopher servers refuse or misread` : undefined;
  }
  return isOwn && url.length >= 2048 ? "is longer than a sitemap's 2,047 characters" : undefined;
}
