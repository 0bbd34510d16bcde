import { relative } from 'node:path';
import { fail, type Problem, problemsOf } from '../base/problems.ts';
import { REPLACED_FOLDER } from '../build/output/replaced.ts';
import { outputFolderOf } from '../build/write-site.ts';
import { protocolsOf } from '../protocols/all.ts';
import { FEED_FILE } from '../protocols/common/protocol.ts';
import type { Target } from '../site/config/deploy-schema.ts';
import type { Tree } from '../site/config/trees.ts';
import type { Site } from '../site/model.ts';
import { notify, runAfter } from './announce.ts';
import { withAttributes } from './attributes.ts';
import type { Checkout } from './checkout.ts';
import type { LocalFile } from './local-files.ts';
import { forgetNews } from './news.ts';
import { openStore } from './open-store.ts';
import { deletedBy, type Reason } from './plan.ts';
import { Remote } from './remote.ts';
import { folderForDeleted, noteSent, saveCopies, sentSizesOf } from './saved-copies.ts';
import type { Logins } from './sftp/logins.ts';
import { RESERVED_PREFIX, StoreError } from './store/store.ts';
import { type Sync, type SyncOptions, sync } from './sync.ts';

/** What happened to one target or, in a dry run, what would. */
export interface TargetReport {
  name: string;
  tree: Tree;
  to: string;
  uploaded: { path: string; reason: Reason; size: number }[];
  deleted: string[];
  /** Files that were not ours. `copy` is from the site's folder, and a dry run makes none. */
  replaced: { path: string; copy?: string }[];
  /** The copies of the site's own deleted files, likewise. */
  saved: { path: string; copy?: string }[];
  unchanged: number;
  warnings: Pick<Problem, 'message' | 'fix'>[];
  error?: Pick<Problem, 'message' | 'fix'>;
}

export interface DeployListener {
  built(problems: Problem[]): void;
  waiting(report: TargetReport): void;
  /** The report has grown. `total` is the number of uploads and deletions planned. */
  advanced(report: TargetReport, total: number): void;
  /** The files are in place, and the target's `after` is about to start. */
  runningAfter?(report: TargetReport): void;
  ended(report: TargetReport): void;
}

export interface TargetOptions extends SyncOptions {
  listener?: DeployListener;
  logins: Logins;
  checkout: Checkout | undefined;
}

type Recorder = Pick<Sync, 'onPlan' | 'onWait' | 'onUploaded' | 'onDeleted'> & { onEnd(): void };

/** Fills in the report as a sync goes along. */
function recorderFor(report: TargetReport, root: string, { listener, dryRun }: TargetOptions): Recorder {
  let total = 0;
  let placeInPlan = new Map<string, number>();
  const recorder: Recorder = {
    onWait: () => listener?.waiting(report),
    onUploaded(upload) {
      const { path, reason, size } = upload;
      if (!dryRun) noteSent(root, upload);
      report.uploaded.push({ path, reason, size });
      listener?.advanced(report, total);
    },
    onDeleted(paths) {
      report.deleted = report.deleted.concat(paths);
      listener?.advanced(report, total);
    },
    onPlan({ plan, foreign, toSave, isBehind }) {
      const { steps, left, unchanged } = plan;
      const toDelete = deletedBy(plan);
      for (const path of left) {
        const message = `${path} is no longer in the site, but someone has changed it there, so it is left`;
        report.warnings.push({ message, fix: 'Delete it yourself if it should go.' });
      }
      if (isBehind && toDelete.length === 0) {
        const message = 'this checkout is behind the one that was deployed, so it may send older pages';
        report.warnings.push({ message, fix: 'Run git pull, and deploy again.' });
      }
      report.unchanged = unchanged;
      placeInPlan = new Map(steps.flat().map(({ path }, index) => [path, index]));
      total = placeInPlan.size + toDelete.length;
      if (!dryRun) return;
      report.replaced = foreign.map((path) => ({ path }));
      report.saved = toSave.map((path) => ({ path }));
      for (const upload of steps.flat()) recorder.onUploaded(upload);
      recorder.onDeleted(toDelete);
    },
    onEnd() {
      // Uploads end in any order, and the same deploy should give the same report.
      report.uploaded.sort((a, b) => (placeInPlan.get(a.path) ?? 0) - (placeInPlan.get(b.path) ?? 0));
    },
  };
  return recorder;
}

async function update(
  report: TargetReport,
  target: Target,
  site: Site,
  files: LocalFile[],
  options: TargetOptions,
): Promise<void> {
  const { name, tree } = report;
  const protocol =
    protocolsOf(site.settings).find((one) => one.tree === tree) ??
    fail(`this site has no ${tree} tree`, { fix: 'Turn it on, or remove the target.' });
  const stray = files.find(({ path }) => path.startsWith(RESERVED_PREFIX));
  if (stray) fail(`${stray.path} is not a name that can be deployed`, { fix: 'Rename it, or remove it from static/.' });

  const output = outputFolderOf({ ...site, settings: site.publicSettings });
  const copies = `${output}/${REPLACED_FOLDER}/${name.replace(/[/\0]|^\.|^$/g, '_')}`;
  const notingIn = (list: TargetReport['saved']) => (path: string, copy: string) =>
    void list.push({ path, copy: relative(site.root, copy) });
  const remote = new Remote(await openStore(name, target, { sources: site, output, logins: options.logins }));
  const recorder = recorderFor(report, site.root, options);
  try {
    const news = await sync({
      ...options,
      ...recorder,
      remote,
      tree,
      site: { url: protocol.baseUrl, title: site.settings.title },
      local: withAttributes(files, target),
      folder: `${outputFolderOf(site)}/${tree}`,
      keepsNews: Boolean(target.after ?? target.notify),
      postPaths: site.posts.map((entry) => protocol.pathOf({ kind: 'entry', entry })),
      sentSizes: sentSizesOf(site.root),
      async save({ foreign, toSave }) {
        await saveCopies(foreign, remote, copies, notingIn(report.replaced));
        await saveCopies(toSave, remote, folderForDeleted(copies), notingIn(report.saved));
      },
    });
    if (!news) return;
    // It may be `after` that publishes the site, so the aggregators come second.
    if (target.after) {
      options.listener?.runningAfter?.(report);
      await runAfter(target.after, news.paths, site.root, options.signal);
    }
    if (target.notify && news.hasFeedChanged)
      report.warnings.push(...(await notify(target.notify, protocol.absoluteUrl(FEED_FILE), target.timeout * 1000)));
    await forgetNews(news, remote);
  } finally {
    recorder.onEnd();
    remote.store.close?.();
  }
}

/** Brings one target up to date. A failure goes into the report. */
export async function deployTarget(
  name: string,
  target: Target,
  site: Site,
  all: LocalFile[],
  options: TargetOptions,
): Promise<TargetReport> {
  const { tree, to } = target;
  const { listener, signal } = options;
  const report: TargetReport = {
    name,
    tree,
    to: to.text,
    uploaded: [],
    deleted: [],
    replaced: [],
    saved: [],
    unchanged: 0,
    warnings: [],
  };
  const files = all.filter((file) => file.tree === tree);
  try {
    signal?.throwIfAborted();
    await update(report, target, site, files, options);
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
