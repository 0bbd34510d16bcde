import { relative } from 'node:path';
import { build } from '../../build/build.ts';
import { counted } from '../../text/clean.ts';
import type { Run } from '../command.ts';
import { say, showProblems } from '../terminal.ts';

export const run: Run = async ({ has, value }) => {
  const { output, files, written, removed, problems } = await build({
    root: value('root'),
    drafts: has('drafts'),
    strict: has('strict'),
  });
  showProblems(problems);
  const folder = relative('.', output);
  const place = folder === '' || folder.startsWith('..') ? output : folder;
  say(`Built ${counted(files.length, 'file')} in ${place}: ${written} written, ${removed} removed.`);
  return 0;
};
