// The record of written files is all that allows a later build to remove one. It lives with the output,
// because .cache/ may be deleted at any time.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ABSENT, ignoringCodes, writeAtomically } from '../../base/files/operations.ts';
import { fail } from '../../base/problems.ts';
import { parseRecord } from '../../base/text/json.ts';
import { staysInside } from '../../base/text/urls.ts';
import { TREES } from '../../site/config/trees.ts';

const RECORD_FILE = '.triptych-files.json';
const VERSION = 1;

/** Paths below the output folder, such as `html/index.html`. */
export function readRecord(output: string): string[] {
  const file = join(output, RECORD_FILE);
  const text = ignoringCodes(ABSENT, () => readFileSync(file, 'utf8'));
  if (text === undefined) return [];
  const { version, files } = parseRecord(text);
  if (typeof version === 'number' && version > VERSION) {
    fail(`a newer Triptych wrote this record (format ${version})`, {
      file,
      fix: 'Upgrade Triptych. Nothing was changed.',
    });
  }
  if (version !== VERSION || !Array.isArray(files) || !files.every((path) => typeof path === 'string')) {
    fail('the record of written files is damaged', {
      file,
      fix: 'Delete it and build again. Files that are no longer part of the site must then be removed by hand.',
    });
  }
  return files;
}

/** Checks a path from the record, so that an edited record cannot make a build remove other files. */
export function isInTree(path: string): boolean {
  return staysInside(path) && TREES.some((tree) => path.startsWith(`${tree}/`));
}

export function writeRecord(output: string, files: Iterable<string>): void {
  const sorted = [...files].sort();
  const file = join(output, RECORD_FILE);
  if (sorted.length === 0) rmSync(file, { force: true });
  else writeAtomically(file, `${JSON.stringify({ version: VERSION, files: sorted }, null, 1)}\n`);
}
