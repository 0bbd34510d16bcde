import type { Image } from 'mdast';
import { escapeMarkup } from '../../base/text/clean.ts';
import { mediaKindOf } from '../../base/text/media-types.ts';
import type { Photo } from '../../document/albums.ts';
import { SIZES } from '../../document/mdast/nodes.ts';
import type { BodyContext } from '../common/protocol.ts';

export const attribute = (name: string, value: string | null | undefined): string =>
  value ? ` ${name}="${escapeMarkup(value)}"` : '';

function imageAttributes(
  { width, height, isLazy, variants = [] }: NonNullable<Image['data']>,
  context: BodyContext,
  sizes = SIZES,
): string {
  const size = (width ? ` width="${width}"` : '') + (height ? ` height="${height}"` : '');
  // Feed readers ignore srcset, which would only bring every variant into each tree.
  const offered =
    context.embeddedAs === '' || variants.length < 2
      ? []
      : variants.map((one) => `${context.resolve(one.url)} ${one.width}w`);
  const srcset = offered.length > 0 ? `${attribute('srcset', offered.join(', '))} sizes="${sizes}"` : '';
  return size + srcset + (isLazy ? ' loading="lazy"' : '');
}

/** A picture or, by its extension, a player. */
export function media({ url, title, alt, data }: Image, context: BodyContext): string {
  const src = url.startsWith('data:image/') ? url : context.resolve(url);
  const text = escapeMarkup(alt ?? '');
  if (src === undefined) return text;
  const kind = mediaKindOf(url);
  if (kind === 'video' || kind === 'sound') {
    const tag = kind === 'video' ? 'video' : 'audio';
    // Feed readers that drop the player keep the link inside it.
    const link = `<a href="${escapeMarkup(src)}">${text || escapeMarkup(context.words[kind])}</a>`;
    return `<${tag} src="${escapeMarkup(src)}" controls preload="metadata"${attribute('aria-label', alt)}${attribute('title', title)}>${link}</${tag}>`;
  }
  return `<img src="${escapeMarkup(src)}" alt="${text}"${attribute('title', title)}${data ? imageAttributes(data, context) : ''} />`;
}

// For a picture that cannot be measured.
const USUAL_SHAPE = { width: 3, height: 2 };

function thumbnail({ picture, link }: Photo, index: number, context: BodyContext): string {
  const { url, alt, title, data = {} } = picture;
  const [src, href] = [context.resolve(data.variants?.[0]?.url ?? url), context.resolve(link?.url ?? url)];
  if (src === undefined || href === undefined) return `<figure>${media(picture, context)}</figure>\n`;
  const { width = USUAL_SHAPE.width, height = USUAL_SHAPE.height } = data;
  const ratio = Number((width / height).toFixed(2));
  const name = alt ? '' : attribute('aria-label', `${context.words.image} ${index + 1}`);
  const sizes = imageAttributes(data, context, `${Math.ceil(ratio * 10)}rem`);
  const image = `<img src="${escapeMarkup(src)}" alt="${escapeMarkup(alt ?? '')}"${sizes} />`;
  const caption = title ? `<figcaption>${escapeMarkup(title)}</figcaption>` : '';
  return `<figure style="--ratio: ${ratio}"><a href="${escapeMarkup(href)}"${name}>${image}</a>${caption}</figure>\n`;
}

/** Thumbnails that lead to their large copies. The stylesheet fills each row by the pictures' shapes. */
export function album(photos: Photo[], context: BodyContext): string {
  return `<div class="album">\n${photos.map((photo, index) => thumbnail(photo, index, context)).join('')}</div>\n`;
}
