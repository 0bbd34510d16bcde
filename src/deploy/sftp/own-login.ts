// Logs in on a machine that has no OpenSSH: with an agent, a key file or a password.

import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { homedir, userInfo } from 'node:os';
import { Duplex } from 'node:stream';
import ssh2, { type AnyAuthMethod, type AuthHandlerMiddleware } from 'ssh2';
import { expandHome } from '../../base/files/paths.ts';
import { StoreError, unreachable } from '../store/store.ts';
import type { Account, AskSecret } from './account.ts';
import { readOptions } from './config-file.ts';
import type { OpenRoute } from './connection.ts';
import { KnownHosts } from './known-hosts.ts';

const USUAL_KEYS = ['rsa', 'ecdsa', 'ed25519'].map((type) => `~/.ssh/id_${type}`);
// We cannot obey these options, and ignoring one could send the site to a host that the user does not trust.
const NEED_OPENSSH = ['ProxyJump', 'RevokedHostKeys', 'KnownHostsCommand'];
const ADVICE =
  'Check the user and the key. With no terminal, set TRIPTYCH_SSH_PASSPHRASE or TRIPTYCH_SSH_PASSWORD. ' +
  'A certificate or a hardware key needs OpenSSH.';

export function ownRoute(account: Account, agent: string | undefined, askSecret: AskSecret | undefined): OpenRoute {
  const options = readOptions(`${homedir()}/.ssh/config`, account.host, account.user);
  const one = (name: string): string | undefined => options[name.toLowerCase()]?.find((value) => value !== 'none');
  const unknown = NEED_OPENSSH.find(one);
  if (unknown) throw new StoreError('permanent', `${unknown} in ~/.ssh/config needs OpenSSH`, 'Install its client.');

  const host = (one('HostName') ?? '%h').replaceAll('%h', account.host).toLowerCase();
  const port = account.port ?? Number(one('Port') ?? 22);
  const username = account.user ?? one('User') ?? userInfo().username;
  const tokens: Record<string, unknown> = { '%': '%', d: homedir(), h: host, n: account.host, p: port, r: username };
  const expandTokens = (text: string): string =>
    expandHome(
      text.replace(/%(.)|\$\{(\w+)\}/g, (whole, token, name) => String(tokens[token] ?? process.env[name] ?? whole)),
    );
  const keyFiles = [account.identityFile ?? [], options.identityfile ?? USUAL_KEYS]
    .flat()
    .map(expandTokens)
    .filter(existsSync);
  const usualHostFiles = [
    ...(one('UserKnownHostsFile') ?? '~/.ssh/known_hosts').split(' '),
    '/etc/ssh/ssh_known_hosts',
  ];
  const hostFiles = (account.knownHosts ? [account.knownHosts] : usualHostFiles).map(expandTokens);
  const acceptsNew = !account.knownHosts && /^(?:no|off|accept-new)$/.test(one('StrictHostKeyChecking') ?? '');

  // The user's answers are kept for the case that the connection must be made again.
  const answers = new Map<string, string | undefined>();
  let isAsking = false;
  async function ask(question: string): Promise<string | undefined> {
    isAsking = true;
    if (!answers.has(question)) answers.set(question, await askSecret?.(question));
    isAsking = false;
    return answers.get(question);
  }

  /** `offers` tells whether the server would take a method now. */
  async function* attempts(offers: (method: string) => boolean): AsyncGenerator<AnyAuthMethod> {
    yield { type: 'none', username };
    if (agent && offers('publickey') && one('IdentitiesOnly') !== 'yes') yield { type: 'agent', username, agent };
    for (const file of keyFiles) {
      if (!offers('publickey')) break;
      let key = ssh2.utils.parseKey(readFileSync(file));
      if (key instanceof Error && /passphrase/i.test(key.message))
        key = ssh2.utils.parseKey(readFileSync(file), account.passphrase ?? (await ask(`Passphrase for ${file}: `)));
      if (!(key instanceof Error) && key.isPrivateKey()) yield { type: 'publickey', username, key };
    }
    if (!offers('password') && !offers('keyboard-interactive')) return;
    const password = account.password ?? (await ask(`Password for ${username}@${host}: `));
    if (password && offers('password')) yield { type: 'password', username, password };
    else if (password)
      yield {
        type: 'keyboard-interactive',
        username,
        prompt: (...[, , , asked, finish]) => finish(asked.map(() => password)),
      };
  }

  return (onLost) => {
    const knownHosts = new KnownHosts(hostFiles, one('HostKeyAlias') ?? host, one('HostKeyAlias') ? 22 : port);
    const command = one('ProxyCommand');
    const proxy = command
      ? spawn('/bin/sh', ['-c', `exec ${expandTokens(command)}`], { stdio: ['pipe', 'pipe', 2] })
      : undefined;
    const sock = proxy
      ? Duplex.from({ readable: proxy.stdout, writable: proxy.stdin })
      : connect({ host, port, noDelay: true });
    sock.on('error', ({ message }) => onLost(unreachable(host, message)));
    sock.on('close', () => onLost(unreachable(host, 'the server closed it')));

    let offered: string[] = [];
    const untried = attempts((method) => offered.includes(method));
    const authHandler: AuthHandlerMiddleware = (methods, _, next) => {
      offered = methods ?? offered;
      const refused = (): void =>
        onLost(new StoreError('permanent', `${host} refused to let ${username} log in`, ADVICE));
      untried.next().then(({ done, value }) => (done ? refused() : sock.destroyed || next(value)), refused);
    };
    // This must answer at once: ssh2 would take a promise for a yes.
    const hostVerifier = (key: Buffer): boolean => {
      const objection = knownHosts.objectionTo(key, acceptsNew);
      if (objection) onLost(objection);
      return !objection;
    };
    const algorithms = { serverHostKey: knownHosts.algorithms() };
    return {
      config: Promise.resolve({ sock, username, algorithms, hostVerifier, authHandler }),
      mayBeAsking: () => isAsking,
      close() {
        proxy?.kill();
        sock.destroy();
      },
    };
  };
}
