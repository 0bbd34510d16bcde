import { concurrently } from '../base/concurrently.ts';
import type { TargetLock } from './lock.ts';
import type { Deployed, Manifest } from './manifest.ts';
import type { Plan, Upload, Wanted } from './plan.ts';
import type { Remote } from './remote.ts';
import { Uplink } from './uplink.ts';

// No more than one large upload has on its way at a time.
const AHEAD_BYTES = 1_000_000;

export interface TransferOptions {
  remote: Remote;
  lock: TargetLock;
  /** The folder that holds the built tree. */
  folder: string;
  onUploaded(upload: Upload): void;
  onDeleted(paths: string[]): void;
}

/** An upload that is its own body. */
type Parcel = Upload & { source: string };

export function deployed({ sha256, contentType, cacheControl, acl, executable }: Wanted): Deployed {
  return { sha256, contentType, cacheControl, acl, executable };
}

/** Moves the files of a plan, keeping `manifest` true at every moment so that it can be saved at any. */
export class Transfer {
  readonly #plan: Plan;
  readonly #steps: Parcel[][];
  readonly #manifest: Manifest;
  readonly #options: TransferOptions;
  readonly #signal: AbortSignal;
  readonly #uplink = new Uplink();
  readonly #sentAhead = new Set<Parcel>();

  constructor(plan: Plan, manifest: Manifest, options: TransferOptions, signal: AbortSignal) {
    this.#plan = plan;
    this.#steps = plan.steps.map((step) => step.map((one) => ({ ...one, source: `${options.folder}/${one.path}` })));
    this.#manifest = manifest;
    this.#options = options;
    this.#signal = signal;
  }

  /** A small deploy's time is all round trips, so its files travel together. They still appear step by step. */
  async sendAhead(): Promise<void> {
    const { remote } = this.#options;
    let bytes = 0;
    const first = this.#steps
      .flat()
      .slice(0, remote.store.concurrency)
      .filter(({ size }) => {
        bytes += size;
        return bytes <= AHEAD_BYTES;
      });
    await concurrently(first, first.length, async (parcel) => {
      if (await remote.sendAhead(parcel.path, parcel, parcel)) this.#sentAhead.add(parcel);
    });
  }

  async run(): Promise<void> {
    await this.#remove(this.#plan.obstacles);
    for (const step of this.#steps) await this.#send(step);
    await this.#remove(this.#plan.deletions);
  }

  #send(parcels: Parcel[]): Promise<void> {
    const { remote, onUploaded } = this.#options;
    return concurrently(parcels, remote.store.concurrency, async (parcel) => {
      const { path, size } = parcel;
      await remote.call((store) =>
        this.#uplink.carry(this.#sentAhead.delete(parcel) ? 0 : size, () => {
          this.#signal.throwIfAborted();
          return store.put(path, parcel, parcel);
        }),
      );
      this.#manifest.files.set(path, deployed(parcel));
      this.#manifest.pending.delete(path);
      onUploaded(parcel);
    });
  }

  async #remove(paths: string[]): Promise<void> {
    if (paths.length === 0) return;
    const { remote, lock, onDeleted } = this.#options;
    this.#signal.throwIfAborted();
    await lock.confirm();
    await remote.call((store) => store.remove(paths));
    for (const path of paths) for (const map of [this.#manifest.files, this.#manifest.pending]) map.delete(path);
    onDeleted(paths);
  }
}
