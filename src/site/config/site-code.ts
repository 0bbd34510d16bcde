// Tells which line of the user's own code threw an error, long after that code was loaded.
const filesByPath = new Map<string, string>();

export function noteSiteCode(path: string, file: string): void {
  filesByPath.set(path, file);
}

export function placeInSiteCode(error: unknown): { file: string; line: number } | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, path = '', line] of stack.matchAll(/^ +at (?:[^/]* \(|async )?(\/.*):(\d+):\d+\)?$/gm)) {
    const file = filesByPath.get(path);
    if (file) return { file, line: Number(line) };
  }
  return undefined;
}
