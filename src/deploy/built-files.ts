import { readCached, writeCached } from '../base/files/cache.ts';
import { statSource } from '../base/files/stamp.ts';
import { digest } from '../base/text/digest.ts';
import type { Output } from '../render/jobs/job.ts';
import type { Tree } from '../site/config/trees.ts';
import { type Hashes, type LocalFile, localFile } from './local-files.ts';

/** Hashes the built files of one tree, skipping those that have not changed since the last deploy. */
export async function builtFiles(root: string, output: string, outputs: Output[], tree: Tree): Promise<LocalFile[]> {
  const cache = [root, `hashes-${digest(`${output}/${tree}`)}.json`, 'stamp to size, sha256 and md5'] as const;
  const known = JSON.parse(readCached(...cache)?.toString() ?? '{}') as Record<string, Hashes>;
  const kept: Record<string, Hashes> = {};
  const files: LocalFile[] = [];
  let hasNews = false;
  for (const built of outputs.filter((one) => one.tree === tree)) {
    const copyOf = `${output}/${tree}/${built.path}`;
    const stamp = statSource(copyOf).stamp ?? '';
    const file = await localFile(built, { copyOf }, known[stamp]);
    files.push(file);
    hasNews ||= !known[stamp];
    if (stamp) kept[stamp] = { size: file.size, sha256: file.sha256, md5: file.md5 };
  }
  if (hasNews) writeCached(...cache, JSON.stringify(kept));
  return files;
}
