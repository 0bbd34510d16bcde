import { requirePackage } from '../package.ts';
import { extensionOf } from './urls.ts';

const BY_NAME: [RegExp, string][] = [
  [/(?:^|[/.])atom\.xml$/, 'application/atom+xml'],
  [/(?:^|[/.])rss(?:-gopher)?\.xml$/, 'application/rss+xml'],
  [/(?:^|[/.])feed\.json$/, 'application/feed+json'],
  [/\.(?:gmi|gemini)$/i, 'text/gemini'],
  [/(?:^|\/)gophermap$|\.gph$/, 'text/plain'],
];

/** The Content-Type of a published file, with the charset if it is text. */
export function mediaTypeOf(path: string): string {
  const { default: mime } = requirePackage<typeof import('mime')>('mime');
  const type =
    BY_NAME.find(([name]) => name.test(path))?.[1] ?? mime.getType(extensionOf(path)) ?? 'application/octet-stream';
  return /^text\/|[/+](?:xml|json)$/.test(type) ? `${type}; charset=utf-8` : type;
}
