import type { Problem } from '../problems.ts';
import type { Renderer, Take } from '../render/renderer.ts';
import { problemsIn, runEach } from './run-jobs.ts';

/** Hands over every file of a site, one at a time, and writes nothing. Gives the warnings and notices. */
export async function renderInMemory(renderer: Renderer, strict: boolean | undefined, take: Take): Promise<Problem[]> {
  const traces = await runEach(renderer.jobs, (job) => renderer.run(job, take));
  const problems = problemsIn(renderer.site, traces, strict);
  await runEach(renderer.attachmentsOf(traces), (job) => renderer.run(job, take));
  return problems;
}
