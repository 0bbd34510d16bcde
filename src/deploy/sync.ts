import { counted } from '../base/text/clean.ts';
import { type ApplyOptions, apply } from './apply.ts';
import { LOCK_FILE, TargetLock } from './lock.ts';
import { emptyManifest, type Manifest, parseManifest, type SiteName } from './manifest.ts';
import { addNews, type News, readNews } from './news.ts';
import { otherOwner, otherSiteError, otherTreeError } from './owner.ts';
import { deletesTooMuch, type Plan, plan, type Wanted } from './plan.ts';
import { MANIFEST_FILE, StoreError } from './store/store.ts';
import { survey } from './survey.ts';

export interface SyncOptions {
  dryRun?: boolean;
  /** Compare with what is really there, not with the manifest. */
  verify?: boolean;
  /** Send every file, even to a target that holds another site. */
  force?: boolean;
  /** Allow deleting a large share of the site. */
  allowDeletes?: boolean;
  signal?: AbortSignal;
}

export interface Sync extends SyncOptions, Omit<ApplyOptions, 'lock' | 'prelude'> {
  tree: string;
  site: SiteName;
  local: Wanted[];
  /** Whether anything is to be told of the changes. */
  keepsNews: boolean;
  /** Keeps a copy of the files that are about to be lost, and are not ours. */
  rescue(paths: string[]): Promise<void>;
  onPlan(plan: Plan, foreign: string[]): void;
  onWait(): void;
}

interface Prepared {
  plan: Plan;
  manifest: Manifest;
  /** What the plan overwrites or deletes, though this site did not put it there. */
  foreign: string[];
  hasWork: boolean;
}

async function prepare(
  text: string | undefined,
  { tree, site, local, remote, verify, force }: Sync,
): Promise<Prepared> {
  const stored = text === undefined ? emptyManifest(tree) : parseManifest(text);
  if (stored.tree !== tree) throw otherTreeError(stored.tree, tree);
  const { findings, foreign, settled } = await survey(local, stored, remote, verify === true);
  const planned = plan(local, settled, findings, force === true);
  const { steps, obstacles, deletions, adopted } = planned;
  const hasWork = [steps, obstacles, deletions, adopted].some(({ length }) => length > 0) || stored.pending.size > 0;
  const owner = hasWork ? await otherOwner(stored, site, remote) : undefined;
  if (owner && !force) throw otherSiteError(owner);

  const overwritten = steps
    .flat()
    .filter(({ path, reason }) => foreign.has(path) || (owner && reason === 'changed'))
    .map(({ path }) => path);
  return {
    plan: planned,
    manifest: { ...settled, site },
    foreign: owner ? [...overwritten, ...obstacles, ...deletions] : overwritten,
    hasWork,
  };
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

/** Takes the lock, and gives the manifest as it is then. */
async function manifestUnder(lock: TargetLock, { remote, onWait, signal }: Sync): Promise<string | undefined> {
  signal?.throwIfAborted();
  await lock.request();
  // The lock is nearly always free, so the manifest is read while that is being found out.
  const [isHeld, text] = await Promise.all([lock.isHeld(), remote.read(MANIFEST_FILE)]);
  if (isHeld) return text;
  await lock.acquire(onWait, signal);
  return remote.read(MANIFEST_FILE);
}

/** Brings one target up to date, and gives the news that is due. With nothing to do, it only reads. */
export async function sync(job: Sync): Promise<News | undefined> {
  const { remote, dryRun, keepsNews } = job;
  const text = await remote.read(MANIFEST_FILE);
  let prepared = await prepare(text, job);
  // A lock means a deploy that is at work, or one that was cut off before it could tidy up.
  const isDone = dryRun || (!prepared.hasWork && (await remote.read(LOCK_FILE)) === undefined);
  if (isDone) job.onPlan(prepared.plan, prepared.foreign);
  refuseMassDeletion(prepared, job);
  if (isDone) return keepsNews && !dryRun ? readNews(remote) : undefined;

  const lock = new TargetLock(remote);
  try {
    try {
      const current = await manifestUnder(lock, job);
      if (current !== text) prepared = await prepare(current, job);
      refuseMassDeletion(prepared, job);
    } catch (error) {
      // The first failure is the one to report.
      await Promise.allSettled([lock.confirm().then(() => lock.release())]);
      throw error;
    }
    job.onPlan(prepared.plan, prepared.foreign);
    let news: News | undefined;
    const prelude = async (): Promise<void> => {
      await job.rescue(prepared.foreign);
      if (keepsNews) news = await addNews(prepared.plan, remote);
    };
    await apply(prepared.plan, prepared.manifest, { ...job, lock, prelude });
    return news;
  } finally {
    lock.forget();
  }
}
