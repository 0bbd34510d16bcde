import { requirePackage } from '../package.ts';
import { extensionOf, splitUrl } from './urls.ts';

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

export type MediaKind = 'image' | 'video' | 'sound';

/** The kinds of picture that every browser shows. */
export const WEB_PICTURES = ['png', 'jpg', 'jpeg', 'gif', 'webp', 'avif', 'svg'];
export const isWebPicture = (path: string): boolean => WEB_PICTURES.includes(extensionOf(path));

const EXTENSIONS: Record<MediaKind, string[]> = {
  image: [...WEB_PICTURES, 'bmp', 'tif', 'tiff', 'ico'],
  video: 'mp4 m4v webm ogv mkv mov avi'.split(' '),
  sound: 'mp3 ogg oga opus flac wav m4a aac'.split(' '),
};

const KINDS = new Map(Object.entries(EXTENSIONS).flatMap(([kind, all]) => all.map((one) => [one, kind as MediaKind])));

/** What a path or an address seems to hold, by its extension. */
export function mediaKindOf(url: string): MediaKind | undefined {
  return KINDS.get(extensionOf(splitUrl(url).path));
}
