// One deploy at a time changes a target. Its holder keeps rewriting the lock, so one that stands still is abandoned.
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { digest } from '../base/text/digest.ts';
import { parseRecord } from '../base/text/json.ts';
import { isRunning } from '../build/output/lock.ts';
import type { Remote } from './remote.ts';
import { OWN_ATTRIBUTES, RESERVED_PREFIX, StoreError } from './store/store.ts';

export const LOCK_FILE = `${RESERVED_PREFIX}deploy-lock.json`;
const ABANDONED_MS = 60_000;
// A lock is empty only for the moment between its creation and its first write.
const EMPTY_MS = 3000;
const PATIENCE_MS = 120_000;
const POLL_MS = 500;

const heldHere = new Set<unknown>();
// Readers of the site may see the lock, so it does not name the machine.
const machine = (): string => digest(hostname());

function holderHasEnded(lock: string): boolean {
  const { machine: theirs, pid, token } = parseRecord(lock);
  if (theirs !== machine()) return false;
  return pid === process.pid ? !heldHere.has(token) : !isRunning(Number(pid));
}

export class TargetLock {
  readonly #remote: Remote;
  readonly #token = randomUUID();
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

  /** Takes the lock if it is free. Only reading it back tells: a reply may be lost, or "only if absent" ignored. */
  request(): Promise<void> {
    heldHere.add(this.#token);
    return this.#remote.call((store) => store.create(LOCK_FILE, Buffer.from(this.#content()), OWN_ATTRIBUTES));
  }

  async isHeld(): Promise<boolean> {
    return (await this.#remote.read(LOCK_FILE))?.includes(this.#token) ?? false;
  }

  /** Asks until the lock is ours. */
  async acquire(onWait: () => void, signal?: AbortSignal): Promise<void> {
    const start = Date.now();
    let seen: { lock?: string; since: number } = { since: start };
    while (Date.now() - start < PATIENCE_MS) {
      signal?.throwIfAborted();
      await this.request();
      const lock = await this.#remote.read(LOCK_FILE);
      if (lock === undefined) continue;
      if (lock.includes(this.#token)) return;
      const isFirstSight = seen.lock === undefined;
      if (lock !== seen.lock) seen = { lock, since: Date.now() - (await this.#age()) };
      if (holderHasEnded(lock) || Date.now() - seen.since > (lock === '' ? EMPTY_MS : ABANDONED_MS)) {
        await this.#remote.call((store) => store.remove([LOCK_FILE]));
      } else {
        if (isFirstSight) onWait();
        await sleep(POLL_MS);
      }
    }
    throw new StoreError(
      'lasting',
      'another deploy is still at work on this target',
      'Deploy again when it has ended.',
    );
  }

  async confirm(): Promise<void> {
    if (await this.isHeld()) return;
    throw new StoreError(
      'lasting',
      'another deploy has taken over this target',
      'When it has ended, deploy again with --verify.',
    );
  }

  async renew(): Promise<void> {
    await this.confirm();
    await this.#remote.write(LOCK_FILE, this.#content());
  }

  /** Call it only just after `confirm`. */
  release(): Promise<void> {
    return this.#remote.call((store) => store.remove([LOCK_FILE]));
  }

  /** From here on, a lock that could not be released counts as abandoned. */
  forget(): void {
    heldHere.delete(this.#token);
  }
}
