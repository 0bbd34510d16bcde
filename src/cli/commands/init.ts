import { resolve } from 'node:path';
import { init } from '../../scaffold/init.ts';
import { releaseFrom } from '../../scaffold/release.ts';
import { say, showKept } from '../terminal/print.ts';
import type { Run } from './command.ts';

export const run: Run = async ({ operands: [folder = '.'], value }) => {
  const kept = init(resolve(value('root') ?? '.', folder), await releaseFrom(value('use')), value('template'));
  showKept(kept);
  if (kept.includes('package.json')) say('To add Triptych to that package.json, run `triptych upgrade` there.');
  say(`Started a site in ${folder}. To see it, run \`make serve\` there.`);
  return 0;
};
