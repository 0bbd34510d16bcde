import { setTimeout as sleep } from 'node:timers/promises';
import { concurrently } from '../base/concurrently.ts';
import type { TargetLock } from './lock.ts';
import { type Deployed, formatManifest, type Manifest } from './manifest.ts';
import type { Plan, Upload, Wanted } from './plan.ts';
import type { Remote } from './remote.ts';
import { MANIFEST_FILE } from './store/store.ts';
import { Uplink } from './uplink.ts';

const RENEWAL_MS = 5000;
// A large manifest would take much of a slow line, if it were saved with every renewal of the lock.
const RENEWALS_PER_CHECKPOINT = 6;

export interface ApplyOptions {
  remote: Remote;
  lock: TargetLock;
  /** The folder that holds the built tree. */
  folder: string;
  signal?: AbortSignal;
  /** Runs before the manifest or any file of the site is touched, while the lock is being renewed. */
  prelude(): Promise<void>;
  onUploaded(upload: Upload): void;
  onDeleted(paths: string[]): void;
}

function deployed({ sha256, contentType, cacheControl, acl, executable }: Wanted): Deployed {
  return { sha256, contentType, cacheControl, acl, executable };
}

/** Carries out a plan, keeping `manifest` true at every moment so that it can be saved at any. */
async function transfer(plan: Plan, manifest: Manifest, options: ApplyOptions, signal: AbortSignal): Promise<void> {
  const { remote, lock, folder, onUploaded, onDeleted } = options;
  const uplink = new Uplink();
  const send = (uploads: Upload[]): Promise<void> =>
    concurrently(uploads, remote.store.concurrency, async (upload) => {
      const { path, size, md5 } = upload;
      await remote.call((store) =>
        uplink.carry(size, () => {
          signal.throwIfAborted();
          return store.put(path, { source: `${folder}/${path}`, size, md5 }, upload);
        }),
      );
      manifest.files.set(path, deployed(upload));
      if (!resent.includes(upload)) manifest.pending.delete(path);
      onUploaded(upload);
    });
  const remove = async (paths: string[]): Promise<void> => {
    if (paths.length === 0) return;
    signal.throwIfAborted();
    await lock.confirm();
    await remote.call((store) => store.remove(paths));
    for (const path of paths) for (const map of [manifest.files, manifest.pending]) map.delete(path);
    onDeleted(paths);
  };
  // Where letter case is ignored, deleting the stale `Tea` also deletes the new `tea`.
  const deleted = new Set(plan.deletions.map((path) => path.toLowerCase()));
  const resent = plan.steps.flat().filter(({ path }) => deleted.has(path.toLowerCase()));

  await remove(plan.obstacles);
  for (const step of plan.steps) await send(step);
  await remove(plan.deletions);
  if (resent.length === 0) return;
  const survivors = await remote.call((store) => store.list(resent.map(({ path }) => path)));
  await send(resent.filter(({ path }) => !survivors.has(path)));
  for (const { path } of resent) manifest.pending.delete(path);
}

/** Needs the lock, and releases it if the target can still be reached. */
export async function apply(plan: Plan, manifest: Manifest, options: ApplyOptions): Promise<void> {
  const { remote, lock } = options;
  let hasBegun = false;
  const save = async (): Promise<void> => {
    if (hasBegun) await remote.write(MANIFEST_FILE, formatManifest(manifest));
  };
  for (const file of plan.adopted) manifest.files.set(file.path, deployed(file));
  for (const { path, sha256 } of plan.steps.flat()) manifest.pending.set(path, sha256);
  for (const path of [...plan.obstacles, ...plan.deletions])
    manifest.pending.set(path, manifest.files.get(path)?.sha256 ?? '');

  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, ...(options.signal ? [options.signal] : [])]);
  const failures: unknown[] = [];
  const attempt = (work: Promise<unknown>): Promise<unknown> =>
    work.catch((error: unknown) => {
      failures.push(error);
      stop.abort(error);
    });
  const saveRegularly = async (): Promise<void> => {
    for (let beat = 1; await sleep(RENEWAL_MS, true, { signal: stop.signal }).catch(() => false); beat++) {
      await lock.renew();
      if (beat % RENEWALS_PER_CHECKPOINT === 0) await save();
    }
  };

  const work = async (): Promise<void> => {
    await options.prelude();
    hasBegun = true;
    if (manifest.pending.size > 0) await save();
    await transfer(plan, manifest, options, signal);
  };

  const checkpoints = attempt(saveRegularly());
  await attempt(work());
  stop.abort();
  await checkpoints;
  await attempt(
    lock.confirm().then(async () => {
      await attempt(save());
      await attempt(remote.call(async (store) => store.tidy?.()));
      await lock.release();
    }),
  );
  if (failures.length > 0) throw failures[0];
}
