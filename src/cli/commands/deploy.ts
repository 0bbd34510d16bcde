import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { counted } from '../../base/text/clean.ts';
import { deploy } from '../../deploy/deploy.ts';
import type { DeployListener, TargetReport } from '../../deploy/deploy-target.ts';
import type { Reason } from '../../deploy/plan.ts';
import { say, showProblems } from '../terminal/print.ts';
import { Progress } from '../terminal/progress.ts';
import type { Run } from './command.ts';

/** Reads a line from the terminal without showing it. */
export function askSecret(question: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  process.stderr.write(question);
  return new Promise<string>((resolve) => {
    reader.once('line', resolve).once('close', () => resolve(''));
    reader.once('SIGINT', () => {
      process.emit('SIGINT');
      resolve('');
    });
  }).finally(() => {
    reader.close();
    process.stderr.write('\n');
  });
}

const REASONS: Record<Reason, string> = {
  new: 'new',
  changed: 'changed',
  headers: 'headers changed',
  mode: 'mode changed',
  missing: 'missing on the target',
  differs: 'different on the target',
  forced: 'forced',
};

function sizeOf({ uploaded }: TargetReport): string {
  const bytes = uploaded.reduce((sum, { size }) => sum + size, 0);
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function listenerFor(dryRun: boolean, json: boolean): DeployListener {
  const progress = new Progress();
  const [send, remove] = dryRun ? ['would send', 'would delete'] : ['sent', 'deleted'];
  let shown = 0;
  return {
    built: showProblems,
    waiting: ({ name }) =>
      showProblems([{ severity: 'notice', message: `${name}: waiting for another deploy to end` }]),
    advanced({ name, uploaded, deleted }, total) {
      if (progress.isShown && !dryRun) return progress.show(name, uploaded.length + deleted.length, total);
      if (json) return;
      for (const { path, reason } of uploaded.slice(shown)) say(`${name}: ${send} ${path} (${REASONS[reason]})`);
      shown = uploaded.length;
    },
    runningAfter: () => progress.clear(),
    ended(report) {
      const { name, to, uploaded, deleted, replaced, saved, unchanged, warnings, error } = report;
      progress.clear();
      shown = 0;
      const copies = new Map(saved.map(({ path, copy }) => [path, copy]));
      for (const path of json ? [] : deleted)
        say(
          `${name}: ${remove} ${path} (no longer in the site)${copies.get(path) ? `, and saved it as ${copies.get(path)}` : ''}`,
        );
      if (dryRun && !json && saved.length > 0)
        say(`${name}: would first save ${counted(saved.length, 'file')} under replaced/ in the output folder`);
      for (const { path, copy } of json ? [] : replaced)
        say(
          `${name}: ${path} was not this site's, so ${copy ? `it is saved as ${copy}` : 'a copy would be saved first'}`,
        );
      const totals = `${send} ${counted(uploaded.length, 'file')} (${sizeOf(report)}), ${remove} ${deleted.length}, ${unchanged} unchanged`;
      if (!json && (!error || uploaded.length + deleted.length > 0)) say(`${name}: ${totals}: ${to}`);
      showProblems(warnings.map(({ message, fix }) => ({ severity: 'warning', message: `${name}: ${message}`, fix })));
      if (error) showProblems([{ severity: 'error', message: `${name}: ${error.message}`, fix: error.fix }]);
    },
  };
}

export const runDeploy: Run = async ({ operands, has, value }) => {
  // The first signal lets the deploy note how far it got. A second one ends it at once.
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => interruption.abort());
  const dryRun = has('dry-run');
  const targets = await deploy({
    root: value('root'),
    targets: operands,
    dryRun,
    verify: has('verify'),
    force: has('force'),
    allowDeletes: has('allow-deletes'),
    strict: has('strict'),
    signal: interruption.signal,
    askSecret: process.stdin.isTTY ? askSecret : undefined,
    listener: listenerFor(dryRun, has('json')),
  });
  const ok = targets.every(({ error }) => !error);
  if (has('json')) say(JSON.stringify({ ok, dryRun, targets }, null, 2));
  return ok ? 0 : 1;
};
