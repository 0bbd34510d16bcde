// V8 is tuned for programs that run for long. A build is over in seconds, and keeps every core busy meanwhile.
import { requirePackage } from '../package.ts';

// Both are in the units of workload.ts. Below the first, tuning costs more than it saves.
const WORTH_TUNING = 0.3;
const WORTH_OPTIMISING = 6;

// Nearly all that a job allocates is dead by the next one, and no core is spare to help collect it.
const COLLECTOR = '--no-allocation-site-pretenuring --no-parallel-scavenge --semi-space-growth-factor=1';

// Only the hottest code repays the optimising compiler. Flags come and go, so a Node that is not here gets none.
const BY_NODE_VERSION: Record<string, string> = {
  20: '--interrupt-budget=1000000',
  22: '--invocation-count-for-turbofan=25000',
  24: '--invocation-count-for-turbofan=100000 --invocation-count-for-maglev=2000',
};

/** Sets flags for the whole process. Call it no sooner than needed, because V8 then refuses all saved bytecode. */
export function tuneEngine(workload: number): void {
  const own = BY_NODE_VERSION[Number.parseInt(process.versions.node, 10)];
  if (!own || workload < WORTH_TUNING) return;
  const optimiser = workload < WORTH_OPTIMISING ? '--no-turbofan' : '--turbofan --no-turbo-inlining';
  requirePackage<typeof import('node:v8')>('node:v8').setFlagsFromString(`${COLLECTOR} ${optimiser} ${own}`);
}
