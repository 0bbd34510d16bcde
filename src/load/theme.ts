import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { expandHome } from '../base/files/home.ts';
import { fail } from '../base/problems.ts';
import { CONFIG_FILE } from '../site/config/evaluate.ts';

/** A theme is a folder, or else a package that the site can reach. */
export function themeFolder(root: string, theme: string): string {
  const packageFolders = createRequire(join(root, 'package.json')).resolve.paths(theme) ?? [];
  const candidates = [resolve(root, expandHome(theme)), ...packageFolders.map((folder) => join(folder, theme))];
  const found = candidates.find((folder) => ['templates', 'static'].some((name) => existsSync(join(folder, name))));
  return (
    found ??
    fail(`the theme "${theme}" was not found`, {
      file: CONFIG_FILE,
      fix: `Name a folder that holds templates/ or static/${/^[.~/]/.test(theme) ? '.' : `, or run: npm install ${theme}`}`,
    })
  );
}
