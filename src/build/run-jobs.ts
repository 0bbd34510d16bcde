import { type Layout, stager } from '../output/staging.ts';
import { type Problem, SiteError, withoutRepeats } from '../problems.ts';
import type { Job, Trace } from '../render/job.ts';
import type { Renderer } from '../render/renderer.ts';

export interface Outcome {
  trace: Trace;
  /** For each of the job's outputs, whether it changed and is now staged. */
  staged: boolean[];
}

// A broken layout fails on every page, and once is enough to hear it.
const placeOf = ({ file, line, message }: Problem): string => (file ? `${file}:${line}` : message);

/** Runs every job even after one fails, so that all bad sources are reported at once. */
export async function runJobs(renderer: Renderer, layout: Layout, jobs: Job[]): Promise<Map<string, Outcome>> {
  const stage = stager(layout);
  const outcomes = new Map<string, Outcome>();
  const failures = new Map<string, Problem>();
  for (const job of jobs) {
    const staged: boolean[] = [];
    try {
      const trace = await renderer.run(job, ({ tree, path }, content) => staged.push(stage(tree, path, content)));
      outcomes.set(job.id, { trace, staged });
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      for (const problem of error.problems)
        if (!failures.has(placeOf(problem))) failures.set(placeOf(problem), problem);
    }
  }
  if (failures.size > 0) throw new SiteError(withoutRepeats([...failures.values()]));
  return outcomes;
}
