import { memoize, once } from '../../base/memoize.ts';
import type { Account, AskSecret } from './account.ts';
import { type Connection, connect, type OpenRoute } from './connection.ts';
import { SftpDisk } from './disk.ts';
import { passedOverKeyFile } from './errors.ts';
import { openSshRoute } from './openssh.ts';

/** Gives a function that logs in: with ssh if it is installed, and by ourselves if not. */
function loginFor(
  account: Account,
  timeoutMs: number,
  askSecret: AskSecret | undefined,
  end: AbortSignal,
): () => Promise<Connection> {
  const by = (route: OpenRoute): Promise<Connection> => connect(account.host, route, timeoutMs, end);
  const sshRoute = once(() => openSshRoute(account, timeoutMs, askSecret !== undefined));
  const ownRoute = once(async () => {
    const agent = sshRoute() ? undefined : process.env.SSH_AUTH_SOCK;
    return (await import('./own-login.ts')).ownRoute(account, agent, askSecret);
  });
  return async () => {
    const route = sshRoute();
    if (!route) return by(await ownRoute());
    // Release 1.1 logged in with key files that ssh passes over, so those must keep working.
    return by(route).catch((error: unknown) => {
      if (!passedOverKeyFile(error)) throw error;
      return ownRoute()
        .then(by)
        .catch(() => Promise.reject(error));
    });
  };
}

/** The SFTP connections of one deploy: one for each account, however many targets it has. */
export class Logins {
  readonly #disks = new Map<string, SftpDisk>();
  readonly #end = new AbortController();
  readonly #askSecret: AskSecret | undefined;
  readonly #interruption: AbortSignal | undefined;

  constructor(askSecret: AskSecret | undefined, interruption: AbortSignal | undefined) {
    this.#askSecret = askSecret;
    this.#interruption = interruption;
  }

  diskFor(account: Account, timeoutMs: number): SftpDisk {
    return memoize(this.#disks, JSON.stringify(account), () => {
      const logIn = loginFor(account, timeoutMs, this.#askSecret, this.#end.signal);
      return new SftpDisk(async () => {
        // An interruption ends a login at once. A connection that is open stays, so that the deploy can tidy up.
        const giveUp = (): void => this.close();
        this.#interruption?.addEventListener('abort', giveUp);
        try {
          return await logIn();
        } finally {
          this.#interruption?.removeEventListener('abort', giveUp);
        }
      });
    });
  }

  close(): void {
    this.#end.abort();
  }
}
