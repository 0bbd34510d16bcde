import { resolve } from 'node:path';
import type { Target } from '../../config/deploy-schema.ts';
import { TREES } from '../../config/trees.ts';
import { expandHome } from '../../files/home.ts';
import { isWithin, realLocation, type Sources, sourceGuard } from '../../output/guard.ts';
import { type AskSecret, Secrets } from '../ssh/secrets.ts';
import { type Store, StoreError } from '../store.ts';
import { FolderStore } from './folder-store.ts';

export interface Surroundings {
  sources: Sources;
  /** The output folder. */
  output: string;
  askSecret?: AskSecret;
}

/** Each kind of store loads its libraries only here. */
export async function openStore(
  name: string,
  target: Target,
  { sources, output, askSecret }: Surroundings,
): Promise<Store> {
  const [{ to }, { root }] = [target, sources];
  if (to.kind === 's3') return (await import('./s3-store.ts')).openS3(to, target);
  if (to.kind === 'sftp') {
    const [{ SftpDisk }, { connect }, { Login }, { sshSettings }] = await Promise.all([
      import('./sftp-disk.ts'),
      import('../ssh/connection.ts'),
      import('../ssh/login.ts'),
      import('../ssh/settings.ts'),
    ]);
    const settings = await sshSettings(to, target, root);
    const login = new Login(settings, new Secrets(name, askSecret));
    return new FolderStore(new SftpDisk(() => connect(settings, login)), to.path);
  }
  const path = resolve(root, expandHome(to.path));
  sourceGuard(sources)(path);
  const into = realLocation(path);
  if (
    TREES.map((tree) => realLocation(`${output}/${tree}`)).some(
      (built) => isWithin(built, into) || isWithin(into, built),
    )
  ) {
    throw new StoreError('lasting', `${to.path} overlaps the built trees`, 'Deploy to another folder.');
  }
  return new FolderStore((await import('./local-disk.ts')).localDisk, path);
}
