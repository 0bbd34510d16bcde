import { createHash, createHmac, randomBytes } from 'node:crypto';
import type { ServerHostKeyAlgorithm } from 'ssh2';

export interface KnownKey {
  type: string;
  base64: string;
  revoked: boolean;
}

export type Verdict = 'trusted' | 'unknown' | 'changed' | 'revoked';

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
export function knownKeys(text: string, hostLabel: string, markers = ['', '@revoked']): KnownKey[] {
  return text.split(/\r?\n|\r/).flatMap((line) => {
    const words = line.trim().split(/\s+/);
    const marker = words[0]?.startsWith('@') ? words.shift() : '';
    const [hosts, type, base64] = words;
    if (!hosts || !type || !base64 || hosts.startsWith('#') || !markers.includes(marker ?? '')) return [];
    return matchesHosts(hostLabel.toLowerCase(), hosts) ? [{ type, base64, revoked: marker === '@revoked' }] : [];
  });
}

export function knownHostsLine(hostLabel: string, key: Buffer, isHashed: boolean): string {
  const salt = randomBytes(20).toString('base64');
  // A key starts with the name of its type, after that name's length.
  const type = key.toString('latin1', 4, 4 + key.readUInt32BE());
  return `${isHashed ? `|1|${salt}|${hashOf(hostLabel, salt)}` : hostLabel} ${type} ${key.toString('base64')}`;
}

export function verdictOn(key: Buffer, known: KnownKey[]): Verdict {
  const same = known.filter(({ base64 }) => base64 === key.toString('base64'));
  if (same.some(({ revoked }) => revoked)) return 'revoked';
  if (same.length > 0) return 'trusted';
  return known.some(({ revoked }) => !revoked) ? 'changed' : 'unknown';
}

export function fingerprintOf(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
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

/** Types on record come first, or a known host would show a key of another type and look changed. */
export function hostKeyAlgorithms(known: KnownKey[]): ServerHostKeyAlgorithm[] {
  const types = new Set(known.filter(({ revoked }) => !revoked).map(({ type }) => type));
  const isOnRecord = (algorithm: string): number => Number(types.has(algorithm.replace(/^rsa-sha2-.*/, 'ssh-rsa')));
  return ALGORITHMS.toSorted((a, b) => isOnRecord(b) - isOnRecord(a));
}
