import { clean } from '../../build/clean.ts';
import { counted } from '../../text/clean.ts';
import type { Run } from '../command.ts';
import { say } from '../terminal.ts';

export const run: Run = async ({ value }) => {
  say(`Removed ${counted(await clean(value('root')), 'file')}.`);
  return 0;
};
