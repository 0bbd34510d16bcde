import { join, resolve } from 'node:path';
import { importSite, REPORT_FILE } from '../../import/import.ts';
import { reportText } from '../../import/report.ts';
import { say } from '../terminal/print.ts';
import type { Run } from './command.ts';

const PLACES_SHOWN = 3;

export const runImport: Run = async ({ operands: [old = '', fresh = ''], has, value }) => {
  const from = (folder: string): string => resolve(value('root') ?? '.', folder);
  const built = value('built');
  const result = await importSite(from(old), from(fresh), { encoding: value('encoding'), built: built && from(built) });
  say(`The new site is in ${fresh}, and ${join(fresh, REPORT_FILE)} has this report in full.\n`);
  say(reportText(result, has('verbose') ? Infinity : PLACES_SHOWN));
  return result.report.some(({ severity }) => severity === 'error') ? 1 : 0;
};
