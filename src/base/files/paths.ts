import { readlinkSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { ABSENT, ignoringCodes } from './operations.ts';

/** Follows every link on a path, even if its end does not exist yet. */
export function realLocation(path: string): string {
  const real = ignoringCodes(ABSENT, () => realpathSync.native(path));
  if (real) return real;
  const parent = realLocation(dirname(path));
  const dangling = ignoringCodes([...ABSENT, 'EINVAL'], () => readlinkSync(path));
  return dangling ? realLocation(resolve(parent, dangling)) : join(parent, basename(path));
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

export function expandHome(path: string): string {
  return path.replace(/^~(?=\/|$)/, () => homedir());
}
