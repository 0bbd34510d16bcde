export interface Flag {
  help: string;
  /** The name of its value, as in `--root DIR`. A flag without one is a switch. */
  value?: string;
}

/** What a command's module is given. */
export interface Invocation {
  operands: string[];
  /** Whether a switch was given. */
  has(name: string): boolean;
  value(name: string): string | undefined;
  number(name: string, usual: number, least: number, most: number): number;
}

/** Gives the exit status. */
export type Run = (invocation: Invocation) => Promise<number>;

export interface Command {
  summary: string;
  /** As shown in the usage line: `DIR`, `[ID]` or `[TARGET...]`. */
  operands: string[];
  flags: Record<string, Flag>;
  examples: string[];
  /** Commands load on demand, so that none pays for another's dependencies. */
  load(): Promise<Run>;
}

/** The command line itself is wrong. */
export class UsageError extends Error {}
