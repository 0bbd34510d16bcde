import { satteri } from '../../document/markdown/parse.ts';
import type { Job } from '../../render/jobs/job.ts';
import type { Renderer } from '../../render/renderer.ts';

// A thread must load the site and warm up before it helps, which is worth it for about this much work.
const BYTES_PER_THREAD = { micromark: 400_000, satteri: 3_000_000 };
const JOBS_PER_THREAD = 1000;

const bytesOf = ({ source = '' }: Job, { site }: Renderer): number => site.sourceStats.get(source)?.size ?? 0;

/** How much there is to do, as the number of further threads that it would repay. */
export function workloadOf(jobs: Job[], renderer: Renderer): number {
  const bytes = jobs.reduce((sum, job) => sum + bytesOf(job, renderer), 0);
  const isNative = renderer.parser === 'satteri' && (bytes < BYTES_PER_THREAD.micromark || satteri());
  return bytes / BYTES_PER_THREAD[isNative ? 'satteri' : 'micromark'] + jobs.length / JOBS_PER_THREAD;
}
