import { placeInZone, readDate } from '../site/config/dates.ts';

const withoutOffset = (date: string): string =>
  date.replace(/(?<=:\d\d(?:\.\d+)?)\s*(?:Z|[+-]\d\d(?::?\d\d)?)(?: [A-Z]+)?$/, '');

/** A date's day in a time zone or, without one, as it was typed. */
export function dayOf(date: unknown, timeZone: unknown): string | undefined {
  const zone =
    typeof timeZone === 'string' && Intl.supportedValuesOf('timeZone').includes(timeZone) ? timeZone : undefined;
  const read = readDate(zone ? String(date) : withoutOffset(String(date)));
  return typeof read === 'string' ? undefined : placeInZone(read, zone ?? 'UTC').day;
}

/** A site without a time zone shows days in UTC. Where that is another day than the writer's, the offset goes. */
export function keepingItsDay(date: unknown, timeZone: unknown): unknown {
  const read = typeof date === 'string' && !timeZone ? readDate(date) : undefined;
  return typeof read === 'object' && placeInZone(read, 'UTC').day !== dayOf(date, undefined)
    ? withoutOffset(String(date))
    : date;
}
