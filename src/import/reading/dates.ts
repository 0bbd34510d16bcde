import { anyOf, pattern } from '../../base/text/patterns.ts';
import { placeInZone, readDate } from '../../site/config/dates.ts';

const OFFSET = /Z|[+-]\d\d(?::?\d\d)?/;
// As after the time in 2026-01-31 09:30:00 +0100 CET.
const OFFSET_AT_END = pattern()`(?<=:\d\d(?:\.\d+)?)\s*${OFFSET}(?: [A-Z]+)?$`;

const withoutOffset = (date: string): string => date.replace(OFFSET_AT_END, '');

/** A date's day in a time zone or, without one, as it was typed. */
export function dayOf(date: unknown, timeZone: unknown): string | undefined {
  const zone =
    typeof timeZone === 'string' && (timeZone === 'UTC' || Intl.supportedValuesOf('timeZone').includes(timeZone))
      ? timeZone
      : undefined;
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

const DATE_IN_TEXT = anyOf(
  [
    /\d{4}[-/]\d\d?[-/]\d\d?/, // 2026-01-31
    /\d\d?(?:st|nd|rd|th)? [A-Z][a-z]{2,8},? \d{4}/, // 31st January 2026
    /[A-Z][a-z]{2,8} \d\d?(?:st|nd|rd|th)?,? \d{4}/, // January 31, 2026
  ],
  'g',
);

/** Only a short line counts: a date in a paragraph is more likely what it is about. */
export function dateNearTop(text: string): string | undefined {
  const lines = text
    .split('\n', 40)
    .filter((line) => line.trim() && !line.startsWith('=>'))
    .slice(0, 5);
  return lines
    .filter((line) => line.length < 100)
    .flatMap((line) => line.match(DATE_IN_TEXT) ?? [])
    .find((date) => typeof readDate(date) !== 'string');
}
