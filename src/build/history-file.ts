// The history as it lies in .cache/. Every build reads all of it, so what many jobs share is written once.
import type { Read, Trace } from '../render/tracing/trace.ts';

export interface PastJob {
  id: string;
  inputs: string;
  /** Of its files as they were left. */
  outputStamp: number;
  /** Of the texts that it read. */
  textStamp: number | null;
  trace: Trace;
}

type Row = [
  id: string,
  inputs: string,
  outputStamp: number,
  textStamp: number | null,
  reads: number[],
  texts: Trace['texts'],
  problems: Trace['problems'],
  attachments: Trace['attachments'],
];

interface Saved {
  linkBasis: string;
  reads: Read[];
  rows: Row[];
}

export function encodeHistory(linkBasis: string, jobs: PastJob[]): string {
  const reads: Read[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (read: Read): number => {
    const known = numbers.get(read[0]);
    // Two threads may have had different answers.
    if (known !== undefined && reads[known]?.[1] === read[1]) return known;
    numbers.set(read[0], reads.length);
    return reads.push(read) - 1;
  };
  const rows = jobs.map(
    ({ id, inputs, outputStamp, textStamp, trace }): Row => [
      id,
      inputs,
      outputStamp,
      textStamp,
      trace.reads.map(numberOf),
      trace.texts,
      trace.problems,
      trace.attachments,
    ],
  );
  return JSON.stringify({ linkBasis, reads, rows } satisfies Saved);
}

export function decodeHistory(bytes: Buffer | undefined): { linkBasis?: string; jobs: Map<string, PastJob> } {
  const jobs = new Map<string, PastJob>();
  if (!bytes) return { jobs };
  const { linkBasis, reads, rows } = JSON.parse(bytes.toString()) as Saved;
  const readAt = (number: number): Read => reads[number] as Read;
  for (const {
    0: id,
    1: inputs,
    2: outputStamp,
    3: textStamp,
    4: numbers,
    5: texts,
    6: problems,
    7: attachments,
  } of rows)
    jobs.set(id, {
      id,
      inputs,
      outputStamp,
      textStamp,
      trace: { reads: numbers.map(readAt), texts, problems, attachments },
    });
  return { linkBasis, jobs };
}
