const [TAKEN, DONE] = [0, 1];

/** Hands out items to several threads, each item once. Every thread has its own copy of the list. */
export class SharedQueue<Item> {
  readonly memory: SharedArrayBuffer;
  readonly #counters: Int32Array;
  readonly #items: Item[];

  constructor(items: Item[], memory = new SharedArrayBuffer(8)) {
    this.memory = memory;
    this.#counters = new Int32Array(memory);
    this.#items = items;
  }

  get done(): number {
    return Atomics.load(this.#counters, DONE);
  }

  *[Symbol.iterator](): Generator<[index: number, item: Item]> {
    for (;;) {
      const index = Atomics.add(this.#counters, TAKEN, 1);
      const item = this.#items[index];
      if (!item) return;
      yield [index, item];
      Atomics.add(this.#counters, DONE, 1);
    }
  }
}
