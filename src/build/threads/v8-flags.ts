// V8 is tuned for programs that run for long. A build is over in seconds, and keeps every core busy meanwhile.
// Flags hold for the whole process, so only the command sets them, never the library.
import { requirePackage } from '../../base/package.ts';

// These optimise only the hottest code. V8's flags change between versions, so any other version of Node gets none.
const BY_NODE_VERSION: Record<string, string> = {
  20: '--interrupt-budget=1000000 --semi-space-growth-factor=16 --no-minor-gc-task',
  22: '--invocation-count-for-turbofan=25000',
  24: '--invocation-count-for-turbofan=100000 --invocation-count-for-maglev=2000',
};

const FOR_ALL = '--no-parallel-scavenge --no-turbo-inlining --no-allocation-site-pretenuring';

/** Keeps V8's helper threads off the cores that the build's own threads need. */
export function tuneEngine(): void {
  const own = BY_NODE_VERSION[Number.parseInt(process.versions.node, 10)];
  if (own) requirePackage<typeof import('node:v8')>('node:v8').setFlagsFromString(`${FOR_ALL} ${own}`);
}
