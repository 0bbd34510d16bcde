import type { Tree } from '../../config/trees.ts';
import { TOOLS } from '../../preview/panels.ts';
import { PORT_FLAGS, startPreview } from '../../preview/preview.ts';
import { formatProblem } from '../../problems.ts';
import { counted } from '../../text/clean.ts';
import type { Run } from '../command.ts';
import { say, showProblems } from '../terminal.ts';

export const run: Run = async ({ has, value, number }) => {
  const port = (tree: Tree, usual: number): number => number(PORT_FLAGS[tree], usual, 0, 65_535);
  let shown = new Set<string>();
  let hasFailed = false;
  const preview = await startPreview({
    root: value('root'),
    host: value('host') ?? '127.0.0.1',
    ports: { html: port('html', 8080), gemini: port('gemini', 1965), gopher: port('gopher', 7070) },
    follow: has('follow'),
    onBuild(problems, changed, milliseconds) {
      // Only what is new is shown, or each save would bury it under the same warnings.
      showProblems(problems.filter((problem) => !shown.has(formatProblem(problem))));
      shown = new Set(problems.map(formatProblem));
      if (changed === undefined && !hasFailed) say('The build failed. The last good one stays up until it is mended.');
      if (changed || (changed === 0 && hasFailed))
        say(`Built in ${Math.round(milliseconds)} ms: ${counted(changed, 'file')} changed.`);
      hasFailed = changed === undefined;
    },
  });
  const { html, gemini, gopher } = preview.urls;
  say(
    `\n  Web           ${html}\n  Gemini        ${gemini}\n  Gopher        ${gopher}\n  Side by side  ${new URL(TOOLS, html)}\n\nWatching for changes. Ctrl-C stops.`,
  );
  await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  await preview.close();
  return 0;
};
