import { readFileSync, readSync, statSync } from 'node:fs';
import { fail } from '../problems.ts';
import { withFile } from './operations.ts';

export const MAX_TEXT_BYTES = 16 * 1024 * 1024;
const SCRATCH_BYTES = 256 * 1024;

/** Reads a text's bytes, unless there are too many. `size` saves a look if it is known. */
export function readLimited(path: string, file: string, size = statSync(path).size): Buffer {
  if (size > MAX_TEXT_BYTES)
    fail('this file is larger than the 16 MiB that a text may be', {
      file,
      fix: 'Split it, or publish it as it is from static/.',
    });
  return withFile(path, 'r', (descriptor) => readFileSync(descriptor));
}

let scratch: Buffer | undefined;

/** Like `readLimited`, but the bytes are good only until the next call. This saves fresh memory for each file. */
export function readBriefly(path: string, file: string, expectedSize: number | undefined): Buffer {
  if (expectedSize === undefined || expectedSize >= SCRATCH_BYTES) return readLimited(path, file, expectedSize);
  scratch ??= Buffer.allocUnsafeSlow(SCRATCH_BYTES);
  const bytes = scratch;
  const size = withFile(path, 'r', (descriptor) => readSync(descriptor, bytes, 0, SCRATCH_BYTES, 0));
  return size === expectedSize ? bytes.subarray(0, size) : readLimited(path, file);
}
