// The pictures that stand for a post or a site: in lists, in the header, and on other sites when a page is shared.

import { measure, originalOf, RESIZABLE, variant } from '../../base/files/picture-size.ts';
import { oneLine, shortened } from '../../base/text/clean.ts';
import { isLocal } from '../../base/text/urls.ts';
import { picturesIn } from '../../document/albums.ts';
import { textOf } from '../../document/mdast/nodes.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Entry } from '../../site/model.ts';
import type { Scope } from '../jobs/scope.ts';
import type { Linker } from '../links/linker.ts';
import type { PictureView, TemplateContext } from './context.ts';

const DESCRIPTION_LENGTH = 160;
// The width that Mastodon, Bluesky and the like ask for.
const CARD_WIDTH = 1200;
// Enough for a picture in a list.
const LISTED_WIDTH = 640;

function openingWords(entry: Entry, { tree }: Protocol, scope: Scope): string | undefined {
  const first = scope
    .document(entry, tree)
    .plain.blocks.find((node) => node.type === 'paragraph' && node.children.some(({ type }) => type === 'text'));
  return first && shortened(oneLine(textOf(first)), DESCRIPTION_LENGTH);
}

/** Front matter's `image` was written for another generator's layout, so it counts only if its file is found. */
function ownImage(entry: Entry, scope: Scope): string | undefined {
  const { image, extra, isDiscovered, source } = entry;
  if (image || !isDiscovered || typeof extra?.image !== 'string') return image;
  return !isLocal(extra.image) || scope.target(extra.image, source).file ? extra.image : undefined;
}

/** A picture as a link in `entry` names it, or else one in the configuration. With `resize`, it is a small copy. */
export function pictureAt(url: string, scope: Scope, linker: Linker, entry?: Entry): PictureView | undefined {
  const { resize, widths, smallWidth } = scope.site.settings.images;
  const resolve = scope.resolver(linker, entry && { entry, loaded: scope.text(entry) });
  const file = isLocal(url) ? scope.target(url, entry?.source).file : undefined;
  if (file) scope.dependOn({ on: 'file', path: file });
  const size = file ? measure(pathOnDisk(scope.site, file)) : undefined;
  const isResized = size && resize && !size.isAnimated && RESIZABLE.test(url);
  const forWeb = Math.min(...widths.filter((one) => one >= LISTED_WIDTH), Math.max(...widths));
  const width = isResized ? Math.min(size.width, linker.protocol.isHtml ? forWeb : smallWidth) : size?.width;
  const address = resolve(isResized && width ? variant(url, width) : url);
  const height = size && width && Math.round((size.height * width) / size.width);
  return address ? { url: address, width, height } : undefined;
}

/** An entry's `image`, or else its first picture. */
export function pictureOf(entry: Entry, scope: Scope, linker: Linker): PictureView | undefined {
  const own = ownImage(entry, scope);
  if (own) return pictureAt(own, scope, linker, entry);
  const { plain, plainUrls } = scope.document(entry, linker.protocol.tree);
  const url = picturesIn(plain.blocks)[0]?.url;
  return url ? pictureAt(plainUrls?.[url] ? originalOf(url) : url, scope, linker, entry) : undefined;
}

export function cardOf(entry: Entry | undefined, protocol: Protocol, scope: Scope): TemplateContext['card'] {
  const { image: usual, images, description } = scope.site.settings;
  const own = entry && ownImage(entry, scope);
  const image = own ?? usual;
  const isFound = image !== undefined && isLocal(image) && scope.target(image, own && entry?.source).file !== undefined;
  const sized = images.resize && isFound ? image.replace(/\.(?:jpe?g|png|webp)$/i, `.w${CARD_WIDTH}$&`) : image;
  const text = own && entry ? { entry, loaded: scope.text(entry) } : undefined;
  return {
    description: (entry && (entry.summary ?? openingWords(entry, protocol, scope))) || description,
    image: sized && scope.resolver(scope.linker({ protocol }), text)(sized),
  };
}
