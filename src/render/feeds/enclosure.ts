import { statSync } from 'node:fs';
import type { Enclosure } from 'feed';
import { mediaTypeOf } from '../../base/text/media-types.ts';
import { isLocal, splitUrl } from '../../base/text/urls.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Post } from '../../site/model.ts';
import type { Scope } from '../jobs/scope.ts';

function firstSoundOf(post: Post, protocol: Protocol, scope: Scope): Enclosure | undefined {
  const [document, { resolve }] = scope.body(post, scope.linker({ protocol }), '');
  const [sound] = document.sounds;
  const url = sound && resolve(sound);
  if (!sound || !url) return undefined;
  const { path } = splitUrl(sound);
  const file = isLocal(sound) ? scope.target(path, post.source).file : undefined;
  if (file) scope.dependOn({ on: 'file', path: file });
  return { url, type: mediaTypeOf(path), length: file ? statSync(pathOnDisk(scope.site, file)).size : 0 };
}

/** A post's first sound, for podcast players. The length of one on another site is given as 0, which means unknown. */
export function enclosureOf(post: Post, protocol: Protocol, scope: Scope): Enclosure | undefined {
  const find = (own: Scope): string => JSON.stringify(firstSoundOf(post, protocol, own)) ?? '';
  const found = scope.textPart(`sound ${protocol.tree}`, post, find);
  return found ? (JSON.parse(found) as Enclosure) : undefined;
}
