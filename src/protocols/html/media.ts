import type { Image } from 'mdast';
import { escapeMarkup } from '../../base/text/clean.ts';
import { mediaKindOf } from '../../base/text/media-kinds.ts';
import { SIZES } from '../../document/mdast/nodes.ts';
import type { BodyContext } from '../common/body.ts';

export const attribute = (name: string, value: string | null | undefined): string =>
  value ? ` ${name}="${escapeMarkup(value)}"` : '';

function imageAttributes(
  { width, height, isLazy, variants = [] }: NonNullable<Image['data']>,
  context: BodyContext,
): string {
  const size = (width ? ` width="${width}"` : '') + (height ? ` height="${height}"` : '');
  // Feed readers ignore srcset, which would only bring every variant into each tree.
  const offered =
    context.embeddedAs === '' || variants.length < 2
      ? []
      : variants.map((one) => `${context.resolve(one.url)} ${one.width}w`);
  const srcset = offered.length > 0 ? `${attribute('srcset', offered.join(', '))} sizes="${SIZES}"` : '';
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
