import { resolve } from 'node:path';
import { init } from '../../scaffold/init.ts';
import { say, showKept } from '../terminal/print.ts';
import type { Run } from './command.ts';

export const run: Run = async ({ operands: [folder = '.'], value }) => {
  showKept(init(resolve(value('root') ?? '.', folder), value('template')));
  say(`Started a site in ${folder}. To see it, run \`make serve\` there.`);
  return 0;
};
