// The files of a build, with the hashes that a deploy compares.
import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { readCached, writeCached } from '../base/files/cache.ts';
import { type Content, isCopy } from '../base/files/operations.ts';
import { statSource } from '../base/files/stamp.ts';
import { digest } from '../base/text/digest.ts';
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

/** Hashes the built files of one tree, skipping those that have not changed since the last deploy. */
export async function builtFiles(root: string, output: string, outputs: Output[], tree: Tree): Promise<LocalFile[]> {
  const cache = [root, `hashes-${digest(`${output}/${tree}`)}.json`, 'stamp to size, sha256 and md5'] as const;
  const known = JSON.parse(readCached(...cache)?.toString() ?? '{}') as Record<string, Hashes>;
  const kept: Record<string, Hashes> = {};
  const files: LocalFile[] = [];
  let isDirty = false;
  for (const built of outputs.filter((one) => one.tree === tree)) {
    const copyOf = `${output}/${tree}/${built.path}`;
    const stamp = statSource(copyOf).stamp ?? '';
    const file = await localFile(built, { copyOf }, known[stamp]);
    files.push(file);
    isDirty ||= !known[stamp];
    if (stamp) kept[stamp] = { size: file.size, sha256: file.sha256, md5: file.md5 };
  }
  if (isDirty) writeCached(...cache, JSON.stringify(kept));
  return files;
}
