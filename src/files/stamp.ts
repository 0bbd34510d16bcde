import { type Stats, statSync } from 'node:fs';

/** Differs after any change to a file. The change time is in it because no program can set that back. */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  // Short, whole numbers keep the cache small and quick to write.
  return `${size},${Math.trunc(mtimeMs % 1e9)},${Math.trunc(ctimeMs / 1e6)},${Math.trunc((ctimeMs % 1e6) * 1000)},${ino}`;
}

export interface SourceStats {
  size: number;
  /** Unset if the file changed so recently that another change could leave the same stamp. */
  stamp: string | undefined;
}

export function statSource(path: string): SourceStats {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return { size: 0, stamp: undefined };
  const clockTick = stats.ctimeMs % 1000 === 0 ? 2000 : 50;
  return { size: stats.size, stamp: Date.now() - stats.ctimeMs > clockTick ? stampOf(stats) : undefined };
}
