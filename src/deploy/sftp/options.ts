// What the user's ssh configuration says about one host.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { codeOf } from '../../base/problems.ts';
import { StoreError } from '../store/store.ts';

/** Each option's values, by its name in lower case. */
export type SshOptions = Record<string, string[] | undefined>;

export interface SshAddress {
  host: string;
  user?: string;
  port?: number;
}

const configFile = (): string => join(homedir(), '.ssh/config');

/** To OpenSSH, `~` is the account's home folder. To us it is $HOME. Gives the former, if they differ. */
export function otherHome(): string | undefined {
  const { homedir: ofAccount } = userInfo();
  return join(ofAccount, '.') === join(homedir(), '.') ? undefined : ofAccount;
}

export function configArguments(): string[] {
  return otherHome() ? ['-F', existsSync(configFile()) ? configFile() : '/dev/null'] : [];
}

export function addressArguments({ user, port }: SshAddress): string[] {
  return [...(user ? ['-l', user] : []), ...(port ? ['-p', String(port)] : [])];
}

/** Asks OpenSSH, as its `sftp` would. Only where that is not installed do we read the file ourselves. */
export async function sshOptions(address: SshAddress): Promise<SshOptions> {
  const args = ['-G', ...configArguments(), ...addressArguments(address), '-s', '--', address.host, 'sftp'];
  try {
    const options: SshOptions = {};
    for (const [, name = '', value = ''] of (await promisify(execFile)('ssh', args)).stdout.matchAll(/^(\w+) (.*)/gm))
      options[name] = [...(options[name] ?? []), value];
    return options;
  } catch (error) {
    const { stderr = '' } = error as { stderr?: string };
    // Dropbear's `ssh` has no such flag.
    if (codeOf(error) === 'ENOENT' || /(?:unknown|illegal|invalid) option[ -]+G/i.test(stderr))
      return (await import('./config-file.ts')).readOptions(configFile(), address.host, address.user);
    throw new StoreError(
      'lasting',
      `ssh cannot read its settings: ${stderr.trim().split(/\r?\n/)[0]}`,
      `Mend that, and check it with: ssh -G ${address.host}`,
    );
  }
}
