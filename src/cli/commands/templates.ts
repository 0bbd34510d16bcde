import { resolve } from 'node:path';
import { configFileIn } from '../../config/evaluate.ts';
import { copyTemplates } from '../../scaffold/init.ts';
import type { Run } from '../command.ts';
import { say, showKept } from '../terminal.ts';

export const run: Run = async ({ operands, value }) => {
  const root = resolve(value('root') ?? '.');
  configFileIn(root);
  const { copied, kept } = copyTemplates(root, operands);
  showKept(kept);
  for (const name of copied) say(`Created ${name}`);
  return 0;
};
