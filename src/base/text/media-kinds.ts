import { extensionOf, splitUrl } from './urls.ts';

export type MediaKind = 'image' | 'video' | 'sound';

const EXTENSIONS: Record<MediaKind, string[]> = {
  image: 'png jpg jpeg gif webp avif svg bmp tif tiff ico'.split(' '),
  video: 'mp4 m4v webm ogv mkv mov avi'.split(' '),
  sound: 'mp3 ogg oga opus flac wav m4a aac'.split(' '),
};

/** What a path or an address seems to hold, by its extension. */
export function mediaKindOf(url: string): MediaKind | undefined {
  const extension = extensionOf(splitUrl(url).path);
  return (Object.keys(EXTENSIONS) as MediaKind[]).find((kind) => EXTENSIONS[kind].includes(extension));
}
