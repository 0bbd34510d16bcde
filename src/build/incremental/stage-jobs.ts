import { setImmediate } from 'node:timers/promises';
import type { Trace } from '../../render/dependencies/trace.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { OnFile, Renderer } from '../../render/renderer.ts';
import { stager, type Workspace } from '../output/staging.ts';
import { keepsParts } from './cache-files.ts';
import { KeptParts } from './kept-parts.ts';
import type { SharedInputs } from './shared-inputs.ts';

/** What came of a job, in this build or an earlier one. */
export interface Outcome {
  trace: Trace;
  /** The numbers of the job's outputs that changed, and are now staged. */
  staged: number[];
  /** The stamp of its files, if the job was skipped. */
  outputStamp?: number;
}

/** Gives a function that runs a job and stages its outputs. */
export function jobStager(
  renderer: Renderer,
  workspace: Workspace,
  sharedInputs: SharedInputs,
): (job: Job) => Promise<Outcome> {
  const stage = stager(workspace);
  return async (job) => {
    // Node frees the native parser's memory only between turns of the event loop.
    await setImmediate();
    const staged: number[] = [];
    const onFile: OnFile = (output, content) => {
      if (stage(output.tree, output.path, content)) staged.push(job.outputs.indexOf(output));
    };
    const parts = keepsParts(job) ? new KeptParts(job, renderer, workspace.output, sharedInputs) : undefined;
    const trace = await renderer.run(job, onFile, parts);
    parts?.save();
    return { trace, staged };
  };
}
