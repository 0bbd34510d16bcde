import { counted } from '../../base/text/clean.ts';
import { clean } from '../../build/clean.ts';
import { say } from '../terminal/print.ts';
import type { Run } from './command.ts';

export const runClean: Run = async ({ value }) => {
  say(`Removed ${counted(await clean(value('root')), 'file')}.`);
  return 0;
};
