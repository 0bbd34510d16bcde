import { readCached, writeCached } from '../base/files/cache.ts';
import { statSource } from '../base/files/stamp.ts';
import type { Output } from '../render/jobs/job.ts';
import type { Tree } from '../site/config/trees.ts';
import { type Hashes, type LocalFile, localFile } from './local-files.ts';

const CACHE = ['hashes.json', 'stamp to size, sha256 and md5'] as const;

/** Hashes the built files of some trees, skipping those that have not changed since the last deploy. */
export async function builtFiles(
  root: string,
  output: string,
  outputs: Output[],
  trees: Set<Tree>,
): Promise<LocalFile[]> {
  const known = JSON.parse(readCached(root, ...CACHE)?.toString() ?? '{}') as Record<string, Hashes>;
  const kept: Record<string, Hashes> = {};
  const files: LocalFile[] = [];
  let hasNews = false;
  for (const built of outputs) {
    const copyOf = `${output}/${built.tree}/${built.path}`;
    const stamp = statSource(copyOf).stamp ?? '';
    let hashes = known[stamp];
    if (trees.has(built.tree)) {
      const file = await localFile(built, { copyOf }, hashes);
      files.push(file);
      hasNews ||= !hashes;
      hashes = { size: file.size, sha256: file.sha256, md5: file.md5 };
    }
    if (stamp && hashes) kept[stamp] = hashes;
  }
  if (hasNews) writeCached(root, ...CACHE, JSON.stringify(kept));
  return files;
}
