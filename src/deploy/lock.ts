// One deploy at a time changes a target. The holder keeps rewriting the lock file, so an unchanging one is abandoned.
import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { ignoringSystemErrors } from '../base/files/cache.ts';
import { once } from '../base/memoize.ts';
import { digest } from '../base/text/digest.ts';
import { parseRecord } from '../base/text/json.ts';
import { isRunning } from '../build/output/lock.ts';
import type { Remote } from './remote.ts';
import { isKind, OWN_ATTRIBUTES, RESERVED_PREFIX, type Store, StoreError } from './store/store.ts';

export const LOCK_FILE = `${RESERVED_PREFIX}deploy-lock.json`;
const ABANDONED_MS = 60_000;
// A lock is empty only for the moment between its creation and its first write.
const EMPTY_MS = 3000;
const PATIENCE_MS = 120_000;
const POLL_MS = 500;
const RENEWAL_MS = 5000;

const heldHere = new Set<unknown>();

/**
 * Names the set of processes in which a process id means something. Two containers may have one host name, so that is
 * not enough. Readers of the site may see the lock, so it is a hash.
 */
const machine = once((): string => {
  const namespace = ignoringSystemErrors(() => readlinkSync('/proc/self/ns/pid'));
  const boot = ignoringSystemErrors(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  const { dev, ino } = statSync('/');
  return digest([hostname(), namespace, boot, dev, ino].join());
});

/** For how long a lock must stand still before it counts as abandoned. */
function patienceWith(lock: string): number {
  if (lock === '') return EMPTY_MS;
  const { machine: theirs, pid, token } = parseRecord(lock);
  const hasEnded = (): boolean => (pid === process.pid ? !heldHere.has(token) : !isRunning(Number(pid)));
  if (theirs === machine() && hasEnded()) return -1;
  // Releases 1.0 and 1.1 named only the host, so their process may be alive in another container.
  return theirs === digest(hostname()) && hasEnded() ? 2.5 * RENEWAL_MS : ABANDONED_MS;
}

export class TargetLock {
  readonly #remote: Remote;
  readonly #token = randomUUID();
  readonly #loss = new AbortController();
  readonly #end = new AbortController();
  /** Is aborted if the lock could not be renewed. */
  readonly lost = this.#loss.signal;
  #renewals: Promise<void> | undefined;
  #beat = 0;

  constructor(remote: Remote) {
    this.#remote = remote;
  }

  #content(): string {
    return JSON.stringify({ token: this.#token, machine: machine(), pid: process.pid, beat: this.#beat++ });
  }

  async #age(): Promise<number> {
    return (await this.#remote.call(async (store) => store.ageOf?.(LOCK_FILE))) ?? 0;
  }

  /** Tries to take the lock. Call `isHeld` next, since a reply may be lost, and some stores overwrite a lock. */
  request(): Promise<void> {
    heldHere.add(this.#token);
    return this.#remote.call((store) => store.create(LOCK_FILE, Buffer.from(this.#content()), OWN_ATTRIBUTES));
  }

  async isHeld(): Promise<boolean> {
    return (await this.#remote.read(LOCK_FILE))?.includes(this.#token) ?? false;
  }

  /** Asks until the lock is ours. */
  async acquire(onWait: () => void, signal?: AbortSignal): Promise<void> {
    const [start, tellOfWait] = [Date.now(), once(onWait)];
    let seen: { lock?: string; since: number } = { since: start };
    while (Date.now() - start < PATIENCE_MS) {
      signal?.throwIfAborted();
      await this.request();
      const lock = await this.#remote.read(LOCK_FILE);
      if (lock === undefined) continue;
      if (lock.includes(this.#token)) return;
      if (lock !== seen.lock) seen = { lock, since: Date.now() - (await this.#age()) };
      if (Date.now() - seen.since > patienceWith(lock)) {
        await this.#remote.call((store) => store.remove([LOCK_FILE]));
      } else {
        if (patienceWith(lock) === ABANDONED_MS) tellOfWait();
        await sleep(POLL_MS);
      }
    }
    throw new StoreError(
      'permanent',
      'another deploy is still at work on this target',
      'Deploy again when it has ended.',
    );
  }

  async confirm(): Promise<void> {
    if (await this.isHeld()) return;
    throw new StoreError(
      'permanent',
      'another deploy has taken over this target',
      'When it has ended, deploy again with --verify.',
    );
  }

  async #renew(): Promise<void> {
    await this.confirm();
    // The lock is overwritten in place, since a server that replaces a file in two steps has no lock between them.
    const bytes = Buffer.from(this.#content());
    const put = (store: Store): Promise<void> => store.put(LOCK_FILE, bytes, OWN_ATTRIBUTES);
    await this.#remote.call(
      (store) =>
        store
          .rewrite?.(LOCK_FILE, bytes)
          .catch((error: unknown) => (isKind(error, 'permanent') ? put(store) : Promise.reject(error))) ?? put(store),
    );
  }

  /** Renews the lock until it is released or forgotten. */
  keepAlive(): void {
    const renewRegularly = async (): Promise<void> => {
      while (await sleep(RENEWAL_MS, true, { signal: this.#end.signal }).catch(() => false)) await this.#renew();
    };
    this.#renewals = renewRegularly().catch((error: unknown) => this.#loss.abort(error));
  }

  async #stopRenewing(): Promise<void> {
    this.#end.abort();
    await this.#renewals;
  }

  /** Removes the temporary files, and then the lock. Call it only just after `confirm`. */
  async release(): Promise<void> {
    try {
      await this.#remote.call(async (store) => store.tidy?.());
    } finally {
      await this.#stopRenewing();
      await this.#remote.call((store) => store.remove([LOCK_FILE]));
    }
  }

  /** From here on, a lock that could not be released counts as abandoned. */
  async forget(): Promise<void> {
    await this.#stopRenewing();
    heldHere.delete(this.#token);
  }
}
