import { setImmediate } from 'node:timers/promises';
import { finalStampOf, type Layout, stager } from '../output/staging.ts';
import { type Problem, SiteError, withoutRepeats } from '../problems.ts';
import type { Job, Output } from '../render/job.ts';
import type { Renderer } from '../render/renderer.ts';
import type { Trace } from '../render/tracing/trace.ts';
import type { Site } from '../site/model.ts';

export interface Outcome {
  trace: Trace;
  /** The numbers of the job's outputs that changed, and are now staged. */
  staged: number[];
  /** Of its outputs once they are in place, if that can be known before. */
  outputStamp: number | undefined;
}

/** Runs every job even after one fails, so that all bad sources are reported at once. */
export async function runEach<Result>(jobs: Iterable<Job>, run: (job: Job) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  const failures: Problem[] = [];
  for (const job of jobs) {
    try {
      results.push(await run(job));
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      failures.push(...error.problems);
    }
  }
  if (failures.length > 0) throw failureOf(failures);
  return results;
}

/** A broken layout fails on every page, and once is enough to hear it. */
function failureOf(problems: Problem[]): SiteError {
  const byPlace = new Map<string, Problem>();
  for (const problem of problems) {
    const place = problem.file ? `${problem.file}:${problem.line}` : problem.message;
    if (!byPlace.has(place)) byPlace.set(place, problem);
  }
  return new SiteError([...byPlace.values()]);
}

/** Gives a function that runs some jobs together and stages their outputs. */
export function batchStager(renderer: Renderer, layout: Layout): (jobs: Job[]) => Promise<Outcome[]> {
  const stage = stager(layout);
  return async (jobs) => {
    // Node frees the native parser's memory only between turns of the event loop.
    await setImmediate();
    const changed = new Set<Output>();
    const traces = await renderer.runTogether(jobs, (output, content) => {
      if (stage(output.tree, output.path, content)) changed.add(output);
    });
    return jobs.map(({ outputs }, at) => ({
      trace: traces[at] as Trace,
      staged: outputs.map((_, index) => index).filter((index) => changed.has(outputs[index] as Output)),
      outputStamp: finalStampOf(layout, outputs),
    }));
  };
}

export function asErrors(problems: Problem[]): Problem[] {
  return problems.map((problem) => (problem.severity === 'warning' ? { ...problem, severity: 'error' } : problem));
}

/** The warnings and notices of a build. Under `strict`, a warning fails it. */
export function problemsIn(site: Site, traces: Trace[], strict = false): Problem[] {
  const problems = withoutRepeats([...site.problems, ...traces.flatMap((trace) => trace.problems)]);
  if (strict && problems.some(({ severity }) => severity === 'warning')) throw new SiteError(asErrors(problems));
  return problems;
}
