// File operations that give 0644 and 0755 whatever the umask, since Gemini and Gopher servers refuse other modes.
import {
  chmodSync,
  closeSync,
  copyFileSync,
  fchmodSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../problems.ts';

export const FILE_MODE = 0o644;
export const FOLDER_MODE = 0o755;
/** A shared web root may rely on new folders inheriting this bit. */
export const SET_GROUP_ID = 0o2000;
const CHUNK_BYTES = 1 << 20;

/** `copyOf` is the absolute path of a file to copy. */
export type Content = string | Uint8Array | { copyOf: string };

export function isCopy(content: Content): content is { copyOf: string } {
  return typeof content === 'object' && 'copyOf' in content;
}

export function readContent(content: Content): Buffer {
  return isCopy(content) ? readFileSync(content.copyOf) : Buffer.from(content);
}

export function makeFolder(path: string): void {
  const first = mkdirSync(path, { recursive: true });
  if (first === undefined) return;
  for (let made = path; made.length >= first.length; made = dirname(made)) {
    chmodSync(made, FOLDER_MODE | (statSync(made).mode & SET_GROUP_ID));
  }
}

export function writeContent(path: string, content: Content): void {
  if (isCopy(content)) {
    copyFileSync(content.copyOf, path);
    chmodSync(path, FILE_MODE);
    return;
  }
  withFile(path, 'w', (file) => {
    fchmodSync(file, FILE_MODE);
    writeFileSync(file, content);
  });
}

/** The temporary name is fixed, so two processes must not write the same file at once. */
export function writeAtomically(path: string, content: Content): void {
  const temporary = `${path}.triptych-new`;
  try {
    writeContent(temporary, content);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

export function withFile<Result>(path: string, flags: string, action: (file: number) => Result): Result {
  const file = openSync(path, flags, FILE_MODE);
  try {
    return action(file);
  } catch (error) {
    // An error on a descriptor has no path, which our message needs.
    throw Object.assign(error as Error, { path });
  } finally {
    closeSync(file);
  }
}

/** Whether the file at `path`, of `size` bytes, holds exactly this content. */
export function hasContent(path: string, size: number, content: Content): boolean {
  if (!isCopy(content)) return Buffer.byteLength(content) === size && readFileSync(path).equals(Buffer.from(content));
  if (statSync(content.copyOf).size !== size) return false;
  const chunkAt = (file: number, buffer: Buffer): Buffer => buffer.subarray(0, readSync(file, buffer));
  const [a, b] = [0, 1].map(() => Buffer.allocUnsafe(Math.min(size, CHUNK_BYTES))) as [Buffer, Buffer];
  return withFile(path, 'r', (first) =>
    withFile(content.copyOf, 'r', (second) => {
      for (let done = 0; done < size; done += CHUNK_BYTES)
        if (!chunkAt(first, a).equals(chunkAt(second, b))) return false;
      return true;
    }),
  );
}

/** Runs a file operation, and gives undefined if it fails with one of these codes. */
export function ignoringCodes<Result>(codes: string[], action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (codes.includes(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}

export const ABSENT = ['ENOENT', 'ENOTDIR'];
