import { concurrently } from '../base/concurrently.ts';
import type { TargetLock } from './lock.ts';
import type { Deployed, Manifest } from './manifest.ts';
import type { Plan, Upload, Wanted } from './plan.ts';
import type { Remote } from './remote.ts';
import { Uplink } from './uplink.ts';

// At most this much is sent ahead, which is about what one large upload keeps in flight.
const AHEAD_BYTES = 1_000_000;

export interface TransferOptions {
  remote: Remote;
  lock: TargetLock;
  /** The folder that holds the built tree. */
  folder: string;
  onUploaded(upload: Upload): void;
  onDeleted(paths: string[]): void;
}

/** An upload with the path of its file, so that it can be given to a store as a `Body`. */
type FileUpload = Upload & { source: string };

export function deployed({ sha256, contentType, cacheControl, acl, executable }: Wanted): Deployed {
  return { sha256, contentType, cacheControl, acl, executable };
}

/** Moves the files of a plan, keeping `manifest` true at every moment so that it can be saved at any. */
export class Transfer {
  readonly #plan: Plan;
  readonly #steps: FileUpload[][];
  readonly #manifest: Manifest;
  readonly #options: TransferOptions;
  readonly #signal: AbortSignal;
  readonly #uplink = new Uplink();
  readonly #sentAhead = new Set<FileUpload>();

  constructor(plan: Plan, manifest: Manifest, options: TransferOptions, signal: AbortSignal) {
    this.#plan = plan;
    this.#steps = plan.steps.map((step) => step.map((one) => ({ ...one, source: `${options.folder}/${one.path}` })));
    this.#manifest = manifest;
    this.#options = options;
    this.#signal = signal;
  }

  /** Uploads the first files to temporary names at once, to save round trips. `run` still publishes them in order. */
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
    await concurrently(first, first.length, async (upload) => {
      if (await remote.sendAhead(upload.path, upload, upload)) this.#sentAhead.add(upload);
    });
  }

  async run(): Promise<void> {
    await this.#remove(this.#plan.obstacles);
    for (const step of this.#steps) await this.#send(step);
    await this.#remove(this.#plan.deletions);
  }

  #send(uploads: FileUpload[]): Promise<void> {
    const { remote, onUploaded } = this.#options;
    return concurrently(uploads, remote.store.concurrency, async (upload) => {
      const { path, size } = upload;
      await remote.call((store) =>
        this.#uplink.carry(this.#sentAhead.delete(upload) ? 0 : size, () => {
          this.#signal.throwIfAborted();
          return store.put(path, upload, upload);
        }),
      );
      this.#manifest.files.set(path, deployed(upload));
      this.#manifest.pending.delete(path);
      onUploaded(upload);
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
