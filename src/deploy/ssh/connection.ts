import { existsSync, readFileSync } from 'node:fs';
import { connect as connectTcp } from 'node:net';
import type { AuthHandlerMiddleware, SFTPWrapper } from 'ssh2';
import SftpClient from 'ssh2-sftp-client';
import { messageOf } from '../../problems.ts';
import { StoreError, unreachable } from '../store.ts';
import { fingerprintOf, hostKeyAlgorithms, knownKeys, type Verdict, verdictOn } from './known-hosts.ts';
import type { Login } from './login.ts';
import type { SshSettings } from './settings.ts';

// SFTP's status codes.
const NO_SUCH_FILE = 2;
const DENIED = 3;
export const UNSUPPORTED = 8;

type Done<Result> = (error?: Error | null, result?: Result) => void;

export interface Connection {
  /** Sends one request about `path`. It fails, rather than hangs, when the connection is lost or silent. */
  ask<Result = void>(path: string, send: (sftp: SFTPWrapper, done: Done<Result>) => void): Promise<Result>;
  lost: Promise<unknown>;
  end(): void;
}

function refusal(path: string, host: string, error: unknown): StoreError {
  const text = messageOf(error);
  const code = /does not support/.test(text) ? UNSUPPORTED : (error as { code?: unknown }).code;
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
            'lasting',
            `${path}: permission denied`,
            'Check its owner and mode. A path in your home folder starts with /~/.',
          )
        : new StoreError(
            'lasting',
            `${path}: the server refused (${text}), as it does when its disk or your quota is full`,
            'Free some space there, or move what is in the way.',
          );
  return Object.assign(explained, { cause: code });
}

function distrust(
  verdict: Verdict,
  key: Buffer,
  { host, port, user, hostLabel, knownHostsFiles }: SshSettings,
): StoreError {
  const print = fingerprintOf(key);
  const file = knownHostsFiles[0];
  if (verdict === 'revoked')
    return new StoreError(
      'lasting',
      `the host key of ${hostLabel} (${print}) is revoked`,
      "Ask the server's operator.",
    );
  if (verdict === 'changed') {
    return new StoreError(
      'lasting',
      `the host key of ${hostLabel} has changed, to ${print}: someone may be intercepting the connection`,
      `If the server's operator confirms it, run: ssh-keygen -R '${hostLabel}' -f ${file}`,
    );
  }
  return new StoreError(
    'lasting',
    `the host key of ${hostLabel} (${print}) is not in ${file}`,
    `Check and accept it with: sftp -P ${port} -o UserKnownHostsFile=${file} ${user}@${host}`,
  );
}

export async function connect(settings: SshSettings, login: Login): Promise<Connection> {
  const { host, port, user, hostLabel, knownHostsFiles, timeoutMs } = settings;
  const known = knownHostsFiles.filter(existsSync).flatMap((file) => knownKeys(readFileSync(file, 'utf8'), hostLabel));
  const socket = connectTcp({ host, port, noDelay: true });
  const waiting = new Set<(error: unknown) => void>();
  let failure: StoreError | undefined;
  let isAskingUser = false;
  let isLoggedIn = false;

  // Only an answer counts as a sign of life: our own writes go on long after a server has stopped reading.
  const silence = setTimeout(() => {
    if (waiting.size > 0 && !isAskingUser) drop(unreachable(host, 'no answer in time'));
  }, timeoutMs);
  const drop = (error: StoreError): void => {
    failure ??= error;
    clearTimeout(silence);
    socket.destroy();
    for (const reject of waiting) reject(failure);
  };
  const watched = <Result>(
    start: (resolve: (result: Result) => void, reject: (error: unknown) => void) => void,
  ): Promise<Result> => {
    if (failure) return Promise.reject(failure);
    if (waiting.size === 0) silence.refresh();
    let fail: (error: unknown) => void;
    return new Promise<Result>((resolve, reject) => {
      fail = reject;
      waiting.add(reject);
      start(resolve, reject);
    }).finally(() => {
      waiting.delete(fail);
      if (!failure) silence.refresh();
    });
  };
  socket.on('error', (error) => drop(unreachable(host, error.message)));
  const lost = new Promise((resolve) => socket.once('close', resolve));
  socket.on('close', () => drop(unreachable(host, 'the server closed it')));

  let offered: string[] | null = null;
  const attempts = login.attempts((method) => offered?.includes(method) ?? true);
  const authHandler: AuthHandlerMiddleware = (methods, _partial, next) => {
    offered = methods ?? offered;
    isAskingUser = true;
    attempts.next().then(
      ({ done, value }) => {
        isAskingUser = false;
        silence.refresh();
        const fix = [...login.hints].join(' ') || 'Check the user name, and the key or password, with ssh.';
        if (done) drop(new StoreError('lasting', `${host} refused to let ${user} log in`, fix));
        else next(value);
      },
      (error: unknown) => drop(new StoreError('lasting', `no login to ${host}: ${messageOf(error)}`)),
    );
  };
  // This must answer at once: ssh2 would take a promise for a yes.
  const hostVerifier = (key: Buffer): boolean => {
    const verdict = verdictOn(key, known);
    if (verdict !== 'trusted') failure = distrust(verdict, key, settings);
    return verdict === 'trusted';
  };
  const onError = (error: unknown): void => {
    const isLasting =
      /no matching|authentication failures/i.test(messageOf(error)) ||
      (isLoggedIn && /subsystem/.test(messageOf(error)));
    drop(
      isLasting
        ? new StoreError('lasting', `${host} refused the connection: ${messageOf(error)}`, 'Try it with sftp.')
        : unreachable(host, messageOf(error)),
    );
  };

  const client = new SftpClient('triptych', { error: onError });
  client.on('ready', () => {
    isLoggedIn = true;
  });
  const algorithms = { serverHostKey: hostKeyAlgorithms(known) };
  const sftp = await watched<SFTPWrapper>((resolve) => {
    client
      .connect({ sock: socket, username: user, readyTimeout: 0, algorithms, hostVerifier, authHandler })
      .then(resolve, onError);
  });
  sftp.on('error', onError).on('close', () => drop(unreachable(host, 'the server closed it')));

  return {
    lost,
    ask: <Result>(path: string, send: (sftp: SFTPWrapper, done: Done<Result>) => void) =>
      watched<Result>((resolve, reject) => {
        const done: Done<Result> = (error, result) =>
          error ? reject(failure ?? refusal(path, host, error)) : resolve(result as Result);
        try {
          send(sftp, done);
        } catch (error) {
          done(error as Error);
        }
      }),
    end() {
      clearTimeout(silence);
      void Promise.allSettled([client.end()]);
      socket.unref();
    },
  };
}
