const REDRAW_MS = 100;
/** A build that is over by then needs no progress line. */
export const QUIET_MS = 500;

/** One line on a terminal that keeps being rewritten. In a log it is silent. */
export class Progress {
  readonly isShown = process.stderr.isTTY === true && process.env.TERM !== 'dumb';
  #nextDraw: number;
  #isDrawn = false;

  /** Work that is over within `delayMs` shows nothing. */
  constructor(delayMs = 0) {
    this.#nextDraw = performance.now() + delayMs;
  }

  show(label: string, done: number, total: number): void {
    if (!this.isShown || performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + REDRAW_MS;
    this.#isDrawn = true;
    const bars = Math.round((20 * done) / Math.max(total, done, 1));
    const line = `${label} [${'#'.repeat(bars).padEnd(20, '.')}] ${done}/${total}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.#isDrawn) process.stderr.write('\r\x1b[K');
    this.#isDrawn = false;
  }
}
