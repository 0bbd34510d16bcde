// File operations that give 0644 and 0755 whatever the umask, since Gemini and Gopher servers refuse other modes.
import {
  chmodSync,
  closeSync,
  copyFileSync,
  fchmodSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writevSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../problems.ts';

export const FILE_MODE = 0o644;
export const FOLDER_MODE = 0o755;
/** A shared web root may rely on new folders inheriting this bit. */
export const SET_GROUP_ID = 0o2000;
const CHUNK_BYTES = 1 << 20;

/** Text, bytes, or bytes in pieces, which saves joining those of a large file. */
type Data = string | Uint8Array | Uint8Array[];

/** `copyOf` is the absolute path of a file to copy. */
export type Content = Data | { copyOf: string };

export function bytesOf(data: Data): Buffer {
  return Array.isArray(data) ? Buffer.concat(data) : Buffer.from(data);
}

const lengthOf = (data: Data): number => [data].flat().reduce((sum, piece) => sum + Buffer.byteLength(piece), 0);

function writePieces(file: number, pieces: Uint8Array[]): void {
  const written = writevSync(file, pieces);
  // A full disk cuts a write short, and only the next one fails.
  if (written < lengthOf(pieces)) writeFileSync(file, bytesOf(pieces).subarray(written));
}

export function isCopy(content: Content): content is { copyOf: string } {
  return typeof content === 'object' && 'copyOf' in content;
}

export function readContent(content: Content): Buffer {
  return isCopy(content) ? readFileSync(content.copyOf) : bytesOf(content);
}

export function makeFolder(path: string): void {
  const first = mkdirSync(path, { recursive: true });
  if (first === undefined) return;
  for (let made = path; made.length >= first.length; made = dirname(made)) {
    chmodSync(made, FOLDER_MODE | (statSync(made).mode & SET_GROUP_ID));
  }
}

let umaskAllowsMode: boolean | undefined;

export function writeContent(path: string, content: Content): void {
  if (isCopy(content)) {
    copyFileSync(content.copyOf, path);
    chmodSync(path, FILE_MODE);
    return;
  }
  withFile(path, 'w', (file) => {
    umaskAllowsMode ??= (fstatSync(file).mode & 0o777) === FILE_MODE;
    if (!umaskAllowsMode) fchmodSync(file, FILE_MODE);
    if (Array.isArray(content)) writePieces(file, content);
    else writeFileSync(file, content);
  });
}

/** For a file that only one process writes at a time. */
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
    // Errors on a descriptor name no file.
    throw Object.assign(error as Error, { path });
  } finally {
    closeSync(file);
  }
}

/** Whether the file at `path`, of `size` bytes, holds exactly this content. */
export function holds(path: string, size: number, content: Content): boolean {
  if (!isCopy(content)) return lengthOf(content) === size && readFileSync(path).equals(bytesOf(content));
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
export function unless<Result>(codes: string[], action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (codes.includes(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}

export const ABSENT = ['ENOENT', 'ENOTDIR'];
