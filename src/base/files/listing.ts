import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { compareText } from '../text/clean.ts';
import { anyOf } from '../text/patterns.ts';

/** Maps each file's path within a folder, with accents composed, to its absolute path. */
export type Listing = ReadonlyMap<string, string>;

// These are never part of a site.
const LITTER = anyOf([
  // Version control.
  /^\.(git|gitkeep|gitignore|hg|svn)$|^CVS$/,
  // File managers.
  /^\.(DS_Store|AppleDouble|directory)$|^\._|^\.Trash/,
  /^(__MACOSX|@eaDir|(eh)?[Tt]humbs\.db|[Dd]esktop\.ini)$/,
  // Emacs, Vim and other editors.
  /^\.#|^#.*#$|~$|^\..*\.sw.$|\.(swp|kate-swp)$/,
  /^\.goutputstream-|^\.(idea|vscode)$/,
  // Word and LibreOffice.
  /^~\$|^~WR.*\.tmp$|^\.~lock\./,
  // Syncthing, Dropbox and iCloud.
  /^\.st(folder|versions|ignore)$|^[.~]syncthing/,
  /^\.dropbox|^\..*\.icloud$/,
]);

// Another version of a file.
const STRAY_COPY = anyOf(
  [
    /\.sync-conflict-\d{8}-/, // tea.sync-conflict-20260131-120000.md
    /\([^/]*(conflicted\scopy|case\sconflict|SFConflict)/, // tea (conflicted copy 2026-01-31).md
    /_conflict-\d{8}-/, // tea_conflict-20260131-120000.md
    /_(BACKUP|BASE|LOCAL|REMOTE)_\d+\./, // tea_LOCAL_123.md, from git mergetool
    /\.(orig|rej|bak|save(\.\d+)?)$/, // tea.md.orig
  ],
  'i',
);

/** Such a copy may hold words that the original lacks, so the writer is told of it. Litter is skipped in silence. */
export const isStrayCopy = (name: string): boolean => STRAY_COPY.test(name);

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
