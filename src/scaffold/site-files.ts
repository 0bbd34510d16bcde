import { chmodSync, constants, copyFileSync, lstatSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Content } from '../base/files/operations.ts';
import { ABSENT, ignoringCodes, isCopy } from '../base/files/operations.ts';
import { PACKAGE_ROOT } from '../base/package.ts';
import { manifestWith, type Release } from './release.ts';

export type Files = Map<string, Content>;

/** What every site gets beside its content. `manifest` is the text of a package.json to build on. */
export function projectFiles(release: Release, manifest?: string): Files {
  return new Map<string, Content>([
    ['Makefile', { copyOf: `${PACKAGE_ROOT}assets/project/Makefile` }],
    ['tsconfig.json', { copyOf: `${PACKAGE_ROOT}assets/project/tsconfig.json` }],
    ['.gitignore', '/output/\n/.cache/\n/node_modules/\n'],
    ['package.json', manifestWith(release, manifest)],
    ...release.files,
  ]);
}

/** Creates files, and never replaces one. Gives the names of those that were there already. */
export function createFiles(folder: string, files: Files): string[] {
  const kept: string[] = [];
  for (const [name, content] of files) {
    const path = join(folder, name);
    if (ignoringCodes(ABSENT, () => lstatSync(path))) {
      kept.push(name);
      continue;
    }
    mkdirSync(dirname(path), { recursive: true });
    if (isCopy(content)) copyFileSync(content.copyOf, path, constants.COPYFILE_EXCL);
    else writeFileSync(path, content, { flag: 'wx' });
    // A copy of a read-only file is still the user's to edit.
    chmodSync(path, statSync(path).mode | 0o200);
  }
  return kept;
}
