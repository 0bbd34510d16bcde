import picomatch from 'picomatch';
import { renderInMemory } from '../build/in-memory.ts';
import { outputFolderOf, whileBuilt } from '../build/write-site.ts';
import type { Target } from '../config/deploy-schema.ts';
import { CONFIG_FILE } from '../config/evaluate.ts';
import type { Tree } from '../config/trees.ts';
import { loadSite } from '../load/load-site.ts';
import { fail, type Problem, problemsOf } from '../problems.ts';
import { createRenderer } from '../render/renderer.ts';
import type { Site } from '../site/model.ts';
import { mediaTypeOf } from '../text/media-types.ts';
import { suggestion } from '../text/suggest.ts';
import { builtFiles } from './built-files.ts';
import { type LocalFile, localFile } from './local-files.ts';
import type { Plan, Reason, Wanted } from './plan.ts';
import { Remote } from './remote.ts';
import type { AskSecret } from './ssh/login.ts';
import { RESERVED_PREFIX, StoreError } from './store.ts';
import { openStore } from './stores/open.ts';
import { type SyncOptions, sync } from './sync.ts';

/** What happened to one target or, in a dry run, what would. */
export interface TargetReport {
  name: string;
  tree: Tree;
  to: string;
  uploaded: { path: string; reason: Reason; size: number }[];
  deleted: string[];
  unchanged: number;
  error?: Pick<Problem, 'message' | 'fix'>;
}

export interface DeployListener {
  built(problems: Problem[]): void;
  waiting(report: TargetReport): void;
  /** The report has grown. `total` is the number of uploads and deletions planned. */
  advanced(report: TargetReport, total: number): void;
  ended(report: TargetReport): void;
}

export interface DeployOptions extends SyncOptions {
  root?: string;
  /** Default: all. */
  targets?: string[];
  strict?: boolean;
  askSecret?: AskSecret;
  listener?: DeployListener;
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

const FOR_GOOD = 'public, max-age=31536000, immutable';

function withHeaders(files: LocalFile[], { cacheControl = {} }: Target): Wanted[] {
  const rules = Object.entries(cacheControl).map(([glob, value]) => ({
    matches: picomatch(glob, { dot: true, basename: !glob.includes('/') }),
    value,
  }));
  return files.map((file) => ({
    ...file,
    contentType: mediaTypeOf(file.path),
    cacheControl: rules.find(({ matches }) => matches(file.path))?.value ?? (file.immutable ? FOR_GOOD : undefined),
  }));
}

async function deployTo(
  [name, target]: [string, Target],
  site: Site,
  all: LocalFile[],
  options: DeployOptions,
): Promise<TargetReport> {
  const { tree } = target;
  const { listener, signal, dryRun } = options;
  const report: TargetReport = { name, tree, to: target.to.text, uploaded: [], deleted: [], unchanged: 0 };
  const folder = `${outputFolderOf(site)}/${tree}`;
  const files = all.filter((file) => file.tree === tree);
  let total = 0;
  const onUploaded = ({ path, reason, size }: TargetReport['uploaded'][number]): void => {
    report.uploaded.push({ path, reason, size });
    listener?.advanced(report, total);
  };
  const onDeleted = (paths: string[]): void => {
    report.deleted = report.deleted.concat(paths);
    listener?.advanced(report, total);
  };
  const onPlan = ({ steps, obstacles, deletions, unchanged }: Plan): void => {
    report.unchanged = unchanged;
    total = steps.flat().length + obstacles.length + deletions.length;
    if (!dryRun) return;
    for (const upload of steps.flat()) onUploaded(upload);
    onDeleted([...obstacles, ...deletions]);
  };
  try {
    signal?.throwIfAborted();
    if (files.length === 0) fail(`this site has no ${tree} tree`, { fix: 'Turn it on, or remove the target.' });
    const stray = files.find(({ path }) => path.startsWith(RESERVED_PREFIX));
    if (stray)
      fail(`${stray.path} is not a name that can be deployed`, { fix: 'Rename it, or remove it from static/.' });
    const store = await openStore(name, target, {
      sources: site,
      output: outputFolderOf(site),
      askSecret: options.askSecret,
    });
    const local = store.headersOf ? withHeaders(files, target) : files;
    const onWait = (): void => listener?.waiting(report);
    await sync({
      ...options,
      tree,
      local,
      folder,
      remote: new Remote(store),
      onPlan,
      onWait,
      onUploaded,
      onDeleted,
    }).finally(() => store.close());
  } catch (error) {
    const interrupted = signal?.aborted ? { message: 'interrupted', fix: 'Deploy again to carry on.' } : undefined;
    const problem = interrupted ?? (error instanceof StoreError ? error : problemsOf(error)?.[0]);
    if (!problem) throw error;
    report.error = {
      message: 'file' in problem && problem.file ? `${problem.file}: ${problem.message}` : problem.message,
      fix: problem.fix,
    };
  }
  listener?.ended(report);
  return report;
}

/** Builds, without drafts, and syncs each target. One that fails does not stop the others. */
export async function deploy(options: DeployOptions): Promise<TargetReport[]> {
  const site = await loadSite({ root: options.root, readOnly: options.dryRun });
  const targets = chosenTargets(site, options.targets);
  const deployAll = async (files: LocalFile[], problems: Problem[]): Promise<TargetReport[]> => {
    options.listener?.built(problems);
    const reports: TargetReport[] = [];
    for (const target of targets) reports.push(await deployTo(target, site, files, options));
    return reports;
  };
  if (options.dryRun) {
    const files: LocalFile[] = [];
    const problems = await renderInMemory(createRenderer(site), options.strict, async (output, content) => {
      files.push(await localFile(output, content));
    });
    return deployAll(files, problems);
  }
  // The output stays locked, so that a build with drafts cannot change it under the deploy.
  return whileBuilt(site, options, async ({ output, problems, files }) =>
    deployAll(await builtFiles(site.root, output, files, new Set(targets.map(([, { tree }]) => tree))), problems),
  );
}
