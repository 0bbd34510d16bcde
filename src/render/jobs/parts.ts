import type { Trace } from '../dependencies/trace.ts';

/** A piece of a job's work, such as a post as it stands in a feed. */
export interface Part {
  /** Changes whenever what it was handed does. */
  inputs: string;
  trace: Trace;
  bytes: Buffer;
}

/** Keeps a job's parts for its next run, so that one changed text does not cost it all the others. */
export interface PartKeeper {
  /** The part of that name, from the last run if it is still right, and otherwise from `make`. */
  reuseOrMake(name: string, inputs: string, make: () => Part): Part;
}
