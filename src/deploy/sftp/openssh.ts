// Lets the system's `ssh` log in, so that whatever works for `sftp` works for a deploy.

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import type { Socket } from 'node:net';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import type { ConnectConfig } from 'ssh2';
import { PACKAGE_ROOT } from '../../base/package.ts';
import { wordSet } from '../../base/text/patterns.ts';
import { StoreError } from '../store/store.ts';
import type { Account } from './account.ts';
import type { OpenRoute } from './connection.ts';
import { sshFailure } from './errors.ts';

// What `sftp` sets too. A shared connection is used if there is one, but none is started, since it would outlive us.
const SFTP_OPTIONS = [
  ...['ForwardX11=no', 'ForwardAgent=no', 'ClearAllForwardings=yes', 'PermitLocalCommand=no'],
  ...['RemoteCommand=none', 'RequestTTY=no', 'ControlMaster=no'],
];
const PATH_OPTIONS = wordSet('identityfile certificatefile userknownhostsfile revokedhostkeys identityagent');
const ASKPASS_PATIENCE_MS = 120_000;

const quoted = (path: string): string => `"${path.replace(/["\\]/g, '\\$&')}"`;
const asArguments = (options: (string | false | undefined)[]): string[] =>
  options.flatMap((option) => (option ? ['-o', option] : []));

/** OpenSSH takes `~` from the password database, and we take it from $HOME. This gives OpenSSH's, if the two differ. */
function otherHome(): string | undefined {
  const { homedir: ofAccount } = userInfo();
  return join(ofAccount, '.') === join(homedir(), '.') ? undefined : ofAccount;
}

function argumentsFor({ user, port, identityFile, knownHosts }: Account): string[] {
  const onlyKnown = ['GlobalKnownHostsFile=/dev/null', 'StrictHostKeyChecking=yes', 'UpdateHostKeys=no'];
  return [
    ...(otherHome() ? ['-F', `${PACKAGE_ROOT}assets/ssh/config`] : []),
    ...(user ? ['-l', user] : []),
    ...(port ? ['-p', String(port)] : []),
    ...asArguments([...SFTP_OPTIONS, identityFile && `IdentityFile=${quoted(identityFile)}`]),
    ...asArguments(knownHosts ? [`UserKnownHostsFile=${quoted(knownHosts)}`, ...onlyKnown] : []),
  ];
}

/** The settings that ssh would use, as pairs of a name and a value. Undefined where OpenSSH is not installed. */
function settingsOf(args: string[], host: string): [string, string][] | undefined {
  const { stdout, stderr, status, error } = spawnSync('ssh', ['-G', ...args, '-s', '--', host, 'sftp'], {
    encoding: 'utf8',
  });
  if (status === 0) return [...stdout.matchAll(/^(\w+) (.*)/gm)].map(([, name = '', value = '']) => [name, value]);
  // Dropbear's `ssh` has no such flag.
  if (error || /(?:unknown|illegal|invalid) option[ -]+G/i.test(stderr)) return undefined;
  const fix = `Mend that, and check it with: ssh -G ${host}`;
  throw new StoreError('permanent', `ssh cannot read its settings: ${stderr.trim().split(/\r?\n/)[0]}`, fix);
}

