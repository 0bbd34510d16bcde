import { resolve } from 'node:path';
import { upgrade } from '../../scaffold/upgrade.ts';
import { say } from '../terminal/print.ts';
import type { Run } from './command.ts';

export const run: Run = async ({ value }) => {
  const dependency = await upgrade(resolve(value('root') ?? '.'), value('use'));
  say(`This site now uses ${dependency.replace(/^file:/, '')}. The next \`make\` installs it.`);
  return 0;
};
