// What a build saves for the next one. Each output folder has a folder of its own in .cache/.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE_FOLDER, ignoringSystemErrors } from '../../base/files/cache.ts';
import { memoize } from '../../base/memoize.ts';
import { digest } from '../../base/text/digest.ts';
import type { Trace, VersionedDependency } from '../../render/dependencies/trace.ts';
import type { Job } from '../../render/jobs/job.ts';

const folderFor = (output: string): string => `build-${digest(output).slice(0, 8)}`;

export const tracesFile = (output: string): string => `${folderFor(output)}/traces.json`;

/** Only a job that shows several texts, such as a feed, gains by keeping what it made of each. */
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

/** Rows with traces, as they are saved. A dependency that many traces share is written only once. */
export interface SavedRows<Row> {
  dependencies: VersionedDependency[];
  traces: (Omit<Trace, 'dependencies'> & { dependencies: number[] })[];
  rows: (Omit<Row, 'trace'> & { trace: number })[];
}

export function packRows<Row extends { trace: Trace }>(rows: Row[]): SavedRows<Row> {
  const [dependencies, traces] = [new Map<VersionedDependency, number>(), new Map<Trace, number>()];
  const numberIn = <Key>(numbers: Map<Key, number>, key: Key): number => memoize(numbers, key, () => numbers.size);
  return {
    rows: rows.map((row) => ({ ...row, trace: numberIn(traces, row.trace) })),
    traces: [...traces.keys()].map((trace) => ({
      ...trace,
      dependencies: trace.dependencies.map((versioned) => numberIn(dependencies, versioned)),
    })),
    dependencies: [...dependencies.keys()],
  };
}

export function unpackRows<Row extends { trace: Trace }>({ dependencies, traces, rows }: SavedRows<Row>): Row[] {
  const whole = traces.map((trace) => ({ ...trace, dependencies: trace.dependencies.map((at) => dependencies[at]) }));
  return rows.map((row) => ({ ...row, trace: whole[row.trace] }) as unknown as Row);
}
