import { type Problem, SiteError, withoutDoubt, withoutRepeats } from '../base/problems.ts';
import type { Site } from '../site/model.ts';
import type { Trace } from './dependencies/trace.ts';
import type { Job } from './jobs/job.ts';
import type { OnFile, Renderer } from './renderer.ts';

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

export function asErrors(problems: Problem[]): Problem[] {
  return problems.map((problem) => (problem.severity === 'warning' ? { ...problem, severity: 'error' } : problem));
}

/** The warnings and notices of a build. Under `strict`, a warning fails it. */
export function problemsIn(site: Site, traces: Trace[], strict = false): Problem[] {
  const problems = withoutRepeats([...site.problems, ...traces.flatMap((trace) => trace.problems)]);
  if (strict && problems.some(({ severity }) => severity === 'warning'))
    throw new SiteError(asErrors(problems).map(withoutDoubt));
  return problems;
}

/** Hands over every file of a site, one at a time, and writes nothing. Gives the warnings and notices. */
export async function renderInMemory(
  renderer: Renderer,
  strict: boolean | undefined,
  onFile: OnFile,
): Promise<Problem[]> {
  const traces = await runEach(renderer.jobs, (job) => renderer.run(job, onFile));
  const problems = problemsIn(renderer.site, traces, strict);
  const attached = await runEach(renderer.attachmentsOf(traces), (job) => renderer.run(job, onFile));
  return [...problems, ...attached.flatMap((trace) => trace.problems)];
}
