import { formatProblem } from '../../base/problems.ts';
import { counted } from '../../base/text/clean.ts';
import { OWN_PATH } from '../../preview/panels.ts';
import { startPreview } from '../../preview/preview.ts';
import { PROTOCOL_TOOLS } from '../../protocols/all-tools.ts';
import type { Tree } from '../../site/config/trees.ts';
import { say, showProblems } from '../terminal/print.ts';
import { Progress, QUIET_MS } from '../terminal/progress.ts';
import type { Run } from './command.ts';

export const runServe: Run = async ({ has, value, number }) => {
  const ports = PROTOCOL_TOOLS.map(({ tree, preview }) => [
    tree,
    number(preview.portFlag, preview.usualPort, 0, 65_535),
  ]);
  let shown = new Set<string>();
  let hasFailed = false;
  let progress: Progress | undefined;
  const preview = await startPreview({
    root: value('root'),
    host: value('host') ?? '127.0.0.1',
    ports: Object.fromEntries(ports) as Record<Tree, number>,
    follow: has('follow'),
    onProgress(done, total) {
      progress ??= new Progress(QUIET_MS);
      progress.show('Building', done, total);
    },
    onBuild(problems, changed, milliseconds) {
      progress?.clear();
      progress = undefined;
      // Only what is new is shown, or each save would bury it under the same warnings.
      showProblems(problems.filter((problem) => !shown.has(formatProblem(problem))));
      shown = new Set(problems.map(formatProblem));
      if (changed === undefined && !hasFailed) say('The build failed. The last good one stays up until it is mended.');
      if (changed || (changed === 0 && hasFailed))
        say(`Built in ${Math.round(milliseconds)} ms: ${counted(changed, 'file')} changed.`);
      hasFailed = changed === undefined;
    },
  });
  const addresses = [
    ...PROTOCOL_TOOLS.filter(({ tree }) => preview.trees.includes(tree)).map(({ tree, preview: { label } }) => [
      label,
      preview.urls[tree],
    ]),
    ['Side by side', new URL(OWN_PATH, preview.urls.html).href],
  ];
  say(
    `\n${addresses.map(([label = '', url]) => `  ${label.padEnd(14)}${url}\n`).join('')}\nWatching for changes. Ctrl-C stops.`,
  );
  await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  await preview.close();
  return 0;
};
