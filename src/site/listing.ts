import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { compareText } from '../text/clean.ts';
import type { Listing, Site } from './model.ts';

// What version control, file managers and editors leave behind is never part of a site.
const LITTER = /^(?:\.git|\.gitkeep|\.gitignore|\.hg|\.svn|CVS|\.DS_Store|Thumbs\.db|\._.*|\.#.*|#.*#|.*~|\..*\.sw.)$/;

/** Lists the files below some folders, following links. A later folder's file replaces an earlier one's. */
export function listFiles(folders: string[], skipped?: RegExp): Listing {
  const files = new Map<string, string>();

  function visit(folder: string, prefix: string, ancestors: string[]): void {
    const real = realpathSync.native(folder);
    if (ancestors.includes(real)) return;
    const items = readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
    for (const item of items) {
      if (LITTER.test(item.name)) continue;
      const path = `${folder}/${item.name}`;
      const name = prefix + item.name.normalize();
      if (skipped?.test(name)) continue;
      const target = item.isSymbolicLink() && existsSync(path) ? statSync(path) : item;
      if (target.isDirectory()) visit(path, `${name}/`, [...ancestors, real]);
      else if (target.isFile()) files.set(name, path);
    }
  }

  for (const folder of new Set(folders)) if (existsSync(folder)) visit(folder, '', []);
  return files;
}

/** The absolute path of a file in data/ or static/. */
export function pathOnDisk({ root, files }: Site, file: string): string {
  const name = file.slice(file.indexOf('/') + 1);
  return (file.startsWith('data/') ? files.data : files.static).get(name) ?? `${root}/${file}`;
}
