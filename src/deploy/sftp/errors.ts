// What SSH and SFTP report, as sentences for the user.

import { messageOf } from '../../base/problems.ts';
import { anyOf } from '../../base/text/patterns.ts';
import { StoreError, unreachable } from '../store/store.ts';
import type { Account } from './account.ts';

// SFTP's status codes.
const NO_SUCH_FILE = 2;
const DENIED = 3;
export const OPERATION_UNSUPPORTED = 8;

export function refusal(path: string, host: string, error: unknown): StoreError {
  const text = messageOf(error);
  const code = /does not support/.test(text) ? OPERATION_UNSUPPORTED : (error as { code?: unknown }).code;
  if (typeof code !== 'number') return unreachable(host, text);
  const explained =
    code === NO_SUCH_FILE
      ? new StoreError(
          'absent',
          `${path}: no such file or folder`,
          'Check the path. One in your home folder starts with /~/.',
        )
      : code === DENIED
        ? new StoreError(
            'permanent',
            `${path}: permission denied`,
            'Check its owner and mode. A path in your home folder starts with /~/.',
          )
        : new StoreError(
            'permanent',
            `${path}: the server refused (${text}), as it does when its disk or your quota is full`,
            'Free some space there, or move what is in the way.',
          );
  return Object.assign(explained, { cause: code });
}

export function connectionFailure(host: string, error: unknown): StoreError {
  const text = messageOf(error);
  // If a login script prints text, the SFTP client reads its first letters as a huge packet length.
  if (/Packet length \d+ exceeds/.test(text)) {
    return new StoreError(
      'permanent',
      `a login script on ${host} prints text, which breaks SFTP`,
      'Make the start-up files there, such as ~/.bashrc, print only in an interactive shell.',
    );
  }
  if (!/no matching|authentication failures|subsystem/i.test(text)) return unreachable(host, text);
  return new StoreError(
    'permanent',
    `${host} refused the connection: ${text}`,
    "Install OpenSSH's client, and try again.",
  );
}

// What ssh may print as it fails.
const NETWORK_FAULT = anyOf(
  [/Connection (?:refused|reset|closed)/, /timed out|No route|unreachable/, /Temporary failure/],
  'i',
);
const REFUSAL = anyOf(
  [/Permission denied/, /authentication failures/, /verification failed/, /prohibited|revoked/],
  'i',
);
const NOT_A_REASON = anyOf([
  /^@+$/,
  /^no such identity/,
  /^kex_/,
  /^Connection closed by UNKNOWN/,
  /^Warning: Permanently added/,
]);

/** A login is tried again only after a fault of the network, since servers lock out an address that keeps failing. */
export function sshFailure({ host, user, port }: Account, said: string, wasLoggedIn: boolean): StoreError {
  const lines = said.split(/\r?\n/).filter((line) => line.trim() && !NOT_A_REASON.test(line));
  const reason = lines.slice(-12).join('\n  ') || 'the server closed it';
  if (wasLoggedIn) return unreachable(host, lines.at(-1) ?? reason);
  if (NETWORK_FAULT.test(said) && !REFUSAL.test(said)) return unreachable(host, reason);
  const secrets = /denied/.test(said)
    ? ' With no terminal, use an agent, TRIPTYCH_SSH_PASSPHRASE or TRIPTYCH_SSH_PASSWORD.'
    : '';
  const command = `sftp ${port ? `-P ${port} ` : ''}${user ? `${user}@` : ''}${host}`;
  return new StoreError(
    'permanent',
    `ssh could not log in to ${host}: ${reason}`,
    `Try it with: ${command}.${secrets}`,
  );
}

/** Whether ssh would not read a key file, as when others may read it too, or ran out of tries in a crowded agent. */
export const passedOverKeyFile = (error: unknown): boolean =>
  /Load key "|Too many authentication failures/.test(messageOf(error));
