import { join } from 'node:path';
import type { Listing } from '../base/files/listing.ts';
import { isStrayCopy, listFiles } from '../base/files/listing.ts';
import { PACKAGE_ROOT } from '../base/package.ts';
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
