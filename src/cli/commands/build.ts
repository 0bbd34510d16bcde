import { relative } from 'node:path';
import { build } from '../../build/build.ts';
import { counted } from '../../text/clean.ts';
import type { Run } from '../command.ts';
import { tuneForLongBuild } from '../engine.ts';
import { Progress } from '../progress.ts';
import { say, showProblems } from '../terminal.ts';

const QUIET_MS = 500;
const LONG_BUILD_JOBS = 100;

export const run: Run = async ({ has, value }) => {
  const progress = new Progress(QUIET_MS);
  const { output, files, written, removed, problems } = await build({
    root: value('root'),
    drafts: has('drafts'),
    strict: has('strict'),
    onProgress: (done, total) => {
      if (total >= LONG_BUILD_JOBS) tuneForLongBuild();
      progress.show('Building', done, total);
    },
  }).finally(() => progress.clear());
  showProblems(problems);
  const folder = relative('.', output);
  const place = folder === '' || folder.startsWith('..') ? output : folder;
  say(`Built ${counted(files.length, 'file')} in ${place}: ${written} written, ${removed} removed.`);
  return 0;
};
