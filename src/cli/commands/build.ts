import { relative } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { build } from '../../build/build.ts';
import { counted } from '../../text/clean.ts';
import type { Run } from '../command.ts';
import { Progress } from '../progress.ts';
import { say, showProblems } from '../terminal.ts';

const QUIET_MS = 500;

/** A build is short and allocates much. These were measured on Node 20, and other versions have other flags. */
function tuneEngine(): void {
  if (!process.versions.node.startsWith('20.')) return;
  // Only the hottest code repays the optimising compiler, which takes its time from the rendering threads.
  setFlagsFromString('--interrupt-budget=1000000 --semi-space-growth-factor=16');
}

export const run: Run = async ({ has, value }) => {
  tuneEngine();
  const progress = new Progress(QUIET_MS);
  const { output, files, written, removed, problems } = await build({
    root: value('root'),
    drafts: has('drafts'),
    strict: has('strict'),
    onProgress: (done, total) => progress.show('Building', done, total),
  }).finally(() => progress.clear());
  showProblems(problems);
  const folder = relative('.', output);
  const place = folder === '' || folder.startsWith('..') ? output : folder;
  say(`Built ${counted(files.length, 'file')} in ${place}: ${written} written, ${removed} removed.`);
  return 0;
};
