// V8 is tuned for programs that run for long. A build is over in seconds, and keeps every core busy meanwhile.
// Flags hold for the whole process, so only the command sets them, never the library.
import { requirePackage } from '../../base/package.ts';

// Only the hottest code repays the optimising compiler. Flags come and go, so a Node that is not here gets none.
const BY_NODE_VERSION: Record<string, string> = {
  20: '--interrupt-budget=400000',
  22: '--invocation-count-for-turbofan=25000',
  24: '--invocation-count-for-turbofan=100000 --invocation-count-for-maglev=2000',
};

const FOR_ALL = '--no-parallel-scavenge --no-turbo-inlining --no-allocation-site-pretenuring';
// A short build is over before a larger young generation repays the memory that it has to touch.
const FOR_SHORT_BUILDS = '--semi-space-growth-factor=1';

/** Keeps V8's helper threads off the cores that the build's own threads need. */
export function tuneEngine({ isShort = false } = {}): void {
  const own = BY_NODE_VERSION[Number.parseInt(process.versions.node, 10)];
  const flags = `${FOR_ALL} ${own} ${isShort ? FOR_SHORT_BUILDS : ''}`;
  if (own) requirePackage<typeof import('node:v8')>('node:v8').setFlagsFromString(flags);
}
