import { readFileSync, readSync, statSync } from 'node:fs';
import { fail } from '../problems.ts';
import { withFile } from './operations.ts';

export const MAX_TEXT_BYTES = 16 * 1024 * 1024;

/** Reads a text's bytes, or fails if it is too large. A caller that knows its `size` saves a call to `stat`. */
export function readLimited(path: string, file: string, size = statSync(path).size): Buffer {
  if (size > MAX_TEXT_BYTES)
    fail('this file is larger than the 16 MiB that a text may be', {
      file,
      fix: 'Split it, or publish it as it is from static/.',
    });
  return withFile(path, 'r', (descriptor) => readFileSync(descriptor));
}

export function readStart(path: string, length: number): Buffer {
  const start = Buffer.allocUnsafe(length);
  return start.subarray(
    0,
    withFile(path, 'r', (file) => readSync(file, start)),
  );
}

/** Enough of a file's start to tell whether it has front matter, whatever its encoding. */
export function peek(path: string): string {
  return readStart(path, 200)
    .toString('latin1')
    .replace(/[^\t-~]/g, '');
}
