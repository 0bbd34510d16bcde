import { finalStampOf, type Layout, stager } from '../output/staging.ts';
import { type Problem, SiteError, withoutRepeats } from '../problems.ts';
import type { Job } from '../render/job.ts';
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

/** Gives a function that runs a job and stages its outputs. */
export function jobStager(renderer: Renderer, layout: Layout): (job: Job) => Promise<Outcome> {
  const stage = stager(layout);
  return async (job) => {
    const staged: number[] = [];
    let index = 0;
    const trace = await renderer.run(job, ({ tree, path }, content) => {
      if (stage(tree, path, content)) staged.push(index);
      index++;
    });
    return { trace, staged, outputStamp: finalStampOf(layout, job.outputs) };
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
