// What other sites show of a page when someone shares it.

import { oneLine } from '../../base/text/clean.ts';
import { shortened } from '../../base/text/shorten.ts';
import { isLocal } from '../../base/text/urls.ts';
import { textOf } from '../../document/mdast/nodes.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import type { Entry } from '../../site/model.ts';
import type { Scope } from '../jobs/scope.ts';
import type { TemplateContext } from './context.ts';

const DESCRIPTION_LENGTH = 160;
// The width that Mastodon, Bluesky and the like ask for.
const CARD_WIDTH = 1200;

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
