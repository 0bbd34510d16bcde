// What SSH and SFTP report, as sentences for the user.
import { messageOf } from '../../base/problems.ts';
import { StoreError, unreachable } from '../store/store.ts';

// SFTP's status codes.
const NO_SUCH_FILE = 2;
const DENIED = 3;
export const UNSUPPORTED = 8;

export const TOO_MANY_TRIES = 'too many tries';

/** The way round whatever OpenSSH can do and ssh2 cannot. */
export const USE_RSYNC = 'Add an ordinary key to the account, or deploy with rsync as docs/deploying.md shows.';

export function refusal(path: string, host: string, error: unknown): StoreError {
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

export function connectionFailure(host: string, error: unknown): StoreError {
  const text = messageOf(error);
  // Where SFTP expects a packet's length, it finds the first letters of the script's words.
  if (/Packet length \d+ exceeds/.test(text)) {
    return new StoreError(
      'lasting',
      `a login script on ${host} prints text, which breaks SFTP`,
      'Make the start-up files there, such as ~/.bashrc, print only in an interactive shell.',
    );
  }
  if (!/no matching|authentication failures|subsystem/i.test(text)) return unreachable(host, text);
  const refused = new StoreError('lasting', `${host} refused the connection: ${text}`, 'Try it with sftp.');
  return Object.assign(refused, { cause: /authentication failures/i.test(text) ? TOO_MANY_TRIES : undefined });
}
