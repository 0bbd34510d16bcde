import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { freePort, HOST } from './clients.ts';
import { program, startProgram } from './programs.ts';
import { temporaryFolder, writeFiles } from './site.ts';
import { onFolder } from './stores.ts';

/** OpenSSH with its own keys and settings, for an account that has SFTP and no shell. */
export async function startOpenSsh({ passphrase = '' } = {}) {
  const sshd = program('sshd', 'openssh-server');
  const [home, port] = [temporaryFolder(), await freePort()];
  const keygen = (name, secret) =>
    execFileSync(program('ssh-keygen', 'openssh-client'), [
      '-q',
      '-t',
      'ed25519',
      '-N',
      secret,
      '-f',
      join(home, name),
    ]);
  keygen('host', '');
  keygen('user', passphrase);
  writeFiles(home, {
    known_hosts: `[${HOST}]:${port} ${readFileSync(join(home, 'host.pub'), 'utf8')}`,
    sshd_config: `ListenAddress ${HOST}:${port}
HostKey ${home}/host
AuthorizedKeysFile ${home}/user.pub
PidFile none
StrictModes no
PasswordAuthentication no
KbdInteractiveAuthentication no
Subsystem sftp internal-sftp
ForceCommand internal-sftp -u 077
`,
  });
  if (process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true });
  await startProgram(sshd, ['-D', '-f', join(home, 'sshd_config')], port);
  vi.stubEnv('HOME', home);
  const folder = join(temporaryFolder(), 'blog');
  const target = {
    to: `sftp://${userInfo().username}@${HOST}:${port}${folder}`,
    identityFile: join(home, 'user'),
    knownHosts: join(home, 'known_hosts'),
  };
  return onFolder({ home, folder, target });
}
