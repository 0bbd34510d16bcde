import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { expandHome } from '../../base/files/paths.ts';
import type { Destination, Target } from '../../site/config/deploy-schema.ts';
import { StoreError } from '../store/store.ts';

/** Asks the user for a secret. It is absent where nobody can answer. */
export type AskSecret = (question: string) => Promise<string>;

/** Whom to log in as, and with what. Targets with equal accounts share one login. */
export interface Account {
  /** As the user wrote it, which may be a name from ~/.ssh/config. */
  host: string;
  user: string | undefined;
  port: number | undefined;
  identityFile: string | undefined;
  knownHosts: string | undefined;
  password: string | undefined;
  passphrase: string | undefined;
}

// ssh could take such a name for an option, or hand it to the shell of a ProxyCommand.
const UNSAFE_NAME = /^-|[\0-\x20"'`$;&<>|(){}]/;

export function accountOf(
  name: string,
  to: Extract<Destination, { kind: 'sftp' }>,
  target: Target,
  root: string,
): Account {
  const { host, user, port } = to;
  if (UNSAFE_NAME.test(host) || UNSAFE_NAME.test(user?.replaceAll(' ', '_') ?? ''))
    throw new StoreError('permanent', 'its host or user is not a name that ssh can be given', 'Correct its `to`.');
  const secret = (kind: string): string | undefined =>
    (process.env[`TRIPTYCH_SSH_${kind}_${name.toUpperCase().replace(/\W/g, '_')}`] ??
      process.env[`TRIPTYCH_SSH_${kind}`]) ||
    undefined;
  // These are in ssh's own form, in which `%h` and `${NAME}` stand for other things.
  const [identityFile, knownHosts] = [target.identityFile, target.knownHosts].map(
    (path) => path && (/^(?:%d|\$\{)/.test(path) ? path : resolve(root.replaceAll('%', '%%'), expandHome(path))),
  );
  if (identityFile && !/[%$]/.test(identityFile) && !existsSync(identityFile))
    throw new StoreError('permanent', `there is no key file ${target.identityFile}`, 'Correct identityFile.');
  return { host, user, port, identityFile, knownHosts, password: secret('PASSWORD'), passphrase: secret('PASSPHRASE') };
}
