// A site names the release of Triptych that builds it. The name `triptych` in the public registry is an unrelated
// package's, so a site's dependency is always a file that it holds or a git URL, and never a version.

import { spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { listFiles } from '../base/files/listing.ts';
import { once } from '../base/memoize.ts';
import { PACKAGE_ROOT, packageVersion } from '../base/package.ts';
import { fail, messageOf } from '../base/problems.ts';
import { isRecord } from '../base/text/json.ts';

export interface Release {
  /** For the site's package.json. */
  dependency: string;
  /** The packed release, if the site is to hold it. */
  files: [name: string, bytes: Uint8Array][];
}

export const PACKED_RELEASE = /^vendor\/triptych-[\w.-]+\.tgz$/;

/** A clone is compiled without its types, which a site in another folder needs for its editor. */
function writeTypes(): void {
  if (existsSync(`${PACKAGE_ROOT}dist/types`) || !existsSync(`${PACKAGE_ROOT}compiler`)) return;
  // The site builds without them, so it is no error if they cannot be had now.
  spawnSync('npm', ['run', '--silent', 'types'], { cwd: PACKAGE_ROOT, stdio: ['ignore', 'ignore', 'inherit'] });
}

/** The files that `npm pack` would take, with fixed times, so that one release always gives the same bytes. */
const packed = once(async (): Promise<Buffer> => {
  writeTypes();
  const { createTar } = await import('nanotar');
  const { files } = JSON.parse(readFileSync(`${PACKAGE_ROOT}package.json`, 'utf8')) as { files: string[] };
  const inFolders = files.flatMap((folder) =>
    [...listFiles([PACKAGE_ROOT + folder]).keys()].map((name) => `${folder}/${name}`),
  );
  const names = ['package.json', 'README.md', 'LICENSE', ...inFolders.filter((name) => !/^docs\/.*\.png$/.test(name))];
  const entries = names.map((name) => ({
    name: `package/${name}`,
    data: readFileSync(PACKAGE_ROOT + name),
    attrs: { mode: statSync(PACKAGE_ROOT + name).mode & 0o100 ? '755' : '644', mtime: 2e11 },
  }));
  return gzipSync(createTar(entries));
});

/** The running copy, or else the one at a git URL. */
export async function releaseFrom(gitUrl: string | undefined): Promise<Release> {
  if (gitUrl === undefined) {
    const bytes = await packed();
    // npm installs a file again only if its name has changed.
    const name = `vendor/triptych-${packageVersion()}-${hash('sha256', bytes).slice(0, 8)}.tgz`;
    return { dependency: `file:${name}`, files: [[name, bytes]] };
  }
  const url = gitUrl.replace(/^[\w.-]+@[\w.-]+:(?!\/\/)/, 'ssh://$&').replace(/^(?:https?|ssh|file):\/\//, 'git+$&');
  if (!/^git(?:\+\w+)?:\/\/\S+$/.test(url))
    fail(`"${gitUrl}" is not a git URL`, { fix: 'Write it like https://example.org/triptych.git#v1.2.0.' });
  return { dependency: url, files: [] };
}

export function readManifest(text: string): Record<string, unknown> {
  try {
    const manifest: unknown = JSON.parse(text);
    if (isRecord(manifest)) return manifest;
    throw new Error('it is not an object');
  } catch (error) {
    return fail(messageOf(error), { file: 'package.json', fix: 'Mend its JSON. Nothing was changed.' });
  }
}

/** A site's package.json with this release in it, and all else as it was. */
export function manifestWith(
  { dependency }: Release,
  text = '{ "name": "site", "private": true, "type": "module" }',
): string {
  const manifest = readManifest(text);
  if (isRecord(manifest.devDependencies)) delete manifest.devDependencies.triptych;
  const dependencies = { ...(manifest.dependencies as object | undefined), triptych: dependency };
  return `${JSON.stringify({ ...manifest, dependencies }, null, 2)}\n`;
}
