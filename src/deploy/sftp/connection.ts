import type { ConnectConfig, SFTPWrapper } from 'ssh2';
import type { StoreError } from '../store/store.ts';
import { unreachable } from '../store/store.ts';
import { connectionFailure, refusal } from './errors.ts';

type Done<Result> = (error?: Error | null, result?: Result) => void;

export interface Connection {
  /** Sends one request about `path`. It fails, rather than hangs, when the connection is lost or silent. */
  ask<Result = void>(path: string, send: (sftp: SFTPWrapper, done: Done<Result>) => void): Promise<Result>;
  lost: AbortSignal;
}

/** One attempt to reach a server and log in: by OpenSSH, or by our own login. */
export interface Route {
  /** How the SFTP client is to connect. */
  config: Promise<ConnectConfig>;
  /** Whether the login may be waiting for the user, whom no timeout hurries. */
  mayBeAsking(): boolean;
  close(): void;
}

export type OpenRoute = (onLost: (error: StoreError) => void) => Route;

/** The connection ends when `end` is aborted. */
export async function connect(host: string, open: OpenRoute, timeoutMs: number, end: AbortSignal): Promise<Connection> {
  end.throwIfAborted();
  const loss = new AbortController();
  const waiting = new Set<(error: unknown) => void>();
  let isLoggedIn = false;

  // Only an answer counts as a sign of life: our own writes go on long after a server has stopped reading.
  const silence = setTimeout(() => {
    if (!isLoggedIn && route.mayBeAsking()) silence.refresh();
    else if (waiting.size > 0) drop(unreachable(host, 'no answer in time'));
  }, timeoutMs);
  const drop = (error: unknown): void => {
    if (loss.signal.aborted) return;
    loss.abort(error);
    clearTimeout(silence);
    route.close();
    for (const reject of waiting) reject(error);
  };
  const watched = <Result>(
    start: (resolve: (result: Result) => void, reject: (error: unknown) => void) => void,
  ): Promise<Result> => {
    if (loss.signal.aborted) return Promise.reject(loss.signal.reason);
    if (waiting.size === 0) silence.refresh();
    let fail: (error: unknown) => void;
    return new Promise<Result>((resolve, reject) => {
      fail = reject;
      waiting.add(reject);
      start(resolve, reject);
    }).finally(() => {
      waiting.delete(fail);
      if (!loss.signal.aborted) silence.refresh();
    });
  };
  const route = open(drop);
  end.addEventListener('abort', () => drop(end.reason), { signal: loss.signal });

  const onError = (error: unknown): void => drop(connectionFailure(host, error));
  const sftp = await watched<SFTPWrapper>((resolve) => {
    Promise.all([import('ssh2-sftp-client'), route.config])
      .then(([library, config]) =>
        new library.default('triptych', { error: onError }).connect({ ...config, readyTimeout: 0 }),
      )
      .then(resolve, onError);
  });
  isLoggedIn = true;
  sftp.on('error', onError).on('close', () => drop(unreachable(host, 'the server closed it')));

  return {
    lost: loss.signal,
    ask: <Result>(path: string, send: (sftp: SFTPWrapper, done: Done<Result>) => void) =>
      watched<Result>((resolve, reject) => {
        const done: Done<Result> = (error, result) =>
          error ? reject(loss.signal.reason ?? refusal(path, host, error)) : resolve(result as Result);
        try {
          send(sftp, done);
        } catch (error) {
          done(error as Error);
        }
      }),
  };
}
