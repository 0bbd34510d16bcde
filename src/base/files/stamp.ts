import { randomUUID } from 'node:crypto';
import { type Stats, statSync } from 'node:fs';

// This prime is small enough that the sums in `extendStamp` stay exact in a double.
const MODULUS = 4_398_046_511_093;

/**
 * A stamp is a number made from a file's size, times and inode, so it changes with the file and needs no reading.
 * To get one stamp for several files, pass each result on as `earlier`.
 */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats, earlier = 0): number {
  return extendStamp(extendStamp(extendStamp(extendStamp(earlier, size), mtimeMs * 1000), ctimeMs * 1000), ino);
}

export function extendStamp(stamp: number, part: number): number {
  return (stamp * 1021 + (Math.trunc(part) % MODULUS)) % MODULUS;
}

export interface SourceStats {
  size: number;
  /** Unset if the file changed so recently that another change could leave the same stamp. */
  stamp: number | undefined;
}

export function statSource(path: string): SourceStats {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return { size: 0, stamp: undefined };
  const clockTick = stats.ctimeMs % 1000 === 0 ? 2000 : 50;
  return { size: stats.size, stamp: Date.now() - stats.ctimeMs > clockTick ? stampOf(stats) : undefined };
}

/** A file's stamp, or a random text if the file changed too recently to have one, so that it counts as changed. */
export function versionOf(path: string): string {
  return String(statSource(path).stamp ?? randomUUID());
}
