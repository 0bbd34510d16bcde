import { setImmediate } from 'node:timers/promises';
import type { Trace } from '../../render/dependencies/trace.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { OnFile, Renderer } from '../../render/renderer.ts';
import type { Layout } from '../output/staging.ts';
import { finalStampOf, stager } from '../output/staging.ts';
import { keepsParts } from './cache-folder.ts';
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

/** Gives a function that runs a job and stages its outputs. */
export function jobStager(
  renderer: Renderer,
  layout: Layout,
  sharedInputs: SharedInputs,
): (job: Job) => Promise<Outcome> {
  const stage = stager(layout);
  return async (job) => {
    // Node frees the native parser's memory only between turns of the event loop.
    await setImmediate();
    const staged: number[] = [];
    const onFile: OnFile = (output, content) => {
      if (stage(output.tree, output.path, content)) staged.push(job.outputs.indexOf(output));
    };
    const parts = keepsParts(job) ? new KeptParts(job, renderer, layout.output, sharedInputs) : undefined;
    const trace = await renderer.run(job, onFile, parts);
    parts?.save();
    return { trace, staged, outputStamp: finalStampOf(layout, job.outputs) };
  };
}
