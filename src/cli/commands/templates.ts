import { resolve } from 'node:path';
import { copyTemplates } from '../../scaffold/init.ts';
import { configFileIn } from '../../site/config/evaluate.ts';
import { say, showKept } from '../terminal/print.ts';
import type { Run } from './command.ts';

export const run: Run = async ({ operands, value }) => {
  const root = resolve(value('root') ?? '.');
  configFileIn(root);
  const { copied, kept } = copyTemplates(root, operands);
  showKept(kept);
  for (const name of copied) say(`Created ${name}`);
  return 0;
};
