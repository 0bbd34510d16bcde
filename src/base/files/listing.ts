import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { compareText } from '../text/clean.ts';

/** Maps each file's path within a folder, with accents composed, to its absolute path. */
export type Listing = ReadonlyMap<string, string>;

// What version control, file managers and editors leave behind is never part of a site.
const LITTER = /^(?:\.git|\.gitkeep|\.gitignore|\.hg|\.svn|CVS|\.DS_Store|Thumbs\.db|\._.*|\.#.*|#.*#|.*~|\..*\.sw.)$/;

interface ListingOptions {
  skipped?: RegExp;
  /** Gathers the paths of the links that were followed. */
  links?: string[];
}

/** Lists the files below some folders, following links. A later folder's file replaces an earlier one's. */
export function listFiles(folders: string[], { skipped, links }: ListingOptions = {}): Listing {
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
      if (target !== item) links?.push(path);
      if (target.isDirectory()) visit(path, `${name}/`, [...ancestors, real]);
      else if (target.isFile()) files.set(name, path);
    }
  }

  for (const folder of new Set(folders)) if (existsSync(folder)) visit(folder, '', []);
  return files;
}
