import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { compareText } from '../text/clean.ts';

/** Maps each file's path within a folder, with accents composed, to its absolute path. */
export type Listing = ReadonlyMap<string, string>;

const anyOf = (patterns: string, flags = ''): RegExp => new RegExp(patterns.trim().split(/\s+/).join('|'), flags);

// What version control, file managers, editors and sync tools leave behind is never part of a site.
const LITTER = anyOf(String.raw`
  ^\.(git|gitkeep|gitignore|hg|svn)$  ^CVS$
  ^\.(DS_Store|AppleDouble|directory)$  ^\._  ^(__MACOSX|@eaDir)$  ^(eh)?[Tt]humbs\.db$  ^[Dd]esktop\.ini$  ^\.Trash
  ^\.#  ^#.*#$  ~$  ^\..*\.sw.$  \.(swp|kate-swp)$  ^~\$  ^~WR.*\.tmp$  ^\.~lock\.  ^\.goutputstream-
  ^\.(idea|vscode)$  ^\.st(folder|versions|ignore)$  ^[.~]syncthing  ^\.dropbox  ^\..*\.icloud$`);

// The other version of a file, as Syncthing, Dropbox, Nextcloud, Seafile, a merge or an editor names it.
const STRAY_COPY = anyOf(
  String.raw`
  \.sync-conflict-\d{8}-  \([^/]*(conflicted\scopy|case\sconflict|SFConflict)  _conflict-\d{8}-
  _(BACKUP|BASE|LOCAL|REMOTE)_\d+\.  \.(orig|rej|bak|save(\.\d+)?)$`,
  'i',
);

/** It may hold the writer's only copy of some words, so it is named, and litter is not. */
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
