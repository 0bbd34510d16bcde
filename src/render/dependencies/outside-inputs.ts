import { randomUUID } from 'node:crypto';

/**
 * What a piece of the user's code may read from outside the site, as far as its text shows. It is empty for code that
 * reads nothing, and new every time for code that could read anything.
 */
export function outsideInputsOf(code: string): string {
  if (/['"](?:node:)?(?:fs|fs\/promises|child_process)['"]|\bfetch\(|Math\.random/.test(code)) return randomUUID();
  const hour = /new Date\b(?!\([^)])|Date\.now/.test(code) ? new Date().toISOString().slice(0, 13) : '';
  return hour + (/process\.env|['"](?:node:)?process['"]/.test(code) ? JSON.stringify(process.env) : '');
}
