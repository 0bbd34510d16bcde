import { resolve } from 'node:path';
import { fail, type Problem } from '../base/problems.ts';
import { suggestion } from '../base/text/suggest.ts';
import { whileBuilt } from '../build/write-site.ts';
import { loadSite, mirrorOf } from '../load/load-site.ts';
import { createRenderer } from '../render/renderer.ts';
import { renderInMemory } from '../render/run-jobs.ts';
import type { Target } from '../site/config/deploy-schema.ts';
import { CONFIG_FILE } from '../site/config/evaluate.ts';
import { type Settings, urlOfTree } from '../site/config/settings-schema.ts';
import { lineOfValue } from '../site/config/source-lines.ts';
import { TREES, type Tree } from '../site/config/trees.ts';
import type { Site } from '../site/model.ts';
import { checkoutAt } from './checkout.ts';
import { deployTarget, type TargetOptions, type TargetReport } from './deploy-target.ts';
import { builtFiles, type LocalFile, localFile } from './local-files.ts';
import { type AskSecret, accountOf } from './sftp/account.ts';
import { Logins } from './sftp/logins.ts';

export interface DeployOptions extends Omit<TargetOptions, 'logins' | 'checkout'> {
  askSecret?: AskSecret;
  root?: string;
  /** Default: all. */
  targets?: string[];
  strict?: boolean;
}

function chosenTargets({ settings }: Site, names: string[] = []): [string, Target][] {
  const all = new Map(Object.entries(settings.deploy));
  if (all.size === 0) {
    fail('there is nowhere to deploy to', {
      file: CONFIG_FILE,
      fix: "Add deploy: { web: { tree: 'html', to: 'sftp://me@example.org/~/public_html' } }.",
    });
  }
  return [...new Set(names.length > 0 ? names : all.keys())].map((name) => [
    name,
    all.get(name) ??
      fail(`there is no target "${name}"`, { file: CONFIG_FILE, fix: suggestion(name, [...all.keys()]) }),
  ]);
}

// The addresses that `init`, `import` and the sample site start with.
const PLACEHOLDER = /^\w+:\/\/example\.org\/(?:1\/)?(?:~notes\/)?$/;

function placeholdersIn({ settings, modules }: Site): Problem[] {
  const urls = TREES.map((tree) => urlOfTree(settings, tree));
  const left = urls.filter((url): url is string => PLACEHOLDER.test(url || ''));
  if (!left[0]) return [];
  const message = `the site still has the placeholder ${left.join(', ')} as its own address, so its feeds will lead there`;
  const fix = 'Put in your own addresses, or remove the trees that you do not publish.';
  return [{ severity: 'notice', file: CONFIG_FILE, ...lineOfValue(left[0], modules), message, fix }];
}

/** Logs in to the first server while the site is being loaded and built. A failure is reported with its target. */
async function logInEarly(
  { deploy: all }: Settings,
  { root = '.', targets }: DeployOptions,
  logins: Logins,
): Promise<void> {
  const [name = ''] = targets?.length ? targets : Object.keys(all);
  const target = all[name];
  if (target?.to.kind === 'sftp')
    await logins.diskFor(accountOf(name, target.to, target, resolve(root)), target.timeout * 1000).open();
}

/** Builds, without drafts, and syncs each target. One that fails does not stop the others. */
export async function deploy(options: DeployOptions): Promise<TargetReport[]> {
  const logins = new Logins(options.askSecret, options.signal);
  let loggingIn: Promise<unknown> = Promise.resolve();
  try {
    const site = await loadSite({ root: options.root, readOnly: options.dryRun }, (settings) => {
      loggingIn = Promise.allSettled([logInEarly(settings, options, logins)]);
    });
    return await buildAndDeploy(site, logins, loggingIn, options);
  } finally {
    logins.close();
  }
}

/** Builds a site, in memory for a dry run, and hands the files of some trees to `use`. */
async function withFiles<Result>(
  site: Site,
  trees: Tree[],
  options: DeployOptions,
  use: (files: LocalFile[], problems: Problem[]) => Promise<Result>,
): Promise<Result> {
  if (options.dryRun) {
    const files: LocalFile[] = [];
    const problems = await renderInMemory(createRenderer(site), options.strict, async (output, content) => {
      files.push(await localFile(output, content));
    });
    return use(files, problems);
  }
  // The output stays locked, so that a build with drafts cannot change it under the deploy.
  return whileBuilt(site, options, async ({ output, problems, files }) => {
    const byTree: LocalFile[][] = [];
    for (const tree of new Set(trees)) byTree.push(await builtFiles(site.root, output, files, tree));
    return use(byTree.flat(), problems);
  });
}

async function buildAndDeploy(
  site: Site,
  logins: Logins,
  loggingIn: Promise<unknown>,
  options: DeployOptions,
): Promise<TargetReport[]> {
  const targets = chosenTargets(site, options.targets);

  const askingGit = checkoutAt(site.root);
  const mirrors = new Map(targets.map(([name, target]) => [name, mirrorOf(site, target)]));
  const trees = targets.filter(([name]) => !mirrors.get(name)).map(([, { tree }]) => tree);
  return withFiles(site, trees, options, async (files, problems) => {
    // Nothing is printed over a question of ssh's.
    const [checkout] = await Promise.all([askingGit, loggingIn]);
    options.listener?.built([...problems, ...placeholdersIn(site)]);
    const reports: TargetReport[] = [];
    for (const [name, target] of targets) {
      const mirror = mirrors.get(name);
      const send = (own: LocalFile[]): Promise<TargetReport> =>
        deployTarget(name, target, mirror ?? site, own, { ...options, logins, checkout });
      reports.push(await (mirror ? withFiles(mirror, [target.tree], options, send) : send(files)));
    }
    return reports;
  });
}
