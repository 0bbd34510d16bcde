// What is remembered of the builds into one output folder lies in one folder of .cache/.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE_FOLDER, ignoringSystemErrors } from '../../base/files/cache.ts';
import { digest } from '../../base/text/digest.ts';
import type { Job } from '../../render/jobs/job.ts';

const folderFor = (output: string): string => `build-${digest(output).slice(0, 8)}`;

export const tracesFile = (output: string): string => `${folderFor(output)}/traces.json`;

/** A job that is about one text or one file has no part worth keeping. */
export const keepsParts = ({ source }: Job): boolean => source === undefined;

export const partsFile = (output: string, { id }: Job): string => `${folderFor(output)}/${digest(id)}`;

export function forgetBuilds(root: string, output: string): void {
  ignoringSystemErrors(() => rmSync(join(root, CACHE_FOLDER, folderFor(output)), { recursive: true, force: true }));
}

/** Removes the parts of the jobs that are no longer among these. */
export function forgetOtherJobs(root: string, output: string, jobs: Job[]): void {
  const kept = new Set([tracesFile(output), ...jobs.filter(keepsParts).map((job) => partsFile(output, job))]);
  const [cache, folder] = [join(root, CACHE_FOLDER), folderFor(output)];
  ignoringSystemErrors(() => {
    for (const name of readdirSync(join(cache, folder)))
      if (!kept.has(`${folder}/${name}`)) rmSync(join(cache, folder, name), { recursive: true, force: true });
  });
}
