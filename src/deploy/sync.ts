import { counted } from '../text/clean.ts';
import { type Application, apply } from './apply.ts';
import { LOCK_FILE, TargetLock } from './lock.ts';
import { emptyManifest, MANIFEST_FILE, type Manifest, parseManifest } from './manifest.ts';
import { deletesTooMuch, type Plan, plan, type Wanted } from './plan.ts';
import { StoreError } from './store.ts';
import { survey } from './survey.ts';

export interface SyncOptions {
  dryRun?: boolean;
  /** Compare with what is really there, not with the manifest. */
  verify?: boolean;
  /** Send every file. */
  force?: boolean;
  /** Allow deleting a large share of the site. */
  allowDeletes?: boolean;
  signal?: AbortSignal;
}

export interface Sync extends SyncOptions, Omit<Application, 'lock'> {
  tree: string;
  local: Wanted[];
  onPlan(plan: Plan): void;
  onWait(): void;
}

interface Prepared {
  plan: Plan;
  manifest: Manifest;
  hasWork: boolean;
}

async function prepare(text: string | undefined, { tree, local, remote, verify, force }: Sync): Promise<Prepared> {
  const stored = text === undefined ? emptyManifest(tree) : parseManifest(text);
  if (stored.tree !== tree) {
    throw new StoreError(
      'lasting',
      `this target holds the ${stored.tree} tree, not ${tree}`,
      `Give each tree its own folder, or remove ${MANIFEST_FILE} there.`,
    );
  }
  const { findings, settled } = await survey(local, stored, remote, !force && (verify === true || text === undefined));
  const planned = plan(local, settled, findings, force === true);
  const { steps, obstacles, deletions, adopted } = planned;
  const hasWork = [steps, obstacles, deletions, adopted].some(({ length }) => length > 0) || stored.pending.size > 0;
  return { plan: planned, manifest: settled, hasWork };
}

function refuseMassDeletion({ plan: planned, manifest }: Prepared, { allowDeletes }: Sync): void {
  if (allowDeletes || !deletesTooMuch(planned, manifest)) return;
  const count = planned.obstacles.length + planned.deletions.length;
  throw new StoreError(
    'lasting',
    `this would delete ${count} of the ${counted(manifest.files.size, 'file')} deployed there, so nothing was changed`,
    'See them with --dry-run. If they should go, add --allow-deletes.',
  );
}

/** Brings one target up to date. With nothing to do, it costs two reads. */
export async function sync(job: Sync): Promise<void> {
  const { remote } = job;
  const text = await remote.read(MANIFEST_FILE);
  let prepared = await prepare(text, job);
  // A lock means a deploy that is at work, or one that was cut off before it could tidy up.
  const isDone = job.dryRun || (!prepared.hasWork && (await remote.read(LOCK_FILE)) === undefined);
  if (isDone) job.onPlan(prepared.plan);
  refuseMassDeletion(prepared, job);
  if (isDone) return;

  const lock = new TargetLock(remote);
  try {
    await lock.acquire(job.onWait, job.signal);
    try {
      const current = await remote.read(MANIFEST_FILE);
      if (current !== text) prepared = await prepare(current, job);
      refuseMassDeletion(prepared, job);
    } catch (error) {
      // The first failure is the one to report.
      await Promise.allSettled([lock.release()]);
      throw error;
    }
    job.onPlan(prepared.plan);
    await apply(prepared.plan, prepared.manifest, { ...job, lock });
  } finally {
    lock.forget();
  }
}
