import { createReadStream } from 'node:fs';
import { lstat, open, readdir, rename, rmdir, stat, unlink, writeFile } from 'node:fs/promises';
import { ABSENT, makeFolder } from '../../base/files/operations.ts';
import { codeOf, problemsOf } from '../../base/problems.ts';
import type { Disk } from './folder-store.ts';
import { StoreError } from './store.ts';

async function on<Result>(path: string, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const [problem] = problemsOf(error) ?? [];
    if (!problem) throw error;
    throw new StoreError(
      ABSENT.includes(codeOf(error) ?? '') ? 'absent' : 'lasting',
      `${path}: ${problem.message}`,
      problem.fix,
    );
  }
}

export const localDisk: Disk = {
  concurrency: 8,
  read: (path, take) =>
    on(path, async () => {
      for await (const chunk of createReadStream(path)) take(chunk as Buffer);
    }),
  write: (path, body, mode) =>
    on(path, async () => {
      const file = await open(path, 'wx');
      try {
        await writeFile(file, Buffer.isBuffer(body) ? body : createReadStream(body.source));
        await file.chmod(mode);
      } catch (error) {
        await unlink(path);
        throw error;
      } finally {
        await file.close();
      }
    }),
  replace: (from, to) => on(to, () => rename(from, to).then(() => true)),
  rename: (from, to) => on(to, () => rename(from, to)),
  unlink: (path) => on(path, () => unlink(path)),
  modeOf: (path) => on(path, async () => (await stat(path)).mode),
  makeFolder: (path) => on(path, async () => makeFolder(path)),
  removeFolder: (path) => on(path, () => rmdir(path)),
  async listFolder(path) {
    const names = await on(path, () => readdir(path));
    const items = await Promise.allSettled(names.map(async (name) => ({ ...(await lstat(`${path}/${name}`)), name })));
    return items.flatMap((item) => (item.status === 'fulfilled' ? [item.value] : []));
  },
  close: async () => undefined,
};
