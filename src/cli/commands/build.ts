import { relative } from 'node:path';
import { counted } from '../../base/text/clean.ts';
import { WorkerPool } from '../../build/threads/worker-pool.ts';
import { say, showProblems } from '../terminal/print.ts';
import { Progress, QUIET_MS } from '../terminal/progress.ts';
import type { Run } from './command.ts';

export const runBuild: Run = async ({ has, value }) => {
  const site = { root: value('root'), drafts: has('drafts') };
  // This comes before the rest is loaded, so that another core has work meanwhile.
  const pool = new WorkerPool({ tunesEngine: true }).startEarly(site);
  const { buildWith } = await import('../../build/write-site.ts');
  const progress = new Progress(QUIET_MS);
  const { output, files, written, removed, problems } = await buildWith(pool, {
    ...site,
    strict: has('strict'),
    onProgress: (done, total) => progress.show('Building', done, total),
  }).finally(() => progress.clear());
  showProblems(problems);
  const folder = relative('.', output);
  const place = folder === '' || folder.startsWith('..') ? output : folder;
  say(`Built ${counted(files.length, 'file')} in ${place}: ${written} written, ${removed} removed.`);
  return 0;
};
