import { join, resolve } from 'node:path';
import { formatProblem } from '../../base/problems.ts';
import { counted } from '../../base/text/clean.ts';
import { importSite, REPORT_FILE } from '../../import/import.ts';
import { say } from '../terminal/print.ts';
import type { Run } from './command.ts';

export const run: Run = async ({ operands: [old = '', fresh = ''], value }) => {
  const from = (folder: string): string => resolve(value('root') ?? '.', folder);
  const { kind, posts, pages, report } = await importSite(from(old), from(fresh), value('encoding'));
  for (const problem of report) say(formatProblem(problem));
  say(`Imported ${counted(posts, 'post')} and ${counted(pages, 'page')} from a ${kind} into ${fresh}.`);
  say(
    report.length > 0
      ? `${counted(report.length, 'thing')} to look at, listed above and in ${join(fresh, REPORT_FILE)}.`
      : 'Everything was carried over.',
  );
  return report.some(({ severity }) => severity === 'error') ? 1 : 0;
};
