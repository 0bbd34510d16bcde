import { resolve } from 'node:path';
import { expandHome, isWithin, realLocation } from '../base/files/paths.ts';
import { type Sources, sourceGuard } from '../build/output/guard.ts';
import type { Target } from '../site/config/deploy-schema.ts';
import { TREES } from '../site/config/trees.ts';
import { accountOf } from './sftp/account.ts';
import type { Logins } from './sftp/logins.ts';
import { FolderStore } from './store/folder-store.ts';
import { type Store, StoreError } from './store/store.ts';

export interface StoreContext {
  sources: Sources;
  /** The output folder. */
  output: string;
  logins: Logins;
}

/** Each kind of store loads its libraries only here. */
export async function openStore(
  name: string,
  target: Target,
  { sources, output, logins }: StoreContext,
): Promise<Store> {
  const [{ to }, { root }] = [target, sources];
  if (to.kind === 's3') return (await import('./s3/store.ts')).openS3(to, target);
  if (to.kind === 'sftp')
    return new FolderStore(logins.diskFor(accountOf(name, to, target, root), target.timeout * 1000), to.path);
  const path = resolve(root, expandHome(to.path));
  sourceGuard(sources)(path);
  const into = realLocation(path);
  if (
    TREES.map((tree) => realLocation(`${output}/${tree}`)).some(
      (built) => isWithin(built, into) || isWithin(into, built),
    )
  ) {
    throw new StoreError('permanent', `${to.path} overlaps the built trees`, 'Deploy to another folder.');
  }
  return new FolderStore((await import('./store/local-disk.ts')).localDisk, path);
}