function pathsInOurHome(settings: [string, string][]): string[] {
  const other = otherHome();
  const moved = (path: string): string =>
    path.replace(/^~\//, `${homedir()}/`).replace(`${other}/.ssh/`, `${homedir()}/.ssh/`);
  return settings.flatMap(([name, value]) => {
    const paths = other && PATH_OPTIONS.has(name) ? value.split(/ (?=[/~])/) : [];
    return paths.some((path) => moved(path) !== path) ? `${name}=${paths.map(moved).map(quoted).join(' ')}` : [];
  });
}

/** Each end gets the other's bytes a moment later, since ssh2 cannot take an answer while it is still writing. */
function socketPair(): [Duplex, Duplex] {
  const endFor = (other: () => Duplex): Duplex =>
    new Duplex({
      read() {},
      write(chunk: Buffer, _, done) {
        process.nextTick(() => other().push(chunk));
        done();
      },
    });
  const ends: [Duplex, Duplex] = [endFor(() => ends[1]), endFor(() => ends[0])];
  return ends;
}

/**
 * The SFTP client speaks only to an SSH server. So it gets one in memory, which lets it in at once and joins its
 * channel to the input and output of `ssh`.
 */
async function bridgeTo(ssh: ChildProcessWithoutNullStreams): Promise<ConnectConfig> {
  const ended = new Promise((resolve) => ssh.once('close', resolve));
  const { Server } = (await import('ssh2')).default;
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  const [sock, serverEnd] = socketPair();
  const server = new Server({ hostKeys: [privateKey.export({ format: 'pem', type: 'sec1' })] }, (client) => {
    client.on('error', () => ssh.kill()).on('authentication', (login) => login.accept());
    client.on('session', (acceptSession) => {
      acceptSession().on('subsystem', (acceptChannel) => {
        const channel = acceptChannel();
        channel.pipe(ssh.stdin);
        // The channel stays open, so that a loss is reported with ssh's own words.
        ssh.stdout.pipe(channel, { end: false });
      });
    });
  });
  server.injectSocket(serverEnd as Socket);
  // The server's keep-alive timer would hold up the end of the program.
  void ended.then(() => serverEnd.destroy());
  return { sock, username: 'triptych' };
}

/** It waits for nothing, so that ssh can be logging in while a build keeps this thread busy. */
export function openSshRoute(account: Account, timeoutMs: number, hasTerminal: boolean): OpenRoute | undefined {
  const { host, password, passphrase } = account;
  const given = argumentsFor(account);
  const settings = settingsOf(given, host);
  if (!settings) return undefined;
  const { user, hostname, hostkeyalias = hostname, proxyjump, proxycommand } = Object.fromEntries(settings);
  const hasSecret = Boolean(password ?? passphrase);
  const hasOwnAskpass = !hasSecret && Boolean(process.env.SSH_ASKPASS);
  const canAsk = hasTerminal || hasOwnAskpass;
  const options = [
    ...pathsInOurHome(settings),
    // With nobody to ask, ssh would try an empty password, and servers count that against an address.
    !canAsk && !hasSecret && 'BatchMode=yes',
    ...(!canAsk && !password ? ['PasswordAuthentication=no', 'KbdInteractiveAuthentication=no'] : []),
    hasSecret && 'NumberOfPasswordPrompts=1',
    // This limit would also run while a jump host is asking for a password.
    !proxyjump && !proxycommand && `ConnectTimeout=${Math.ceil(timeoutMs / 1000)}`,
  ];
  const answering = {
    SSH_ASKPASS: `${PACKAGE_ROOT}assets/ssh/askpass`,
    SSH_ASKPASS_REQUIRE: 'force',
    // Before OpenSSH 8.4, only this made ssh use that program.
    DISPLAY: process.env.DISPLAY ?? 'none',
    TRIPTYCH_SSH_ACCOUNT: `${user}@${hostkeyalias}`,
    TRIPTYCH_SSH_PASSWORD: password,
    TRIPTYCH_SSH_PASSPHRASE: passphrase,
  };
  const env = { ...process.env, ...(hasSecret && answering) };
  const args = [...given, ...asArguments(options), '-s', '--', host, 'sftp'];

  return (onLost) => {
    // ssh must not get Ctrl-C before the deploy has tidied up. Detached, it also has no terminal to wait at.
    const ssh = spawn('/bin/sh', ['-c', 'trap "" INT; exec ssh "$@"', 'ssh', ...args], { env, detached: !hasTerminal });
    const started = Date.now();
    let [said, hasAnswered] = ['', false];
    ssh.stdout.once('readable', () => {
      hasAnswered = ssh.stdout.readableLength > 0;
    });
    ssh.stderr.on('data', (chunk: Buffer) => {
      said = (said + chunk).slice(-4000);
      if (hasTerminal) process.stderr.write(chunk);
    });
    ssh.stdin.on('error', () => {});
    ssh.on('close', () => onLost(sshFailure(account, said, hasAnswered)));
    const close = (): void => {
      process.off('exit', close);
      // A detached ssh leads a process group, which also holds its jump hosts and its askpass program.
      if (ssh.exitCode === null && ssh.signalCode === null && ssh.pid) process.kill(hasTerminal ? ssh.pid : -ssh.pid);
      for (const stream of [ssh.stdin, ssh.stdout, ssh.stderr]) stream.destroy();
    };
    process.on('exit', close);
    const mayBeAsking = (): boolean => hasTerminal || (hasOwnAskpass && Date.now() - started < ASKPASS_PATIENCE_MS);
    return { config: bridgeTo(ssh), mayBeAsking, close };
  };
}
