// V8 is tuned for programs that run for long. A build is over in seconds, and keeps every core busy meanwhile.
import { once } from '../once.ts';
import { requirePackage } from '../package.ts';

// Nearly all that a job allocates is dead by the next one, and no core is spare to help collect it.
const COLLECTOR = '--no-allocation-site-pretenuring --no-parallel-scavenge';

// Only the hottest code repays the optimising compiler. Flags come and go, so a Node that is not here gets none.
const BY_NODE_VERSION: Record<string, string> = {
  20: '--interrupt-budget=1000000 --semi-space-growth-factor=16',
  22: '--invocation-count-for-turbofan=25000 --semi-space-growth-factor=16',
  24: '--invocation-count-for-turbofan=100000 --invocation-count-for-maglev=2000',
};

/** Call it no sooner than needed, because V8 refuses all saved bytecode once a flag has changed. */
export const tuneForLongBuild: () => void = once(() => {
  const own = BY_NODE_VERSION[Number.parseInt(process.versions.node, 10)];
  if (own)
    requirePackage<typeof import('node:v8')>('node:v8').setFlagsFromString(`${COLLECTOR} --no-turbo-inlining ${own}`);
});
