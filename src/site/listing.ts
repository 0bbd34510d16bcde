import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../package.ts';
import { compareText } from '../text/clean.ts';
import type { Listing, Site } from './model.ts';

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

/** The absolute path of a file in data/ or static/. */
export function pathOnDisk({ root, files }: Site, file: string): string {
  const name = file.slice(file.indexOf('/') + 1);
  return (file.startsWith('data/') ? files.data : files.static).get(name) ?? `${root}/${file}`;
}

const SOURCE_FOLDERS = ['data', 'templates', 'static', 'src', 'node_modules', '.git'];

/** A site's own templates and static files lie over its theme's, and those over the built-in ones. */
export function listSite(root: string, theme: string | undefined): Pick<Site, 'files' | 'sourcePlaces'> {
  const links: string[] = [];
  const layers = (folder: string): string[] =>
    [PACKAGE_ROOT, theme, root].flatMap((base) => (base ? join(base, folder) : []));
  const [data, staticFiles, templates] = [[join(root, 'data')], layers('static'), layers('templates')].map((folders) =>
    listFiles(folders, { links }),
  ) as [Listing, Listing, Listing];
  const sourcePlaces = [
    ...SOURCE_FOLDERS.map((name) => join(root, name)),
    ...layers('static'),
    ...layers('templates'),
    ...links,
  ];
  return { files: { data, static: staticFiles, templates }, sourcePlaces };
}
