// Checks a host's key on a machine that has no OpenSSH.
import { createHash, createHmac } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ServerHostKeyAlgorithm } from 'ssh2';
import { ignoringCodes } from '../../base/files/operations.ts';
import { StoreError } from '../store/store.ts';

export interface KnownKey {
  type: string;
  base64: string;
  revoked: boolean;
}

/** `*` and `?`, matched without the backtracking that a regular expression could be led into. */
function matchesPattern(name: string, pattern: string): boolean {
  let [at, step, star, resume] = [0, 0, -1, 0];
  while (at < name.length) {
    if (pattern[step] === '*') [star, resume] = [step++, at];
    else if (pattern[step] === '?' || pattern[step] === name[at]) [at, step] = [at + 1, step + 1];
    else if (star === -1) return false;
    else [at, step] = [++resume, star + 1];
  }
  return /^\**$/.test(pattern.slice(step));
}

const hashOf = (name: string, salt: string): string =>
  createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64');

function matchesHosts(name: string, hosts: string): boolean {
  if (hosts.startsWith('|1|')) {
    const [salt = '', hash] = hosts.slice(3).split('|');
    return hashOf(name, salt) === hash;
  }
  const matching = hosts
    .toLowerCase()
    .split(',')
    .filter((pattern) => matchesPattern(name, pattern.replace(/^!/, '')));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

/** The keys that a known_hosts file has for a host. As in ssh, a line that makes no sense is passed over. */
export function knownKeys(text: string, hostLabel: string): KnownKey[] {
  return text.split(/\r?\n|\r/).flatMap((line) => {
    const words = line.trim().split(/\s+/);
    const marker = words[0]?.startsWith('@') ? words.shift() : '';
    const [hosts, type, base64] = words;
    if (!hosts || !type || !base64 || hosts.startsWith('#') || (marker && marker !== '@revoked')) return [];
    return matchesHosts(hostLabel.toLowerCase(), hosts) ? [{ type, base64, revoked: marker === '@revoked' }] : [];
  });
}

const ALGORITHMS: ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];

export class KnownHosts {
  readonly #file: string;
  readonly #label: string;
  readonly #keys: KnownKey[];

  /** A new host is put in the first of `files`. */
  constructor(files: string[], host: string, port: number) {
    const text = files
      .filter(existsSync)
      .map((file) => readFileSync(file, 'utf8'))
      .join('\n');
    this.#file = files[0] ?? '';
    this.#label = port === 22 ? host : `[${host}]:${port}`;
    const own = knownKeys(text, this.#label);
    // As in ssh, a line without the port serves if there is none with it.
    this.#keys = own.some(({ revoked }) => !revoked) ? own : [...own, ...knownKeys(text, host)];
  }

  /** Types on record come first, or a known host would show a key of another type and look changed. */
  algorithms(): ServerHostKeyAlgorithm[] {
    const types = new Set(this.#keys.filter(({ revoked }) => !revoked).map(({ type }) => type));
    const isOnRecord = (algorithm: string): number => Number(types.has(algorithm.replace(/^rsa-sha2-.*/, 'ssh-rsa')));
    return ALGORITHMS.toSorted((a, b) => isOnRecord(b) - isOnRecord(a));
  }

  /** Why a host that shows this key must not be trusted, if there is a reason. */
  objectionTo(key: Buffer, acceptsNew: boolean): StoreError | undefined {
    const fingerprint = createHash('sha256').update(key).digest('base64').replace(/=+$/, '');
    const refusal = (cause: string, fix: string): StoreError =>
      new StoreError('permanent', `the host key of ${this.#label} (SHA256:${fingerprint}) ${cause}`, fix);
    // A key starts with the name of its type, after that name's length.
    const line = `${this.#label} ${key.toString('latin1', 4, 4 + key.readUInt32BE())} ${key.toString('base64')}`;
    const same = this.#keys.filter(({ base64 }) => base64 === key.toString('base64'));
    if (same.some(({ revoked }) => revoked)) return refusal('is revoked', "Ask the server's operator.");
    if (same.length > 0) return undefined;
    if (this.#keys.some(({ revoked }) => !revoked))
      return refusal('has changed: someone may be intercepting the connection', "Ask the server's operator.");
    if (!acceptsNew) return refusal(`is not in ${this.#file}`, `If that fingerprint is right, add the line: ${line}`);
    ignoringCodes(['EACCES', 'EPERM', 'EROFS'], () => {
      mkdirSync(dirname(this.#file), { recursive: true, mode: 0o700 });
      appendFileSync(this.#file, `\n${line}\n`);
    });
    return undefined;
  }
}
