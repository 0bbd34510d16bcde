import { remembered } from './once.ts';
import type { Problem } from './problems.ts';

const EXAMPLES = 3;
const MOST_SHOWN_WHOLE = 10;

/** Problems are alike if they differ only in what they quote: names, addresses, tags and numbers. */
export const kindOf = ({ severity, message }: Problem): string =>
  severity + message.replace(/"[^"]*"|\S*[<[/\d]\S*/g, '…');

/** Keeps a few examples of each kind of which there are many, with a count of the rest after them. */
export function folded(problems: Problem[]): Problem[] {
  const kinds = new Map<string, Problem[]>();
  for (const problem of problems) remembered(kinds, kindOf(problem), () => []).push(problem);
  return problems.flatMap((problem): Problem[] => {
    const alike = kinds.get(kindOf(problem)) ?? [];
    const place = alike.slice(0, EXAMPLES).indexOf(problem);
    if (alike.length <= MOST_SHOWN_WHOLE || (place !== -1 && place < EXAMPLES - 1)) return [problem];
    const message = `${alike.length - EXAMPLES} more like that, which makes ${alike.length} in all`;
    return place === -1 ? [] : [problem, { severity: problem.severity, message, fix: 'Add --verbose to see each.' }];
  });
}
