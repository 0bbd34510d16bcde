import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Trace } from '../../render/dependencies/trace.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { OnFile, Renderer } from '../../render/renderer.ts';
import type { Layout } from '../output/staging.ts';
import { finalStampOf, stager } from '../output/staging.ts';
import { KeptParts } from './kept-parts.ts';
import type { SharedInputs } from './shared-inputs.ts';

/** What came of a job, in this build or an earlier one. */
export interface Outcome {
  trace: Trace;
  /** The numbers of the job's outputs that changed, and are now staged. */
  staged: number[];
  /** Of its outputs once they are in place, if that can be known before. */
  outputStamp: number | undefined;
}

/** Gives a function that runs a batch of jobs and stages their outputs. */
export function batchStager(
  renderer: Renderer,
  layout: Layout,
  sharedInputs: SharedInputs,
): (jobs: Job[]) => Promise<Outcome[]> {
  const stage = stager(layout);
  return async (jobs) => {
    // Node frees the native parser's memory only between turns of the event loop.
    await setImmediate();
    const outcomes: Outcome[] = [];
    for (const job of jobs) {
      const staged: number[] = [];
      const onFile: OnFile = (output, content) => {
        if (stage(output.tree, output.path, content)) staged.push(job.outputs.indexOf(output));
      };
      // An entry's own pages are mostly its text, so nothing of them would be left to reuse.
      const parts = job.entry ? undefined : new KeptParts(job, renderer, dirname(layout.html.live), sharedInputs);
      const trace = await renderer.run(job, onFile, parts);
      parts?.save();
      outcomes.push({ trace, staged, outputStamp: finalStampOf(layout, job.outputs) });
    }
    return outcomes;
  };
}
