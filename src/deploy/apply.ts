import { setTimeout as sleep } from 'node:timers/promises';
import { formatManifest, type Manifest } from './manifest.ts';
import { deletedBy, type Plan } from './plan.ts';
import { MANIFEST_FILE } from './store/store.ts';
import { deployed, Transfer, type TransferOptions } from './transfer.ts';

const CHECKPOINT_MS = 30_000;

export interface ApplyOptions extends TransferOptions {
  signal?: AbortSignal;
  /** Runs before the manifest or any file of the site is touched. */
  prelude(): Promise<void>;
}

/** Waits for both even if the first fails, so that nothing is still being written when the target is tidied. */
const alongside = (main: Promise<void>, other: unknown): Promise<void> => main.finally(() => other);

/** Needs the lock, and releases it if the target can still be reached. */
export async function apply(plan: Plan, manifest: Manifest, options: ApplyOptions): Promise<void> {
  const { remote, lock } = options;
  let hasBegun = false;
  const save = async (): Promise<void> => {
    if (hasBegun && !lock.lost.aborted) await remote.write(MANIFEST_FILE, formatManifest(manifest));
  };
  for (const file of plan.adopted) manifest.files.set(file.path, deployed(file));
  for (const path of plan.left) manifest.files.delete(path);
  for (const { path, sha256 } of plan.steps.flat()) manifest.pending.set(path, sha256);
  for (const path of deletedBy(plan)) manifest.pending.set(path, manifest.files.get(path)?.sha256 ?? '');

  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, lock.lost, ...(options.signal ? [options.signal] : [])]);
  const failures: unknown[] = [];
  const attempt = (work: Promise<unknown>): Promise<unknown> =>
    work.catch((error: unknown) => {
      failures.push(error);
      stop.abort(error);
    });
  const saveRegularly = async (): Promise<void> => {
    while (await sleep(CHECKPOINT_MS, true, { signal: stop.signal }).catch(() => false)) await save();
  };

  const work = async (): Promise<void> => {
    await options.prelude();
    hasBegun = true;
    const transfer = new Transfer(plan, manifest, options, signal);
    if (manifest.pending.size > 0) await alongside(save(), transfer.sendAhead());
    await transfer.run();
  };

  const finish = async (): Promise<void> => {
    const last = hasBegun && Buffer.from(formatManifest(manifest));
    await alongside(lock.confirm(), last && remote.sendAhead(MANIFEST_FILE, last));
    if (last) await attempt(remote.write(MANIFEST_FILE, last));

    await lock.release();
  };

  const checkpoints = attempt(saveRegularly());
  await attempt(work());
  stop.abort();
  await checkpoints;
  await attempt(finish());
  if (failures.length > 0) throw failures[0];
}
