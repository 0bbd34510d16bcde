// What is remembered of the builds into one output folder lies in one folder of .cache/.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE_FOLDER, ignoringSystemErrors } from '../../base/files/cache.ts';
import { digest } from '../../base/text/digest.ts';
import type { Job } from '../../render/jobs/job.ts';

const folderFor = (output: string): string => `build-${digest(output).slice(0, 8)}`;

export const tracesFile = (output: string): string => `${folderFor(output)}/traces.json`;

export const partsFile = (output: string, { id }: Job): string => `${folderFor(output)}/${digest(id)}`;

/** Removes all of it, or all but what belongs to these jobs. */
export function forgetBuilds(root: string, output: string, jobs?: Job[]): void {
  const lists = jobs?.filter(({ entry }) => !entry).map((job) => partsFile(output, job));
  const kept = new Set(lists && [tracesFile(output), ...lists]);
  const [cache, folder] = [join(root, CACHE_FOLDER), folderFor(output)];
  ignoringSystemErrors(() => {
    const names = jobs ? readdirSync(join(cache, folder)).map((name) => `${folder}/${name}`) : [folder];
    for (const name of names) if (!kept.has(name)) rmSync(join(cache, name), { recursive: true, force: true });
  });
}
