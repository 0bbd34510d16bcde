// Finds the pictures of a text, and groups those that follow one another into albums.
import type { Image, Link, Paragraph, PhrasingContent, RootContent } from 'mdast';
import { mediaKindOf } from '../base/text/media-types.ts';
import { visit } from './mdast/nodes.ts';

/** A picture in an album. Its link, if it has one, leads to a larger copy. */
export interface Photo {
  picture: Image;
  link?: Link;
}

// A narrower picture is an icon.
const LEAST_WIDTH = 65;

/** Markdown has one node for pictures, videos and sounds. */
const isPicture = (node: RootContent): node is Image =>
  node.type === 'image' && (mediaKindOf(node.url) ?? 'image') === 'image';

export function picturesIn(blocks: RootContent[]): Image[] {
  const pictures: Image[] = [];
  for (const block of blocks)
    visit(block, (node) => void (node.type === 'image' && isPicture(node) && pictures.push(node)));
  return pictures;
}

/** A badge, which links to a page, is no photo. Neither is a drawing, or a picture whose writer chose its size. */
function photoOf(node: PhrasingContent): Photo | undefined {
  const link =
    node.type === 'link' && node.children.length === 1 && mediaKindOf(node.url) === 'image' ? node : undefined;
  const picture = link?.children[0] ?? node;
  if (!isPicture(picture) || mediaKindOf(picture.url) !== 'image' || /\.svg\b/i.test(picture.url)) return undefined;
  return picture.data?.isSized || (picture.data?.width ?? Infinity) < LEAST_WIDTH ? undefined : { picture, link };
}

function opensWithPicture(block: RootContent): block is Paragraph {
  const first = block.type === 'paragraph' ? block.children[0] : undefined;
  return (first?.type === 'link' ? first.children[0] : first)?.type === 'image';
}

/** The photos of a paragraph that holds nothing else. */
function photosIn(block: RootContent): Photo[] {
  if (!opensWithPicture(block)) return [];
  const shown = block.children.filter((node) => node.type !== 'break' && (node.type !== 'text' || node.value.trim()));
  const photos = shown.flatMap((node) => photoOf(node) ?? []);
  return photos.length === shown.length ? photos : [];
}

/** The same blocks, with an album in place of each run of two photos or more. */
export function withAlbums(blocks: RootContent[]): (RootContent | Photo[])[] {
  if (!blocks.some(opensWithPicture)) return blocks;
  const photos = blocks.map(photosIn);
  const parts: (RootContent | Photo[])[] = [];
  for (const [at, block] of blocks.entries()) {
    const [own = [], last] = [photos[at], parts.at(-1)];
    if (own.length > 0 && Array.isArray(last)) for (const photo of own) last.push(photo);
    else parts.push(own.length > 1 || (own.length > 0 && photos[at + 1]?.[0]) ? own : block);
  }
  return parts;
}
