const [BATCHES_TAKEN, JOBS_DONE] = [0, 1];

/** Hands out batches to several threads, each batch once. Every thread has its own copy of the list. */
export class SharedQueue<Item> {
  readonly memory: SharedArrayBuffer;
  readonly #counters: Int32Array;
  readonly #batches: Item[][];

  constructor(batches: Item[][], memory = new SharedArrayBuffer(8)) {
    this.memory = memory;
    this.#counters = new Int32Array(memory);
    this.#batches = batches;
  }

  get done(): number {
    return Atomics.load(this.#counters, JOBS_DONE);
  }

  *[Symbol.iterator](): Generator<[index: number, batch: Item[]]> {
    for (;;) {
      const index = Atomics.add(this.#counters, BATCHES_TAKEN, 1);
      const batch = this.#batches[index];
      if (!batch) return;
      yield [index, batch];
      Atomics.add(this.#counters, JOBS_DONE, batch.length);
    }
  }
}
