// The last build as it lies in .cache/. Every build reads all of it, so an observation that jobs share is written once.
import { remembered } from '../../base/once.ts';
import type { Observation } from '../../render/dependencies/dependency.ts';
import type { Trace } from '../../render/dependencies/trace.ts';

export interface PastJob {
  id: string;
  inputs: string;
  /** Of its files as they were left. */
  outputStamp: number;
  /** Of the texts that it read. */
  textStamp: number | null;
  trace: Trace;
}

export interface PastBuild {
  /** The version that the dependency `allLinks` had. */
  allLinks?: string;
  jobs: PastJob[];
}

interface Saved {
  allLinks?: string;
  observations: Observation[];
  jobs: (Omit<PastJob, 'trace'> & { trace: Omit<Trace, 'observations'> & { observations: number[] } })[];
}

export function encodeBuild({ allLinks, jobs }: PastBuild): string {
  const numbers = new Map<Observation, number>();
  const numberOf = (observation: Observation): number => remembered(numbers, observation, () => numbers.size);
  const numbered = jobs.map((job) => ({
    ...job,
    trace: { ...job.trace, observations: job.trace.observations.map(numberOf) },
  }));
  return JSON.stringify({ allLinks, observations: [...numbers.keys()], jobs: numbered } satisfies Saved);
}

export function decodeBuild(bytes: Buffer | undefined): PastBuild {
  if (!bytes) return { jobs: [] };
  const { allLinks, observations, jobs } = JSON.parse(bytes.toString()) as Saved;
  const observationAt = (number: number): Observation => observations[number] as Observation;
  return {
    allLinks,
    jobs: jobs.map((job) => ({
      ...job,
      trace: { ...job.trace, observations: job.trace.observations.map(observationAt) },
    })),
  };
}
