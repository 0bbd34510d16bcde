// Finds the line of the user's own code that holds a value or threw an error, long after that code was loaded.

import { memoize } from '../../base/memoize.ts';
import type { Problem } from '../../base/problems.ts';
import { lineAt } from '../../base/text/offsets.ts';

type SourceLine = Readonly<Pick<Problem, 'file' | 'line'>>;
type Modules = ReadonlyMap<string, string>;

// A dead link in a layout is looked up for every page, so each search of the configuration is kept.
const known = new WeakMap<Modules, Map<string, SourceLine>>();

/** Where a value stands in data/articles.ts or a file that it imports, if it is written out there. */
export function lineOfValue(value: string, modules: Modules): SourceLine {
  const places = memoize(known, modules, () => new Map());
  return memoize(places, value, () => search(value, modules));
}

function search(value: string, modules: Modules): SourceLine {
  const forms = ["'", '"', '`', '('].map((opening) => opening + value + (opening === '(' ? ')' : opening));
  for (const [file, text] of modules) {
    const at = forms.map((form) => text.indexOf(form)).find((index) => index !== -1);
    if (at !== undefined) return { file, line: lineAt(text, at) };
  }
  return {};
}

// Tells which line of the user's own code threw an error, long after that code was loaded.
const filesByPath = new Map<string, string>();

export function noteSiteCode(path: string, file: string): void {
  filesByPath.set(path, file);
}

export function lineInSiteCode(error: unknown): { file: string; line: number } | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, path = '', line] of stack.matchAll(/^ +at (?:[^/]* \(|async )?(\/.*):(\d+):\d+\)?$/gm)) {
    const file = filesByPath.get(path);
    if (file) return { file, line: Number(line) };
  }
  return undefined;
}
