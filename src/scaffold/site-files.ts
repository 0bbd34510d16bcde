import {
  chmodSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import type { Content } from '../base/files/operations.ts';
import { ABSENT, isCopy, unless } from '../base/files/operations.ts';
import { PACKAGE_ROOT } from '../base/package.ts';

export type Files = Map<string, Content>;

/** `triptych` if that starts this copy for good, or else this copy's own path. */
function command(): string {
  const own = realpathSync(join(PACKAGE_ROOT, 'bin/triptych.cjs'));
  const lasting = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const isOnPath = lasting.some(
    (folder) => unless([...ABSENT, 'EACCES'], () => realpathSync(join(folder, 'triptych'))) === own,
  );
  return isOnPath
    ? 'triptych'
    : `node '${own
        .replaceAll("'", "'\\''")
        .replaceAll('$', () => '$$')
        .replaceAll('#', '\\#')}'`;
}

/** What every new site gets beside its content. */
export function projectFiles(): Files {
  const makefile = `.POSIX:
.PHONY: build serve check deploy clean help

TRIPTYCH = ${command()}

build serve check deploy clean help:
\t@$(TRIPTYCH) $@ $(ARGS)
`;
  return new Map([
    ['Makefile', makefile],
    ['.gitignore', '/output/\n/.cache/\n/node_modules/\n'],
  ]);
}

/** Creates files, and never replaces one. Gives the names of those that were there already. */
export function createFiles(folder: string, files: Files): string[] {
  const kept: string[] = [];
  for (const [name, content] of files) {
    const path = join(folder, name);
    if (unless(ABSENT, () => lstatSync(path))) {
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
