import { type Stats, statSync } from 'node:fs';

/** Differs after any change to a file. The change time is in it because no program can set that back. */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size},${mtimeMs},${ctimeMs},${ino}`;
}

/** A source's stamp, unless it changed so recently that another change could leave the same one. */
export function settledStampOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return undefined;
  const clockTick = stats.ctimeMs % 1000 === 0 ? 2000 : 50;
  return Date.now() - stats.ctimeMs > clockTick ? stampOf(stats) : undefined;
}
