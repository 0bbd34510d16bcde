import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { once } from '../memoize.ts';
import { BUNDLE_FILE } from '../package.ts';
import { problemsOf } from '../problems.ts';
import { digest } from '../text/digest.ts';
import { writeAtomically } from './operations.ts';
import { stampOf } from './stamp.ts';

export const CACHE_FOLDER = '.cache';

/** Changes with the installed code, so that an upgrade does not reuse what an older release cached. */
export const ownStamp: () => number = once(() => stampOf(statSync(BUNDLE_FILE)));

const headerOf = (key: string, body: string | Uint8Array): string => digest(key) + digest(body);

export function ignoringSystemErrors<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (problemsOf(error)) return undefined;
    throw error;
  }
}

/** Gives the bytes that any release saved under the same key, if they are whole. */
export function readAcrossReleases(root: string, name: string, key: string): Buffer | undefined {
  const bytes = ignoringSystemErrors(() => readFileSync(join(root, CACHE_FOLDER, name)));
  const end = bytes?.indexOf('\n') ?? 0;
  const body = bytes?.subarray(end + 1);
  return body && bytes?.toString('latin1', 0, end) === headerOf(key, body) ? body : undefined;
}

export function writeAcrossReleases(root: string, name: string, key: string, content: string | Uint8Array): void {
  const file = join(root, CACHE_FOLDER, name);
  ignoringSystemErrors(() => {
    mkdirSync(join(file, '..'), { recursive: true });
    writeAtomically(file, Buffer.concat([Buffer.from(`${headerOf(key, content)}\n`), Buffer.from(content)]));
  });
}

/** The usual cache, which an upgrade of Triptych empties. */
export const readCached: typeof readAcrossReleases = (root, name, key) =>
  readAcrossReleases(root, name, `${ownStamp()} ${key}`);
export const writeCached: typeof writeAcrossReleases = (root, name, key, content) =>
  writeAcrossReleases(root, name, `${ownStamp()} ${key}`, content);
