import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ServerHostKeyAlgorithm } from 'ssh2';
import { unless } from '../../base/files/operations.ts';
import { StoreError } from '../store/store.ts';
import { fingerprintOf, hostKeyAlgorithms, knownHostsLine, knownKeys, type Verdict, verdictOn } from './known-hosts.ts';
import type { SshSettings } from './settings.ts';

export interface HostTrust {
  algorithms: ServerHostKeyAlgorithm[];
  /** Why a host that shows this key must not be trusted, if there is a reason. */
  objectionTo(key: Buffer): StoreError | undefined;
}

function distrust(verdict: Verdict, key: Buffer, settings: SshSettings, hasAuthority: boolean): StoreError {
  const { alias, port, user, hostLabels, userKnownHosts } = settings;
  const [label, print, file = 'known_hosts'] = [hostLabels[0], fingerprintOf(key), userKnownHosts[0]];
  const refusal = (message: string, fix: string): StoreError =>
    new StoreError('lasting', `the host key of ${label} ${message}`, fix);
  if (verdict === 'revoked') return refusal(`(${print}) is revoked`, "Ask the server's operator.");
  if (verdict === 'changed') {
    return refusal(
      `has changed, to ${print}: someone may be intercepting the connection`,
      `If the server's operator confirms it, run: ssh-keygen -R '${label}' -f ${file}`,
    );
  }
  const accept = `sftp -P ${port} -o UserKnownHostsFile=${file}`;
  return hasAuthority
    ? refusal(
        `(${print}) is not in ${file}, and Triptych cannot check a host certificate`,
        `Check and accept the plain key with: ${accept} -o 'HostKeyAlgorithms=-*cert*' ${user}@${alias}`,
      )
    : refusal(`(${print}) is not in ${file}`, `Check and accept it with: ${accept} ${user}@${alias}`);
}

function record(key: Buffer, { hostLabels: [label = ''], userKnownHosts: [file], hashesNewHosts }: SshSettings): void {
  if (!file) return;
  // Like ssh, we carry on where the file cannot be written.
  unless(['EACCES', 'EPERM', 'EROFS'], () => {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    const lacksLineEnd = existsSync(file) && /[^\n]$/.test(readFileSync(file, 'utf8'));
    appendFileSync(file, `${lacksLineEnd ? '\n' : ''}${knownHostsLine(label, key, hashesNewHosts)}\n`);
  });
}

export function hostTrust(settings: SshSettings): HostTrust {
  const files = [...settings.userKnownHosts, ...settings.globalKnownHosts].filter(existsSync);
  const text = files.map((file) => readFileSync(file, 'utf8')).join('\n');
  const [known = [], portless = []] = settings.hostLabels.map((label) => knownKeys(text, label));
  return {
    algorithms: hostKeyAlgorithms(known.length > 0 ? known : portless),
    objectionTo(key) {
      const verdict = verdictOn(key, known);
      // A line without the port can vouch for a host. If it differs, it may be another server's.
      if (verdict === 'trusted' || (verdict === 'unknown' && verdictOn(key, portless) === 'trusted')) return undefined;
      const hasAuthority = settings.hostLabels.some((label) => knownKeys(text, label, ['@cert-authority']).length > 0);
      if (verdict !== 'unknown' || !settings.acceptsNewHosts || hasAuthority)
        return distrust(verdict, key, settings, hasAuthority);
      record(key, settings);
      return undefined;
    },
  };
}
