import { groupBy } from './memoize.ts';

/** Something to tell the user about their site. */
export interface Problem {
  severity: 'error' | 'warning' | 'notice';
  message: string;
  /** Relative to the site's folder. */
  file?: string;
  line?: number;
  /** What to do about it. */
  fix?: string;
}

/** A problem that may turn out to be harmless. `check` reports it as a warning, and never as an error. */
export type Doubt = Problem & { isDoubt: true };

export const isDoubt = (problem: Problem): boolean => 'isDoubt' in problem;

/** Drops our internal flag, which is no part of the public `Problem`. */
export function withoutDoubt(problem: Problem): Problem {
  const { isDoubt: _, ...shown } = problem as Doubt;
  return shown;
}

/** A notice in a build, so that it fails no site under --strict, and a warning in `check`. */
export const doubt = (message: string, details: Details): Doubt => ({
  severity: 'notice',
  message,
  ...details,
  isDoubt: true,
});

type Details = Pick<Problem, 'file' | 'line' | 'fix'>;

/** A failure that the user can mend. It is shown without a stack trace. */
export class SiteError extends Error {
  override readonly name = 'SiteError';
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    super(problems.map(formatProblem).join('\n'));
    this.problems = problems;
  }
}

export function fail(message: string, details: Details = {}): never {
  throw new SiteError([{ severity: 'error', message, ...details }]);
}

export function formatProblem({ severity, message, file, line, fix }: Problem): string {
  const place = file ? `${file}${line ? `:${line}` : ''}: ` : '';
  return `${place}${severity}: ${message}${fix ? `\n  ${fix}` : ''}`;
}

export function withoutRepeats(problems: Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [formatProblem(problem), problem])).values()];
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

const SYSTEM_FAULTS: Record<string, [cause: string, fix: string]> = {
  EACCES: ['permission denied', 'Check its owner and mode.'],
  EPERM: ['permission denied', 'Check its owner and mode.'],
  EROFS: ['the file system is read-only', 'Work in a folder that you can write to.'],
  ENOSPC: ['the disk is full', 'Free some space and try again.'],
  EDQUOT: ['your disk quota is used up', 'Free some space and try again.'],
  EFBIG: ['a file is larger than this account may write', 'Raise the limit (ulimit -f) or shrink the file.'],
  ENOENT: ['no such file or folder', 'Check the path, and any symbolic link on it.'],
  ENOTDIR: ['a file stands where a folder is needed', 'Move it away.'],
  EEXIST: ['a file is in the way', 'Move it away.'],
  EISDIR: ['a folder stands where a file is needed', 'Move it away.'],
  ELOOP: ['symbolic links form a loop', 'Remove one of them.'],
  ENAMETOOLONG: ['the name is too long for this file system', 'Shorten the id, tag or file name.'],
};

/** Explains a SiteError or a failed system call. Anything else is a bug of ours, and gives undefined. */
export function problemsOf(error: unknown): Problem[] | undefined {
  if (error instanceof SiteError) return error.problems;
  if (!(error instanceof Error && 'syscall' in error)) return undefined;
  const [message, fix] = SYSTEM_FAULTS[codeOf(error) ?? ''] ?? [error.message];
  return [{ severity: 'error', message, fix, file: 'path' in error ? String(error.path) : undefined }];
}

const EXAMPLES = 3;
const MOST_SHOWN_WHOLE = 10;

/** Problems are alike if they differ only in what they quote: names, addresses, tags and numbers. */
export const kindOf = ({ severity, message }: Problem): string =>
  severity + message.replace(/"[^"]*"|\S*[<[/\d]\S*/g, '…');

/** Keeps a few examples of each kind of which there are many, with a count of the rest after them. */
export function foldProblems(problems: Problem[]): Problem[] {
  const kinds = groupBy(problems, kindOf);
  return problems.flatMap((problem): Problem[] => {
    const alike = kinds.get(kindOf(problem)) ?? [];
    const place = alike.slice(0, EXAMPLES).indexOf(problem);
    if (alike.length <= MOST_SHOWN_WHOLE || (place !== -1 && place < EXAMPLES - 1)) return [problem];
    const message = `${alike.length - EXAMPLES} more like that, which makes ${alike.length} in all`;
    return place === -1 ? [] : [problem, { severity: problem.severity, message, fix: 'Add --verbose to see each.' }];
  });
}
