// Works out whom to call and with which files, as `ssh` would.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import picomatch from 'picomatch';
import { parse } from 'ssh-config';
import type { Destination, Target } from '../../config/deploy-schema.ts';
import { expandHome } from '../../files/home.ts';
import { messageOf } from '../../problems.ts';
import { StoreError } from '../store.ts';

export interface SshSettings {
  host: string;
  port: number;
  user: string;
  /** The name under which known_hosts lists the host. */
  hostLabel: string;
  knownHostsFiles: string[];
  /** Keys that the user named, which are tried before the agent's. */
  namedKeys: string[];
  defaultKeys: string[];
  agent: string | undefined;
  timeoutMs: number;
}

const MAX_INCLUDE_DEPTH = 8;

function withIncludes(file: string, depth = 0): string {
  if (depth > MAX_INCLUDE_DEPTH || !existsSync(file)) return '';
  let section = 'Host *';
  const expand = (line: string): string => {
    if (/^\s*(?:Host|Match)[\s=]/i.test(line)) section = line;
    const patterns = /^\s*Include[\s=]+(.*)/i.exec(line)?.[1]?.match(/[^\s"]+/g);
    if (!patterns) return line;
    const files = patterns.flatMap((pattern) => {
      const path = resolve(homedir(), '.ssh', expandHome(pattern));
      const names = existsSync(dirname(path)) ? readdirSync(dirname(path)).sort() : [];
      return names.filter((name) => picomatch.isMatch(name, basename(path))).map((name) => join(dirname(path), name));
    });
    // An included file's Host lines end with it.
    return files.map((included) => `${withIncludes(included, depth + 1)}\n${section}`).join('\n');
  };
  return readFileSync(file, 'utf8').split(/\r?\n/).map(expand).join('\n');
}

function optionsFor(alias: string, user: string | undefined): Record<string, string | string[] | undefined> {
  const text = withIncludes(join(homedir(), '.ssh/config'));
  try {
    return parse(text).compute({ Host: alias, User: user }, { ignoreCase: true });
  } catch (error) {
    throw new StoreError(
      'lasting',
      `~/.ssh/config cannot be read: ${messageOf(error)}`,
      `Check it with: ssh -G ${alias}`,
    );
  }
}

export function sshSettings(to: Extract<Destination, { kind: 'sftp' }>, target: Target, root: string): SshSettings {
  const options = optionsFor(to.host, to.user);
  const all = (name: string): string[] => [options[name] ?? []].flat();
  const one = (name: string): string | undefined => all(name)[0];
  const proxy = ['ProxyJump', 'ProxyCommand'].find((name) => (one(name.toLowerCase()) ?? 'none') !== 'none');
  if (proxy) {
    throw new StoreError(
      'lasting',
      `~/.ssh/config sets ${proxy} for ${to.host}, which Triptych cannot follow`,
      'Forward a port with ssh -L, and deploy to that.',
    );
  }

  const host = (one('hostname') ?? '%h').replaceAll('%h', to.host).toLowerCase();
  const port = to.port ?? Number(one('port') ?? 22);
  const user = to.user ?? one('user') ?? userInfo().username;
  const tokens: Record<string, string> = { '%': '%', d: homedir(), h: host, n: to.host, p: String(port), r: user };
  const pathOf = (written: string): string =>
    resolve(root, expandHome(written.replace(/%(.)/g, (token, name: string) => tokens[name] ?? token)));
  const namedKeys = [...(target.identityFile ? [target.identityFile] : []), ...all('identityfile')].map(pathOf);
  if (target.identityFile && !existsSync(namedKeys[0] ?? '')) {
    throw new StoreError('lasting', `there is no key file ${target.identityFile}`, 'Correct identityFile.');
  }
  const userFiles = all('userknownhostsfile').flatMap((files) => files.split(/\s+/));
  const knownHosts = [
    ...(userFiles.length > 0 ? userFiles : ['~/.ssh/known_hosts', '~/.ssh/known_hosts2']),
    '/etc/ssh/ssh_known_hosts',
  ];
  const agent = one('identityagent')?.replace(/^\$?SSH_AUTH_SOCK$/, '');
  return {
    host,
    port,
    user,
    hostLabel: one('hostkeyalias') ?? (port === 22 ? host : `[${host}]:${port}`),
    knownHostsFiles: (target.knownHosts ? [target.knownHosts] : knownHosts).map(pathOf),
    namedKeys,
    defaultKeys: namedKeys.length > 0 ? [] : ['ed25519', 'ecdsa', 'rsa'].map((type) => pathOf(`~/.ssh/id_${type}`)),
    agent: agent === 'none' ? undefined : agent ? pathOf(agent) : process.env.SSH_AUTH_SOCK,
    timeoutMs: target.timeout * 1000,
  };
}
