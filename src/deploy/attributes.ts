import picomatch from 'picomatch';
import { mediaTypeOf } from '../base/text/media-types.ts';
import type { Target } from '../site/config/deploy-schema.ts';
import type { LocalFile } from './local-files.ts';
import type { Wanted } from './plan.ts';

const FOR_GOOD = 'public, max-age=31536000, immutable';

/** A glob without a slash matches in any folder. */
const globMatcher = (glob: string): ((path: string) => boolean) =>
  picomatch(glob.replace(/^\//, ''), { dot: true, basename: !glob.includes('/') });

/** Gives each file the headers or the mode that it is to have on a target. */
export function withAttributes(files: LocalFile[], { to, cacheControl = {}, acl, executable = [] }: Target): Wanted[] {
  if (to.kind !== 's3') {
    const programs = executable.map(globMatcher);
    return files.map((file) => (programs.some((matches) => matches(file.path)) ? { ...file, executable: true } : file));
  }
  const rules = Object.entries(cacheControl).map(([glob, value]) => ({ matches: globMatcher(glob), value }));
  return files.map((file) => ({
    ...file,
    contentType: mediaTypeOf(file.path),
    cacheControl: rules.find(({ matches }) => matches(file.path))?.value ?? (file.immutable ? FOR_GOOD : undefined),
    acl,
  }));
}
