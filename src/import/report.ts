import { groupBy } from '../base/memoize.ts';
import { kindOf, type Problem } from '../base/problems.ts';
import { counted } from '../base/text/clean.ts';
import type { ImportProblem } from './reading/draft-site.ts';

/** How the new site compares with the old generator's output. */
export interface Coverage {
  addresses: number;
  unanswered: string[];
  feedIds: number;
  lostFeedIds: string[];
}

export interface ImportResult {
  kind: string;
  posts: number;
  pages: number;
  drafts: number;
  files: number;
  feeds: number;
  redirects: number;
  /** What could not be carried over, and then what a build of the new site says. */
  report: ImportProblem[];
  coverage: Coverage | undefined;
}

function listed(items: string[], most: number): string[] {
  return [...items.slice(0, most), ...(items.length > most ? [`and ${items.length - most} more`] : [])].map(
    (item) => `    ${item}`,
  );
}

/** Each kind once, with its count, its places and its remedy. */
function sections(problems: ImportProblem[], most: number): string[] {
  return [...groupBy(problems, kindOf).values()].map((alike) => {
    const [{ severity, message, fix }] = alike as [Problem];
    const places = alike.map((one) =>
      [one.file && one.file + (one.line ? `:${one.line}` : ''), one.message !== message && one.message, one.original]
        .filter(Boolean)
        .join(': '),
    );
    const head = `${severity}: ${message}${alike.length > 1 ? ` (${alike.length} times)` : ''}`;
    return [head, ...listed(places.filter(Boolean), most), ...(fix ? [`  ${fix}`] : [])].join('\n');
  });
}

/** `most` is how many places to name for each kind of problem. */
export function reportText(result: ImportResult, most: number): string {
  const { kind, posts, pages, drafts, files, feeds, redirects, report, coverage } = result;
  const kept = `Imported ${counted(posts, 'post')} and ${counted(pages, 'page')} from this ${kind}, ${drafts} of them as drafts, with ${counted(files, 'file')}, ${counted(feeds, 'feed')} and ${counted(redirects, 'redirect')}.`;
  const shown = coverage && [
    [
      `${coverage.feedIds - coverage.lostFeedIds.length} of ${coverage.feedIds} old feed ids are kept.`,
      ...listed(coverage.lostFeedIds, most),
    ].join('\n'),
    [
      `${coverage.addresses - coverage.unanswered.length} of ${coverage.addresses} old addresses answer.`,
      ...listed(coverage.unanswered, most * 10),
    ].join('\n'),
  ];
  const [fatal = [], others = []] = [true, false].map((isFatal) =>
    report.filter(({ severity }) => (severity === 'error') === isFatal),
  );
  return [kept, ...sections(others, most), ...(shown ?? []), ...sections(fatal, most)].join('\n\n');
}
