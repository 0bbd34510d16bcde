// Traces as they lie in .cache/. Every build reads many, so an observation that several share is written once.
import { remembered } from '../../base/once.ts';
import type { Observation } from '../../render/dependencies/dependency.ts';
import type { Trace } from '../../render/dependencies/trace.ts';

export interface SavedRows<Row> {
  observations: Observation[];
  traces: (Omit<Trace, 'observations'> & { observations: number[] })[];
  rows: (Omit<Row, 'trace'> & { trace: number })[];
}

export function packRows<Row extends { trace: Trace }>(rows: Row[]): SavedRows<Row> {
  const [observations, traces] = [new Map<Observation, number>(), new Map<Trace, number>()];
  const numberIn = <Key>(numbers: Map<Key, number>, key: Key): number => remembered(numbers, key, () => numbers.size);
  return {
    rows: rows.map((row) => ({ ...row, trace: numberIn(traces, row.trace) })),
    traces: [...traces.keys()].map((trace) => ({
      ...trace,
      observations: trace.observations.map((observation) => numberIn(observations, observation)),
    })),
    observations: [...observations.keys()],
  };
}

export function unpackRows<Row extends { trace: Trace }>({ observations, traces, rows }: SavedRows<Row>): Row[] {
  const whole = traces.map((trace) => ({ ...trace, observations: trace.observations.map((at) => observations[at]) }));
  return rows.map((row) => ({ ...row, trace: whole[row.trace] }) as unknown as Row);
}
