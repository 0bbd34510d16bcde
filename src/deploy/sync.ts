import { counted } from '../base/text/clean.ts';
import { type ApplyOptions, apply } from './apply.ts';
import type { Checkout } from './checkout.ts';
import { LOCK_FILE, TargetLock } from './lock.ts';
import { emptyManifest, type Manifest, parseManifest, type SiteName } from './manifest.ts';
import { addNews, type News, readNews } from './news.ts';
import { otherOwner, otherSiteError, otherTreeError } from './owner.ts';
import { deletedBy, deletesTooMuch, type Plan, plan, type Wanted } from './plan.ts';
import { MANIFEST_FILE, StoreError } from './store/store.ts';
import { type SurveyOptions, survey } from './survey.ts';

export interface SyncOptions {
  dryRun?: boolean;
  /** Compare with what is really there, not with the manifest. */
  verify?: boolean;
  /** Send every file, even to a target that holds another site. */
  force?: boolean;
  /** Allow deleting a large share of the site, or from a checkout that is behind. */
  allowDeletes?: boolean;
  signal?: AbortSignal;
}

export interface Sync extends SyncOptions, Omit<ApplyOptions, 'lock' | 'prelude'>, Pick<SurveyOptions, 'sentSizes'> {
  tree: string;
  site: SiteName;
  local: Wanted[];
  postPaths: string[];
  checkout: Checkout | undefined;
  /** Whether the target has an `after` or a `notify`, which need the list of changes. */
  keepsNews: boolean;
  /** Keeps a copy of what is about to be lost. */
  save(prepared: Prepared): Promise<void>;
  onPlan(prepared: Prepared): void;
  onWait(): void;
}

export interface Prepared {
  plan: Plan;
  manifest: Manifest;
  /** What the plan overwrites or deletes, though this site did not put it there. */
  foreign: string[];
  /** The site's own files that the plan deletes, and that are to be saved first. */
  toSave: string[];
  /** The target was deployed from a commit that this checkout lacks. */
  isBehind: boolean;
  hasWork: boolean;
}

function manifestIn(text: string | undefined, { tree }: Sync): Manifest {
  const stored = text === undefined ? emptyManifest(tree) : parseManifest(text);
  if (stored.tree !== tree) throw otherTreeError(stored.tree, tree);
  return stored;
}

/** Whether there are files to send and none to delete, on the site's own target. Nothing can refuse such a deploy. */
function isPlainEdit({ site, files, pending }: Manifest, job: Sync): boolean {
  const known = job.local.filter(({ path }) => files.has(path));
  const hasEdit = job.local.some(({ path, sha256 }) => files.get(path)?.sha256 !== sha256);
  return site?.url === job.site.url && hasEdit && known.length === files.size && pending.size === 0;
}

async function prepare(stored: Manifest, job: Sync): Promise<Prepared> {
  const { site, local, remote, force = false, checkout } = job;
  const everything = job.verify === true || force;
  const { states, foreign, settled, unread } = await survey(local, stored, { ...job, everything });
  const planned = plan(local, settled, states, force);
  const [uploads, toDelete] = [planned.steps.flat(), deletedBy(planned)];
  const isManifestStale = stored.pending.size > 0 || settled.files.size < stored.files.size;
  const hasWork =
    [uploads, toDelete, planned.adopted, planned.left].some(({ length }) => length > 0) || isManifestStale;

  const hasOtherPosts = toDelete.length > 0 && !job.postPaths.some((path) => stored.files.has(path));
  const owner = hasWork ? await otherOwner(stored, site, hasOtherPosts, remote) : undefined;
  if (owner && !force) throw otherSiteError(owner);
  const overwritten = uploads
    .filter(({ path, reason }) => foreign.has(path) || (owner && reason === 'changed'))
    .map(({ path }) => path);
  return {
    plan: planned,
    manifest: { ...settled, site, commit: checkout?.head ?? stored.commit },
    foreign: owner ? [...overwritten, ...toDelete] : overwritten,
    toSave: owner ? [] : toDelete.filter((path) => states.get(path) !== 'missing' && !unread.has(path)),
    isBehind: Boolean(hasWork && !owner && stored.commit && (await checkout?.isBehind(stored.commit))),
    hasWork,
  };
}

function refuseRashDeletion({ plan: planned, manifest, isBehind }: Prepared, { allowDeletes }: Sync): void {
  const toDelete = deletedBy(planned);
  if (allowDeletes || toDelete.length === 0) return;
  if (isBehind) {
    const named = toDelete.slice(0, 10).join(', ') + (toDelete.length > 10 ? ` and ${toDelete.length - 10} more` : '');
    throw new StoreError(
      'permanent',
      `this checkout is behind the one that was deployed, and would delete ${named}, so nothing was changed`,
      'Run git pull, and deploy again. If those files should go, as after a rebase, add --allow-deletes.',
    );
  }
  if (!deletesTooMuch(planned, manifest)) return;
  throw new StoreError(
    'permanent',
    `this would delete ${toDelete.length} of the ${counted(manifest.files.size, 'file')} deployed there, so nothing was changed`,
    'See them with --dry-run. If they should go, add --allow-deletes.',
  );
}

/** Takes the lock, and tells whether another deploy may have been at work since the manifest was `text`. */
async function takeLock(
  lock: TargetLock,
  text: string | undefined,
  { remote, onWait, signal }: Sync,
): Promise<boolean> {
  signal?.throwIfAborted();
  await lock.request();
  // The lock is nearly always free, so the manifest is read while that is being found out.
  const [isHeld, current] = await Promise.all([lock.isHeld(), remote.read(MANIFEST_FILE)]);
  if (!isHeld) await lock.acquire(onWait, signal);
  lock.keepAlive();
  return !isHeld || current !== text;
}

/** Brings one target up to date, and gives the changes that `after` and `notify` have not been told of. */
export async function sync(job: Sync): Promise<News | undefined> {
  const { remote, dryRun, keepsNews } = job;
  const text = await remote.read(MANIFEST_FILE);
  const stored = manifestIn(text, job);
  const preparing = prepare(stored, job);
  // A plain edit takes the lock while it looks at the target. Any other deploy must first know that it will write.
  if (dryRun || !isPlainEdit(stored, job)) {
    // A lock means a deploy that is at work, or one that was cut off before it could tidy up.
    const [first, otherLock] = await Promise.all([preparing, remote.read(LOCK_FILE)]);
    const isDone = dryRun || (!first.hasWork && otherLock === undefined);
    if (isDone) job.onPlan(first);
    refuseRashDeletion(first, job);
    if (isDone) return keepsNews && !dryRun ? readNews(remote) : undefined;
  }

  const lock = new TargetLock(remote);
  let prepared: Prepared;
  try {
    try {
      const [isOutdated] = await Promise.all([takeLock(lock, text, job), Promise.allSettled([preparing])]);
      prepared = await (isOutdated ? prepare(manifestIn(await remote.read(MANIFEST_FILE), job), job) : preparing);
      refuseRashDeletion(prepared, job);
    } catch (error) {
      // The first failure is the one to report.
      await Promise.allSettled([lock.confirm().then(() => lock.release())]);
      throw error;
    }
    job.onPlan(prepared);
    let news: News | undefined;
    const prelude = async (): Promise<void> => {
      await job.save(prepared);
      if (keepsNews) news = await addNews(prepared.plan, remote);
    };
    await apply(prepared.plan, prepared.manifest, { ...job, lock, prelude });
    return news;
  } finally {
    await lock.forget();
  }
}
