import { randomUUID } from 'node:crypto';
import { type Stats, statSync } from 'node:fs';

// A prime, small enough that no step of `stampOf` leaves the whole numbers that a double can hold.
const MODULUS = 4_398_046_511_093;

/**
 * Differs after any change to a file. The change time is in it because no program can set that back.
 * `earlier` makes one stamp of several files'.
 */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats, earlier = 0): number {
  return mixed(mixed(mixed(mixed(earlier, size), mtimeMs * 1000), ctimeMs * 1000), ino);
}

export function mixed(stamp: number, part: number): number {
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

/** A source's stamp or, if it has none yet, a text that nothing will match. */
export function versionOf(path: string): string {
  return String(statSource(path).stamp ?? randomUUID());
}
