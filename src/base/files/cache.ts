// Files in .cache/ only ever save time. One that is missing, damaged or unwritable is no error.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { once } from '../once.ts';
import { BUNDLE_FILE } from '../package.ts';
import { problemsOf } from '../problems.ts';
import { digest } from '../text/digest.ts';
import { writeAtomically } from './operations.ts';
import { stampOf } from './stamp.ts';

export const CACHE_FOLDER = '.cache';

/** Tells one installed Triptych from another, which might make something else of the same key. */
export const ownStamp: () => number = once(() => stampOf(statSync(BUNDLE_FILE)));

function headerOf(key: string, body: Uint8Array[]): string {
  const sum = body.reduce((hash, piece) => hash.update(piece), createHash('sha1'));
  return `${digest(key)}${sum.digest('base64url')}`;
}

export function ignoringSystemErrors<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (problemsOf(error)) return undefined;
    throw error;
  }
}

/** Gives the bytes that any release saved under the same key, if they are whole. */
export function readLasting(root: string, name: string, key: string): Buffer | undefined {
  const bytes = ignoringSystemErrors(() => readFileSync(join(root, CACHE_FOLDER, name)));
  const end = bytes?.indexOf('\n') ?? 0;
  const body = bytes?.subarray(end + 1);
  return body && bytes?.toString('latin1', 0, end) === headerOf(key, [body]) ? body : undefined;
}

export function writeLasting(
  root: string,
  name: string,
  key: string,
  content: string | Uint8Array | Uint8Array[],
): void {
  const pieces = typeof content === 'string' ? [Buffer.from(content)] : [content].flat();
  const file = join(root, CACHE_FOLDER, name);
  ignoringSystemErrors(() => {
    mkdirSync(join(file, '..'), { recursive: true });
    writeAtomically(file, [Buffer.from(`${headerOf(key, pieces)}\n`), ...pieces]);
  });
}

/** These two are for what another release might make otherwise. */
export const readCached: typeof readLasting = (root, name, key) => readLasting(root, name, `${ownStamp()} ${key}`);
export const writeCached: typeof writeLasting = (root, name, key, content) =>
  writeLasting(root, name, `${ownStamp()} ${key}`, content);
