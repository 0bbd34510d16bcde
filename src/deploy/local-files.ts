// The files of a build, with the hashes that a deploy compares.

import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import type { Content } from '../base/files/operations.ts';
import { bytesOf, isCopy } from '../base/files/operations.ts';
import type { Output, Role } from '../render/jobs/job.ts';
import type { Tree } from '../site/config/trees.ts';
import { STREAM_FROM_BYTES } from './store/store.ts';

export interface Hashes {
  size: number;
  sha256: string;
  md5: string;
}

export interface LocalFile extends Hashes {
  tree: Tree;
  path: string;
  role: Role;
  immutable?: boolean;
}

async function hashesOf(content: Content): Promise<Hashes> {
  const [sha256, md5] = [createHash('sha256'), createHash('md5')];
  let chunks: Iterable<Buffer> | AsyncIterable<Buffer>;
  if (!isCopy(content)) chunks = [bytesOf(content)];
  else if (statSync(content.copyOf).size < STREAM_FROM_BYTES) chunks = [readFileSync(content.copyOf)];
  else chunks = createReadStream(content.copyOf, { highWaterMark: 1 << 20 });
  let size = 0;
  for await (const chunk of chunks) {
    sha256.update(chunk);
    md5.update(chunk);
    size += chunk.length;
  }
  return { size, sha256: sha256.digest('hex'), md5: md5.digest('hex') };
}

export async function localFile(
  { tree, path, role, immutable }: Output,
  content: Content,
  known?: Hashes,
): Promise<LocalFile> {
  return { ...(known ?? (await hashesOf(content))), tree, path, role, immutable };
}
