// Works out whom to call, by which way and with which files, as `sftp` would.
import { existsSync } from 'node:fs';
import { homedir, hostname, userInfo } from 'node:os';
import { resolve } from 'node:path';
import { expandHome } from '../../base/files/home.ts';
import { isWithin } from '../../base/files/paths.ts';
import type { Target } from '../../site/config/deploy-schema.ts';
import { StoreError } from '../store/store.ts';
import { addressArguments, configArguments, otherHome, type SshAddress, sshOptions } from './options.ts';

export interface SshSettings {
  /** As the user wrote it. */
  alias: string;
  host: string;
  port: number;
  user: string;
  /** The program that reaches the host, with its arguments. */
  proxy: string[] | undefined;
  /** The names under which known_hosts may list the host. The first is the proper one. */
  hostLabels: string[];
  userKnownHosts: string[];
  globalKnownHosts: string[];
  /** Whether a host that is not on record is trusted, and put on it. */
  acceptsNewHosts: boolean;
  hashesNewHosts: boolean;
  identityFiles: string[];
  certificateFiles: string[];
  /** Whether the agent's other keys are left alone. */
  identitiesOnly: boolean;
  agent: string | undefined;
  /** The ways of logging in that the user has not turned off. */
  methods: string[];
  timeoutMs: number;
}

type Overrides = Pick<Target, 'timeout' | 'identityFile' | 'knownHosts'>;

const MAX_HOPS = 8;
const DEFAULT_KEYS = ['rsa', 'ecdsa', 'ed25519'].map((type) => `~/.ssh/id_${type}`);
const METHOD_SWITCHES = {
  publickey: 'pubkeyauthentication',
  password: 'passwordauthentication',
  'keyboard-interactive': 'kbdinteractiveauthentication',
};

/** `ssh -G` has put the account's home folder for `~` in some paths. */
function inOurHome(path: string): string {
  const other = otherHome();
  if (!other || !isWithin(other, path) || isWithin(homedir(), path)) return path;
  const ours = homedir() + path.slice(other.length);
  return existsSync(ours) || isWithin(`${other}/.ssh`, path) ? ours : path;
}

const shellWord = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** OpenSSH logs in to the jump hosts, and hands us a connection to `destination` from the last. */
async function jumpCommand(hops: string[], destination: string, root: string, depth: number): Promise<string[]> {
  if (depth > MAX_HOPS)
    throw new StoreError('lasting', 'the jump hosts form a loop', 'Mend ProxyJump in ~/.ssh/config.');
  const [, user, host = '', port] = /^(?:ssh:\/\/)?(?:(.*)@)?\[?(.*?)\]?(?::(\d+))?$/.exec(hops.at(-1) ?? '') ?? [];
  const address = { host, user, port: Number(port) || undefined };
  const hop = await sshSettings(address, { timeout: 0 }, root, hops.slice(0, -1), depth + 1);
  const files = [
    ...['-o', `UserKnownHostsFile=${hop.userKnownHosts.map((file) => `"${file}"`).join(' ') || 'none'}`],
    ...hop.identityFiles.filter(existsSync).flatMap((file) => ['-i', file]),
    ...(hop.agent ? ['-o', `IdentityAgent="${hop.agent}"`] : []),
  ];
  return [
    'ssh',
    ...configArguments(),
    ...(otherHome() ? files : []),
    ...(hop.proxy ? ['-o', `ProxyCommand=${hop.proxy.map(shellWord).join(' ').replaceAll('%', '%%')}`] : []),
    ...addressArguments(address),
    ...['-W', destination, '--', host],
  ];
}

