import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { isStrayCopy, type Listing, listFiles } from '../base/files/listing.ts';
import { expandHome } from '../base/files/paths.ts';
import { once } from '../base/memoize.ts';
import { PACKAGE_ROOT } from '../base/package.ts';
import { fail } from '../base/problems.ts';
import { CONFIG_FILE } from './config/evaluate.ts';
import type { Site } from './model.ts';

/** The absolute path of a file in data/ or static/. */
export function pathOnDisk({ root, files }: Pick<Site, 'root' | 'files'>, file: string): string {
  const name = file.slice(file.indexOf('/') + 1);
  return (file.startsWith('data/') ? files.data : files.static).get(name) ?? `${root}/${file}`;
}

const SOURCE_FOLDERS = ['data', 'templates', 'static', 'src', 'node_modules', '.git'];

/** A site's own templates and static files lie over its theme's, and those over the built-in ones. */
export function listSite(
  root: string,
  theme: string | undefined,
): Pick<Site, 'files' | 'sourcePlaces'> & { strayCopies: string[] } {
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
  const published = new Map([...staticFiles].filter(([name]) => !isStrayCopy(name)));
  const strayCopies = [...staticFiles.keys()].filter((name) => !published.has(name)).map((name) => `static/${name}`);
  return { files: { data, static: published, templates }, sourcePlaces, strayCopies };
}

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

export const BUILT_IN_FOLDER = `${PACKAGE_ROOT}templates`;

/** Their paths in templates/, such as `html/post.eta`. */
export const builtInTemplates = once(() => [...listFiles([BUILT_IN_FOLDER]).keys()]);

/** The built-in templates include these, which are empty until a site fills them. */
export const SLOTS = ['head', 'footer', 'after-post'];
