import type { AuthHandlerMiddleware, SFTPWrapper } from 'ssh2';
import SftpClient from 'ssh2-sftp-client';
import { messageOf } from '../../base/problems.ts';
import { StoreError, unreachable } from '../store/store.ts';
import { connectionFailure, refusal, TOO_MANY_TRIES } from './errors.ts';
import { hostTrust } from './host-trust.ts';
import type { Login } from './login.ts';
import type { SshSettings } from './settings.ts';
import { openTransport } from './transport.ts';

type Done<Result> = (error?: Error | null, result?: Result) => void;

export interface Connection {
  /** Sends one request about `path`. It fails, rather than hangs, when the connection is lost or silent. */
  ask<Result = void>(path: string, send: (sftp: SFTPWrapper, done: Done<Result>) => void): Promise<Result>;
  lost: AbortSignal;
  end(): void;
}

async function connectOnce(settings: SshSettings, login: Login): Promise<Connection> {
  const { host, user, proxy, timeoutMs } = settings;
  const trust = hostTrust(settings);
  const loss = new AbortController();
  const waiting = new Set<(error: unknown) => void>();
  // Until the host speaks, a jump host may be asking the user for something.
  let mayProxyBeAsking = proxy !== undefined && login.secrets.hasTerminal;

  // Only an answer counts as a sign of life: our own writes go on long after a server has stopped reading.
  const silence = setTimeout(() => {
    if (login.secrets.isAsking || mayProxyBeAsking) silence.refresh();
    else if (waiting.size > 0) drop(unreachable(host, 'no answer in time'));
  }, timeoutMs);
  const drop = (error: StoreError): void => {
    loss.abort(error);
    clearTimeout(silence);
    transport.destroy();
    for (const reject of waiting) reject(loss.signal.reason);
  };
  const onSignOfLife = (): void => {
    if (!loss.signal.aborted) silence.refresh();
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
      onSignOfLife();
    });
  };
  const transport = openTransport(settings, drop);

  const nextAttempt = login.begin();
  const authHandler: AuthHandlerMiddleware = (offered, isPartial, next) => {
    nextAttempt(offered, isPartial).then(
      (attempt) => {
        onSignOfLife();
        if (!attempt) drop(new StoreError('lasting', `${host} refused to let ${user} log in`, login.advice));
        else if (!loss.signal.aborted) next(attempt);
      },
      (error: unknown) => drop(new StoreError('lasting', `no login to ${host}: ${messageOf(error)}`)),
    );
  };
  // This must answer at once: ssh2 would take a promise for a yes.
  const hostVerifier = (key: Buffer): boolean => {
    mayProxyBeAsking = false;
    onSignOfLife();
    const objection = trust.objectionTo(key);
    if (objection) loss.abort(objection);
    return !objection;
  };
  const onError = (error: unknown): void => drop(connectionFailure(host, error));

  const client = new SftpClient('triptych', { error: onError });
  const algorithms = { serverHostKey: trust.algorithms };
  const sftp = await watched<SFTPWrapper>((resolve) => {
    client
      .connect({ sock: transport.stream, username: user, readyTimeout: 0, algorithms, hostVerifier, authHandler })
      .then(resolve, onError);
  });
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
    end() {
      clearTimeout(silence);
      void Promise.allSettled([client.end()]);
      transport.release();
    },
  };
}

/** A server allows only a few tries on one connection, which a crowded agent can use up. */
export function connect(settings: SshSettings, login: Login): Promise<Connection> {
  return connectOnce(settings, login).catch((error: StoreError) => {
    if (error.cause !== TOO_MANY_TRIES) throw error;
    if (login.noteHangUp()) return connect(settings, login);
    throw new StoreError('lasting', `${settings.host} refused to let ${settings.user} log in`, login.advice);
  });
}
