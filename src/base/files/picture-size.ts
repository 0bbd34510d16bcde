// The size of a picture, and the names of its resized copies.
import { readFileSync } from 'node:fs';
import { requirePackage } from '../package.ts';
import { exifOrientation } from './exif.ts';
import { readStart } from './read-text.ts';

const HEADER_BYTES = 512 * 1024;
// GIFs may move, and SVGs have no size of their own.
export const RESIZABLE: RegExp = /\.(?:jpe?g|png|webp|avif)$/i;
/** As in `hill.w480.jpg`. */
export const VARIANT: RegExp = /^(.*)\.w(\d{1,5})(\.(?:jpe?g|png|webp|avif))$/i;

interface Measures {
  width: number;
  height: number;
  isAnimated: boolean;
  isLossless: boolean;
}

/** PNG and WebP keep their Exif data in a chunk, which may come after the pixels. */
function orientationIn(path: string, start: Buffer): number {
  const hasChunks = /^.PNG|^RIFF.{4}WEBPVP8X/s.test(start.toString('latin1', 0, 16));
  return (hasChunks && exifOrientation(start.length < HEADER_BYTES ? start : readFileSync(path))) || 1;
}

export function measure(path: string): Measures | undefined {
  const { imageMeta } = requirePackage<typeof import('image-meta')>('image-meta');
  const start = readStart(path, HEADER_BYTES);
  const marks = start.toString('latin1').split(/IDAT|VP8 /, 1)[0] ?? '';
  const kinds = {
    isAnimated: /^.PNG.*acTL|^RIFF.{4}WEBP.*ANIM|^.{4}ftypavis/s.test(marks),
    isLossless: /^RIFF.{4}WEBP.*VP8L/s.test(marks),
  };
  try {
    const { width, height, orientation = orientationIn(path, start) } = imageMeta(start);
    if (!width || !height) return undefined;
    // Orientations from 5 up lie on their side.
    return orientation < 5 ? { width, height, ...kinds } : { width: height, height: width, ...kinds };
  } catch {
    // A file that cannot be measured is still linked.
    return undefined;
  }
}

export const variant = (url: string, width: number): string => url.replace(RESIZABLE, `.w${width}$&`);

/** The name that a resized copy was made from. Any other name stays as it is. */
export const originalOf = (url: string): string => url.replace(VARIANT, '$1$3');
