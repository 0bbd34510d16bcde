// Sending much at once over a slow line only makes every request wait behind the others, until they time out.
const FIRST_WINDOW_BYTES = 256 * 1024;
// Even an empty file costs a request.
const LEAST_BYTES = 8 * 1024;
const SLOW_MS = 3000;

/** Limits the bytes that are on their way. The limit grows while uploads are quick, and shrinks when they are not. */
export class Uplink {
  #window = FIRST_WINDOW_BYTES;
  #inFlight = 0;
  readonly #waiting: { bytes: number; start(): void }[] = [];

  async carry(size: number, send: () => Promise<void>): Promise<void> {
    const bytes = Math.max(size, LEAST_BYTES);
    await new Promise<void>((start) => {
      this.#waiting.push({ bytes, start });
      this.#admit();
    });
    const started = performance.now();
    try {
      await send();
      this.#window = performance.now() - started < SLOW_MS ? this.#window + bytes : this.#halved();
    } catch (error) {
      this.#window = this.#halved();
      throw error;
    } finally {
      this.#inFlight -= bytes;
      this.#admit();
    }
  }

  #halved(): number {
    return Math.min(this.#window, this.#inFlight) / 2;
  }

  #admit(): void {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      if (this.#inFlight > 0 && this.#inFlight + next.bytes > this.#window) return;
      this.#waiting.shift();
      this.#inFlight += next.bytes;
      next.start();
    }
  }
}
