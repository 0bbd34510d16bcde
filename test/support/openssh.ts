import { execFileSync, spawn } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { freePort, HOST } from './clients.ts';
import { program, startProgram } from './programs.ts';
import { run, temporaryFolder, writeFiles } from './site.ts';
import { onFolder } from './stores.ts';

export const PASSWORD = 'open sesame';

export const keygen = (...args) => execFileSync(program('ssh-keygen', 'openssh-client'), ['-q', ...args]);

export function newKey(path, passphrase = '', type = 'ed25519') {
  keygen('-t', type, '-N', passphrase, '-f', path);
  return path;
}

export const publicKey = (path) => readFileSync(`${path}.pub`, 'utf8');

/** Accounts that only the server knows of. Each is really the user who runs the tests. */
function accounts(folder, names) {
  const hash = execFileSync(program('openssl'), ['passwd', '-6', PASSWORD], { encoding: 'utf8' }).trim();
  const ids = `${process.getuid()}:${process.getgid()}`;
  for (const name of names) mkdirSync(join(folder, name));
  writeFiles(folder, {
    passwd: `${names.map((name) => `${name}:x:${ids}::${folder}/${name}:/bin/sh\n`).join('')}sshd:x:65534:65534::/:/bin/false\n`,
    shadow: names.map((name) => `${name}:${hash}:19000:0:99999:7:::\n`).join(''),
    group: `users:x:${process.getgid()}:\n`,
  });
  const files = ['passwd', 'shadow', 'group'].map((name) => [`NSS_WRAPPER_${name.toUpperCase()}`, join(folder, name)]);
  return { LD_PRELOAD: 'libnss_wrapper.so', ...Object.fromEntries(files) };
}

/** OpenSSH with its own keys and settings, and the accounts alice and bob, which have SFTP and no shell. */
export async function startSshd(authorized, settings = '') {
  const [root, port] = [temporaryFolder(), await freePort()];
  const hostKey = newKey(join(root, 'host'));
  writeFiles(root, {
    authorized,
    sshd_config: `${settings.replaceAll('ROOT', root)}
ListenAddress ${HOST}:${port}
HostKey ${hostKey}
AuthorizedKeysFile ${root}/authorized
PidFile none
StrictModes no
PermitRootLogin yes
PermitOpen ${HOST}:*
PasswordAuthentication no
KbdInteractiveAuthentication no
Subsystem sftp internal-sftp
ForceCommand internal-sftp -u 077
`,
  });
  // Debian's sshd needs the first of these folders, and conda-forge's the second.
  if (process.getuid() === 0) for (const path of ['/run/sshd', '/var/empty']) mkdirSync(path, { recursive: true });
  const env = accounts(root, ['alice', 'bob']);
  const args = ['-D', '-E', join(root, 'log'), '-f', join(root, 'sshd_config')];
  await startProgram(program('sshd', 'openssh-server'), args, port, { env });
  const log = () => readFileSync(join(root, 'log'), 'utf8');
  return { root, port, hostKey, log, knownLine: `[${HOST}]:${port} ${publicKey(hostKey)}` };
}

/** Gives the variable that leads to a new agent with these keys, which must have no passphrase yet. */
export async function startAgent(keys) {
  const env = { SSH_AUTH_SOCK: join(temporaryFolder(), 'agent') };
  const agent = spawn(program('ssh-agent', 'openssh-client'), ['-D', '-a', env.SSH_AUTH_SOCK], { stdio: 'ignore' });
  onTestFinished(() => agent.kill());
  await expect.poll(() => existsSync(env.SSH_AUTH_SOCK)).toBe(true);
  expect((await run(program('ssh-add', 'openssh-client'), keys, { env })).status).toBe(0);
  return env;
}

/** A new $HOME, with OpenSSH's own client to compare a deploy with. */
export function sshHome() {
  const home = temporaryFolder();
  mkdirSync(join(home, '.ssh'));
  vi.stubEnv('HOME', home);
  writeFiles(home, { askpass: `#!/bin/sh\necho '${PASSWORD}'\n`, '.ssh/config': '' });
  chmodSync(join(home, 'askpass'), 0o755);
  return {
    home,
    at: (name) => join(home, '.ssh', name),
    write: (files) => writeFiles(join(home, '.ssh'), files),
    /** The folder that `sftp` starts in, or undefined if it cannot log in. */
    async sftp(host, env = {}) {
      writeFiles(home, { batch: 'pwd\n' });
      const args = ['-F', join(home, '.ssh/config'), '-o', 'BatchMode=no', '-b', join(home, 'batch'), host];
      const asking = {
        SSH_ASKPASS: env.TRIPTYCH_SSH_PASSWORD ? join(home, 'askpass') : 'false',
        SSH_ASKPASS_REQUIRE: 'force',
      };
      const { stdout } = await run(program('sftp', 'openssh-client'), args, { env: { ...asking, ...env } });
      return /directory: (.*)/.exec(stdout)?.[1];
    },
  };
}

export async function startOpenSsh({ passphrase = '', settings } = {}) {
  const { home, at, write } = sshHome();
  const identityFile = newKey(at('user'), passphrase);
  const { port, knownLine } = await startSshd(publicKey(identityFile), settings);
  write({ known: knownLine });
  const folder = join(temporaryFolder(), 'blog');
  const target = { to: `sftp://alice@${HOST}:${port}${folder}`, identityFile, knownHosts: at('known') };
  return onFolder({ home, folder, target });
}
