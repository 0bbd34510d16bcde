import { setImmediate } from 'node:timers/promises';
import type { Trace } from '../../render/dependencies/trace.ts';
import type { Job, Output } from '../../render/jobs/job.ts';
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

/** Gives a function that runs a batch of jobs and stages their outputs. */
export function batchStager(
  renderer: Renderer,
  layout: Layout,
  sharedInputs: SharedInputs,
): (jobs: Job[]) => Promise<Outcome[]> {
  const stage = stager(layout);

  async function runAlone(job: Job, onFile: OnFile): Promise<Trace> {
    if (!keepsParts(job)) return renderer.run(job, onFile);
    const parts = new KeptParts(job, renderer, layout.output, sharedInputs);
    const trace = await renderer.run(job, onFile, parts);
    parts.save();
    return trace;
  }

  return async (jobs) => {
    // Node frees the native parser's memory only between turns of the event loop.
    await setImmediate();
    const changed = new Set<Output>();
    const onFile: OnFile = (output, content) => {
      if (stage(output.tree, output.path, content)) changed.add(output);
    };
    // Only entries' jobs come several at a time.
    const [first] = jobs as [Job];
    const traces = first.entry ? await renderer.runTogether(jobs, onFile) : [await runAlone(first, onFile)];
    return jobs.map(({ outputs }, at) => ({
      trace: traces[at] as Trace,
      staged: [...outputs.keys()].filter((index) => changed.has(outputs[index] as Output)),
      outputStamp: finalStampOf(layout, outputs),
    }));
  };
}
