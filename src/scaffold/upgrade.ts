import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ABSENT, ignoringCodes } from '../base/files/operations.ts';
import { isRecord } from '../base/text/json.ts';
import { pattern } from '../base/text/patterns.ts';
import { configFileIn } from '../site/config/evaluate.ts';
import { manifestWith, PACKED_RELEASE, readManifest, releaseFrom } from './release.ts';
import { createFiles, projectFiles } from './site-files.ts';

const ONLY_RULE = /build serve check deploy clean help:\n\t@\$\(TRIPTYCH\).*\n/;
// Release 1.0 wrote this, which runs whichever copy made the site.
const FIRST_MAKEFILE = pattern()`^\.POSIX:\n\.PHONY:.*\n\nTRIPTYCH = .*\n\n${ONLY_RULE}$`;

/** Makes a site use the running release, or the one at a git URL. Gives the dependency that it now has. */
export async function upgrade(root: string, gitUrl: string | undefined): Promise<string> {
  configFileIn(root);
  const read = (name: string): string | undefined =>
    ignoringCodes(ABSENT, () => readFileSync(join(root, name), 'utf8'));
  const manifest = read('package.json');
  const { dependencies } = readManifest(manifest ?? '{}');
  const before = String(isRecord(dependencies) && dependencies.triptych);
  const release = await releaseFrom(gitUrl ?? (before.startsWith('git') ? before : undefined));

  if (FIRST_MAKEFILE.test(read('Makefile') ?? '')) rmSync(join(root, 'Makefile'));
  createFiles(root, projectFiles(release));
  writeFileSync(join(root, 'package.json'), manifestWith(release, manifest));
  const oldFile = before.replace(/^file:/, '');
  if (before !== release.dependency && PACKED_RELEASE.test(oldFile)) rmSync(join(root, oldFile), { force: true });

  // A git URL stays the same while its commit moves on, so npm must forget the one that it has.
  rmSync(join(root, 'node_modules/triptych'), { recursive: true, force: true });
  const lock = JSON.parse(read('package-lock.json') ?? '{}') as { packages?: Record<string, unknown> };
  if (lock.packages) {
    delete lock.packages['node_modules/triptych'];
    writeFileSync(join(root, 'package-lock.json'), `${JSON.stringify(lock, null, 2)}\n`);
  }
  return release.dependency;
}
