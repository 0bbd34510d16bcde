// Makes smaller copies of pictures with sharp.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { withoutLocation } from '../base/files/location.ts';
import { measure } from '../base/files/picture-size.ts';
import { versionOf } from '../base/files/stamp.ts';
import { memoize } from '../base/memoize.ts';
import type { DerivedFile } from '../site/config/plugin-types.ts';
import { requirePeer } from '../site/plugins/peer.ts';

/** Raise it with any change to how a copy is made, since the cached copies outlast a release. */
const METHOD_VERSION = 1;
const QUALITY = 85;

// The part of sharp that is used, since the source must compile without it.
type Sharp = (input: string | Uint8Array, options?: object) => Picture;

interface Picture {
  rotate(): Picture;
  resize(options: { width: number; withoutEnlargement: true }): Picture;
  keepExif(): Picture;
  raw(): Picture;
  metadata(): Promise<{ format: string }>;
  toFormat(format: string, options: object): Picture;
  toBuffer(options: { resolveWithObject: true }): Promise<Pixels>;
}

interface Pixels {
  data: Uint8Array;
  info: { width: number; height: number; channels: number };
}

/** Decoding a photo takes longer than all else, so that is done once, to the `largest` width that the site uses. */
export function resizer(
  root: string,
  largest: number,
  keepLocation: boolean,
): (width: number) => Omit<DerivedFile, 'from'> {
  const decoded = new Map<string, Promise<Pixels>>();
  const sharp: Sharp = (input, options) => requirePeer<Sharp>(root, 'sharp', 'images.resize')(input, options);
  // sharp leaves out all metadata, so the picture is turned upright first.
  const upright = (path: string, width: number): Picture =>
    sharp(path).rotate().resize({ width, withoutEnlargement: true });

  async function scaled(path: string, width: number): Promise<Picture> {
    if (keepLocation) return upright(path, width).keepExif();
    if (width > largest) return upright(path, width);
    const pixels = memoize(decoded, `${versionOf(path)} ${path}`, () =>
      upright(path, largest).raw().toBuffer({ resolveWithObject: true }),
    );
    // A build works on one photo for each core, so older ones are done with.
    for (const key of [...decoded.keys()].slice(0, -2 * availableParallelism())) decoded.delete(key);
    const { data, info } = await pixels;
    const raw = { width: info.width, height: info.height, channels: info.channels };
    return sharp(data, { raw }).resize({ width, withoutEnlargement: true });
  }

  async function make(path: string, width: number): Promise<Uint8Array> {
    const original = measure(path);
    // To encode it again could only make it worse.
    if (original && (original.isAnimated || original.width <= width)) {
      const bytes = readFileSync(path);
      return (!keepLocation && withoutLocation(bytes)) || bytes;
    }
    const { format } = await sharp(path).metadata();
    const options = { jpeg: { quality: QUALITY }, webp: { quality: QUALITY, lossless: original?.isLossless === true } };
    const picture = (await scaled(path, width)).toFormat(format, options[format as keyof typeof options] ?? {});
    return (await picture.toBuffer({ resolveWithObject: true })).data;
  }

  return (width) => ({ key: `${METHOD_VERSION} ${largest} ${keepLocation}`, make: (path) => make(path, width) });
}
