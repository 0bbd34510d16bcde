import { relative } from 'node:path';
import { build } from '../../build/build.ts';
import { once } from '../../once.ts';
import { requirePackage } from '../../package.ts';
import { counted } from '../../text/clean.ts';
import type { Run } from '../command.ts';
import { Progress } from '../progress.ts';
import { say, showProblems } from '../terminal.ts';

const QUIET_MS = 500;
const LONG_BUILD_JOBS = 100;

// Measured on Node 20. Other versions have other flags.
const LONG_BUILD_FLAGS = [
  // Only the hottest code repays the optimising compiler, which takes its time from the rendering threads.
  '--interrupt-budget=1000000',
  // Nearly all that a job allocates is dead by the next one, whatever the loading of the site has suggested.
  '--semi-space-growth-factor=16',
  '--no-allocation-site-pretenuring',
];

/** It waits until the work is under way, because V8 refuses all saved bytecode once a flag has changed. */
const tuneEngine = once(() => {
  if (process.versions.node.startsWith('20.'))
    requirePackage<typeof import('node:v8')>('node:v8').setFlagsFromString(LONG_BUILD_FLAGS.join(' '));
});

export const run: Run = async ({ has, value }) => {
  const progress = new Progress(QUIET_MS);
  const { output, files, written, removed, problems } = await build({
    root: value('root'),
    drafts: has('drafts'),
    strict: has('strict'),
    onProgress: (done, total) => {
      if (total >= LONG_BUILD_JOBS) tuneEngine();
      progress.show('Building', done, total);
    },
  }).finally(() => progress.clear());
  showProblems(problems);
  const folder = relative('.', output);
  const place = folder === '' || folder.startsWith('..') ? output : folder;
  say(`Built ${counted(files.length, 'file')} in ${place}: ${written} written, ${removed} removed.`);
  return 0;
};
