// The files of a build, with the hashes that a deploy compares.
import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import type { Tree } from '../config/trees.ts';
import { isCopy } from '../files/operations.ts';
import type { Content, Output, Role } from '../render/job.ts';

/** Smaller files are read whole, which is much quicker than a stream. */
export const STREAM_FROM_BYTES = 256 * 1024;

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
  if (!isCopy(content)) chunks = [Buffer.from(content)];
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
