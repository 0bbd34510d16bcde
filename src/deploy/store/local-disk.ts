import { createReadStream } from 'node:fs';
import { chmod, lstat, mkdir, open, readdir, rename, rmdir, stat, unlink, writeFile } from 'node:fs/promises';
import { ABSENT, SET_GROUP_ID } from '../../base/files/operations.ts';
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
      ABSENT.includes(codeOf(error) ?? '') ? 'absent' : 'permanent',
      `${path}: ${problem.message}`,
      problem.fix,
    );
  }
}

/** Some disks have no modes. */
const ifAllowed = (change: Promise<void>): Promise<void> =>
  change.catch((error: unknown) =>
    ['EPERM', 'ENOTSUP'].includes(codeOf(error) ?? '') ? undefined : Promise.reject(error),
  );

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
        await ifAllowed(file.chmod(mode));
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
  rewrite: (path, bytes) => on(path, () => writeFile(path, bytes, { flag: 'r+' })),
  stat: (path) => on(path, () => stat(path)),
  makeFolder: (path, mode) =>
    on(path, async () => {
      await mkdir(path);
      await ifAllowed(chmod(path, mode | ((await stat(path)).mode & SET_GROUP_ID)));
    }),
  removeFolder: (path) => on(path, () => rmdir(path)),
  async listFolder(path) {
    const names = await on(path, () => readdir(path));
    const items = await Promise.allSettled(names.map(async (name) => ({ ...(await lstat(`${path}/${name}`)), name })));
    return items.flatMap((item) => (item.status === 'fulfilled' ? [item.value] : []));
  },
};
