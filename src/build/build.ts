import { resolve } from 'node:path';
import type { Tree } from '../config/types.ts';
import { refuseUnsafeOutput } from '../output/guard.ts';
import { withLock } from '../output/lock.ts';
import { publish } from '../output/publish.ts';
import { readRecord } from '../output/record.ts';
import { clearStaging, layoutOf } from '../output/staging.ts';
import { type Problem, SiteError, withoutRepeats } from '../problems.ts';
import { createRenderer, type Renderer } from '../render/renderer.ts';
import { loadSite, type SiteOptions } from '../site/load.ts';
import { runJobs } from './run-jobs.ts';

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

export function asErrors(problems: Problem[]): Problem[] {
  return problems.map((problem) => (problem.severity === 'warning' ? { ...problem, severity: 'error' } : problem));
}

async function writeSite(renderer: Renderer, output: string, strict = false): Promise<BuildResult> {
  const { site } = renderer;
  const recorded = readRecord(output);
  clearStaging(output);
  const layout = layoutOf(output);
  try {
    const outcomes = await runJobs(renderer, layout, renderer.jobs);
    const traces = [...outcomes.values()].map(({ trace }) => trace);
    const problems = withoutRepeats([...site.problems, ...traces.flatMap((trace) => trace.problems)]);
    if (strict && problems.some(({ severity }) => severity === 'warning')) throw new SiteError(asErrors(problems));
    const attached = renderer.attachmentsOf(traces);
    for (const [id, outcome] of await runJobs(renderer, layout, attached)) outcomes.set(id, outcome);

    const jobs = [...renderer.jobs, ...attached];
    const all = jobs.flatMap(({ outputs }) => outputs);
    const staged = jobs.flatMap(({ id, outputs }) => outputs.filter((_, index) => outcomes.get(id)?.staged[index]));
    const removed = publish({ root: site.root, output, layout, recorded, all, staged });
    return { output, files: all.map(({ tree, path }) => ({ tree, path })), written: staged.length, removed, problems };
  } finally {
    clearStaging(output);
  }
}

/** Builds a site into its output folder. If it throws a SiteError, the last output is as it was. */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  const site = await loadSite(options);
  const output = resolve(site.root, site.settings.output);
  refuseUnsafeOutput(site.root, output);
  const renderer = createRenderer(site);
  return withLock(output, () => writeSite(renderer, output, options.strict));
}
