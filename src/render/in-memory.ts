import type { Problem } from '../base/problems.ts';
import type { OnFile, Renderer } from './renderer.ts';
import { problemsIn, runEach } from './run-jobs.ts';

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
