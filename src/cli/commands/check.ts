import { counted } from '../../base/text/clean.ts';
import { check } from '../../check/check.ts';
import { say, showProblems } from '../terminal/print.ts';
import type { Run } from './command.ts';

export const runCheck: Run = async ({ has, value, number }) => {
  const timeoutFor = (flag: string): number | undefined =>
    has(flag) ? number('timeout', 10, 1, 3600) * 1000 : undefined;
  const problems = await check({
    root: value('root'),
    drafts: has('drafts'),
    strict: has('strict'),
    externalTimeoutMs: timeoutFor('external'),
    liveTimeoutMs: timeoutFor('live'),
  });
  const count = (wanted: string): number => problems.filter(({ severity }) => severity === wanted).length;
  if (has('json')) {
    say(JSON.stringify({ ok: count('error') === 0, problems }, null, 2));
  } else {
    showProblems(problems);
    say(`${counted(count('error'), 'error')}, ${counted(count('warning'), 'warning')}.`);
  }
  return count('error') === 0 ? 0 : 1;
};
