import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Body, isKind, OWN_ATTRIBUTES, type Store } from './store/store.ts';

const RETRY_DELAYS_MS = [250, 1000, 3000];

/** A store that tries again after a passing fault. */
export class Remote {
  readonly store: Store;
  #delays = RETRY_DELAYS_MS;

  constructor(store: Store) {
    this.store = store;
  }

  async call<Result>(action: (store: Store) => Promise<Result>): Promise<Result> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await action(this.store);
      } catch (error) {
        const delay = this.#delays[attempt];
        if (!isKind(error, 'transient')) throw error;
        if (delay === undefined) {
          // The store seems to be down, so all later calls are tried only once.
          this.#delays = [];
          throw error;
        }
        await sleep(delay);
      }
    }
  }

  read(path: string): Promise<string | undefined> {
    return this.call(async (store) => {
      const chunks: Buffer[] = [];
      return (await store.download(path, (chunk) => chunks.push(chunk))) ? Buffer.concat(chunks).toString() : undefined;
    });
  }

  /** For a deploy's own files. */
  write(path: string, content: string | Buffer): Promise<void> {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    return this.call((store) => store.put(path, bytes, OWN_ATTRIBUTES));
  }

  /** Uploads a file to a temporary name, and tells whether that worked. If not, `put` will try again and report why. */
  async sendAhead(path: string, body: Body, attributes = OWN_ATTRIBUTES): Promise<boolean> {
    if (!this.store.sendAhead) return false;
    const [{ status }] = await Promise.allSettled([this.store.sendAhead(path, body, attributes)]);
    return status === 'fulfilled';
  }

  sha256Of(path: string): Promise<string | undefined> {
    return this.call(async (store) => {
      const hash = createHash('sha256');
      return (await store.download(path, (chunk) => hash.update(chunk))) ? hash.digest('hex') : undefined;
    });
  }
}
