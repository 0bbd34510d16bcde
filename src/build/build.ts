import { resolve } from 'node:path';
import type { Tree } from '../config/types.ts';
import { refuseUnsafeOutput } from '../output/guard.ts';
import { withLock } from '../output/lock.ts';
import { publish } from '../output/publish.ts';
import { readRecord } from '../output/record.ts';
import { clearStaging, layoutOf } from '../output/staging.ts';
import type { Problem } from '../problems.ts';
import type { Output } from '../render/job.ts';
import { createRenderer, type Renderer } from '../render/renderer.ts';
import { loadSite, type SiteOptions } from '../site/load.ts';
import type { Site } from '../site/model.ts';
import { problemsIn, stageJobs } from './run-jobs.ts';

export interface BuildOptions extends SiteOptions {
  /** Fail on any warning. */
  strict?: boolean;
}

export interface BuildResult {
  /** The absolute path of the output folder. */
  output: string;
  /** Every file of the site. */
  files: { tree: Tree; path: string }[];
  /** How many were new or changed. */
  written: number;
  removed: number;
  /** Warnings and notices. */
  problems: Problem[];
}

async function writeSite(renderer: Renderer, output: string, options: BuildOptions): Promise<[BuildResult, Output[]]> {
  const { site } = renderer;
  const recorded = readRecord(output);
  clearStaging(output);
  const layout = layoutOf(output);
  try {
    const outcomes = await stageJobs(renderer, layout, renderer.jobs);
    const traces = outcomes.map(({ trace }) => trace);
    const problems = problemsIn(site, traces, options.strict);
    const attached = renderer.attachmentsOf(traces);
    outcomes.push(...(await stageJobs(renderer, layout, attached)));

    const jobs = [...renderer.jobs, ...attached];
    const all = jobs.flatMap(({ outputs }) => outputs);
    const staged = jobs.flatMap(({ outputs }, at) => outputs.filter((_, index) => outcomes[at]?.staged[index]));
    const removed = publish({ root: site.root, output, layout, recorded, all, staged });
    const files = all.map(({ tree, path }) => ({ tree, path }));
    return [{ output, files, written: staged.length, removed, problems }, all];
  } finally {
    clearStaging(output);
  }
}

export function outputFolderOf({ root, settings }: Site): string {
  return resolve(root, settings.output);
}

/** Builds a site, and runs `use` before any other build can change the output. */
export async function whileBuilt<Result>(
  site: Site,
  options: BuildOptions,
  use: (result: BuildResult, outputs: Output[]) => Result | Promise<Result>,
): Promise<Result> {
  const output = outputFolderOf(site);
  refuseUnsafeOutput(site.root, output);
  const renderer = createRenderer(site);
  return withLock(output, async () => use(...(await writeSite(renderer, output, options))));
}

/** Builds a site into its output folder. If it throws a SiteError, the last output is as it was. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  return whileBuilt(await loadSite(options), options, (result) => result);
}