/** `earlierHops` and `depth` are for a host that is itself a jump host. */
export async function sshSettings(
  to: SshAddress,
  overrides: Overrides,
  root: string,
  earlierHops: string[] = [],
  depth = 0,
): Promise<SshSettings> {
  const options = await sshOptions(to);
  const all = (name: string): string[] => (options[name] ?? []).filter((value) => value !== 'none');
  const one = (name: string): string | undefined => all(name)[0];
  const isOff = (name: string): boolean => /^(?:no|false|off)$/i.test(one(name) ?? '');
  const isOn = (name: string): boolean => /^(?:yes|true)$/i.test(one(name) ?? '');

  const host = (one('hostname') ?? '%h').replaceAll('%h', to.host).toLowerCase();
  const port = to.port ?? Number(one('port') ?? 22);
  const { username, uid } = userInfo();
  const user = to.user ?? one('user') ?? username;
  const keyAlias = one('hostkeyalias');
  const tokens: Record<string, string | number | undefined> = {
    ...{ '%': '%', h: host, k: keyAlias ?? to.host, n: to.host, p: port, r: user },
    ...{ d: homedir(), i: uid, l: hostname(), L: hostname().split('.')[0], u: username },
  };
  const filled = (text: string): string =>
    text.replace(/%(.)/g, (token, name: string) => String(tokens[name] ?? token));
  const pathOf = (written: string): string =>
    resolve(root, expandHome(filled(written).replace(/\$\{(\w+)\}/g, (_, name: string) => process.env[name] ?? '')));
  const filesOf = (name: string, usual: string[]): string[] =>
    (options[name] ? all(name).flatMap((list) => list.split(/\s+(?=[/~%])/)) : usual).map(pathOf).map(inOurHome);

  const namedKey = overrides.identityFile && pathOf(overrides.identityFile);
  if (namedKey && !existsSync(namedKey))
    throw new StoreError('lasting', `there is no key file ${overrides.identityFile}`, 'Correct identityFile.');
  const configuredKeys = options.identityfile ? all('identityfile') : DEFAULT_KEYS;
  // OpenSSH lists its usual keys when none is named. As with `sftp -i`, a named one takes their place.
  const areUsual = DEFAULT_KEYS.every((file) => configuredKeys.includes(file));
  const identityFiles = [...(namedKey ? [namedKey] : []), ...(namedKey && areUsual ? [] : configuredKeys.map(pathOf))];

  const hops = earlierHops.length > 0 ? earlierHops : one('proxyjump')?.split(',');
  const proxyCommand = one('proxycommand');
  const agent = (options.identityagent?.[0] ?? 'SSH_AUTH_SOCK').replace(/^SSH_AUTH_SOCK$/, '$$$&');
  const preferred = one('preferredauthentications')?.split(',');
  return {
    alias: to.host,
    host,
    port,
    user,
    proxy: hops
      ? await jumpCommand(hops, `[${host}]:${port}`, root, depth)
      : proxyCommand
        ? [process.env.SHELL || '/bin/sh', '-c', `exec ${filled(proxyCommand)}`]
        : undefined,
    hostLabels: keyAlias ? [keyAlias] : port === 22 ? [host] : [`[${host}]:${port}`, host],
    userKnownHosts: overrides.knownHosts
      ? [pathOf(overrides.knownHosts)]
      : filesOf('userknownhostsfile', ['~/.ssh/known_hosts', '~/.ssh/known_hosts2']),
    globalKnownHosts: overrides.knownHosts ? [] : filesOf('globalknownhostsfile', ['/etc/ssh/ssh_known_hosts']),
    acceptsNewHosts:
      !overrides.knownHosts && (isOff('stricthostkeychecking') || one('stricthostkeychecking') === 'accept-new'),
    hashesNewHosts: isOn('hashknownhosts'),
    identityFiles,
    certificateFiles: [...all('certificatefile').map(pathOf), ...identityFiles.map((file) => `${file}-cert.pub`)],
    identitiesOnly: isOn('identitiesonly'),
    agent:
      agent === 'none' ? undefined : agent.startsWith('$') ? process.env[agent.slice(1)] : inOurHome(pathOf(agent)),
    methods: Object.entries(METHOD_SWITCHES)
      .filter(([method, option]) => !isOff(option) && (preferred?.includes(method) ?? true))
      .map(([method]) => method),
    timeoutMs: overrides.timeout * 1000,
  };
}
