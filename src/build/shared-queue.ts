const [TAKEN, DONE] = [0, 1];

/** Hands out the numbers of a list to several threads, each number once. */
export class SharedQueue {
  readonly memory: SharedArrayBuffer;
  readonly #counters: Int32Array;
  readonly #length: number;

  constructor(length: number, memory = new SharedArrayBuffer(8)) {
    this.memory = memory;
    this.#counters = new Int32Array(memory);
    this.#length = length;
  }

  get done(): number {
    return Atomics.load(this.#counters, DONE);
  }

  *[Symbol.iterator](): Generator<number> {
    for (
      let next = Atomics.add(this.#counters, TAKEN, 1);
      next < this.#length;
      next = Atomics.add(this.#counters, TAKEN, 1)
    ) {
      yield next;
      Atomics.add(this.#counters, DONE, 1);
    }
  }
}
