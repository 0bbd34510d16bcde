import { styleText } from 'node:util';
import { foldProblems, formatProblem, type Problem } from '../../base/problems.ts';
import { withoutControls } from '../../base/text/clean.ts';

const COLOURS = { error: 'red', warning: 'yellow', notice: 'cyan' } as const;

let isVerbose = false;

export function setVerbose(on: boolean): void {
  isVerbose = on;
}

const forReading = (problems: Problem[]): Problem[] => (isVerbose ? problems : foldProblems(problems));

export function say(text: string): void {
  process.stdout.write(`${withoutControls(text)}\n`);
}

export function showProblems(problems: Problem[]): void {
  if (problems.length === 0) return;
  const { isTTY } = process.stderr;
  const coloured = isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const lines = forReading(problems).map((problem) => {
    const { severity } = problem;
    const text = withoutControls(formatProblem(problem));
    return coloured
      ? text.replace(`${severity}:`, (label) => styleText(COLOURS[severity], label, { validateStream: false }))
      : text;
  });
  process.stderr.write(`${lines.join('\n')}\n`);
}

export function showKept(files: string[]): void {
  showProblems(files.map((file) => ({ severity: 'notice', file, message: 'was there already, and is kept as it is' })));
}
