import { memoize } from '../../base/memoize.ts';
import { pattern } from '../../base/text/patterns.ts';

/** A date as typed: a wall-clock time, which is an instant only if it came with a zone. */
export interface TypedDate {
  /** Milliseconds since 1970, reading the wall clock as UTC unless `zoned`. */
  time: number;
  zoned: boolean;
}

/** A date placed in the site's time zone. */
export interface Moment {
  /** YYYY-MM-DD. */
  day: string;
  time: number;
}

export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);

const SURELY_A_DAY = /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const YEAR = /(?<year>\d{4})/;
const MONTH_NAME = /(?<month>[a-z]{3,9})\.?/;
const DAY = /(?<day>\d\d?)/;
const GAP = /(?<gap>[-/.])/;
const DAY_FORMS = [
  pattern()`^${YEAR}${GAP}?(?<month>\d\d)\k<gap>(?<day>\d\d)(?!\d)`, // 20260131
  pattern()`^${YEAR}${GAP}(?<month>\d\d?)\k<gap>${DAY}(?!\d)`, // 2026/1/31
  pattern('i')`^${DAY}(?:st|nd|rd|th|\.)?[\s-]+(?:of\s+)?${MONTH_NAME},?[\s-]+${YEAR}`, // 31st of Jan. 2026
  pattern('i')`^${MONTH_NAME}\s+${DAY}(?:st|nd|rd|th)?,?\s+${YEAR}`, // January 31, 2026
  pattern()`^(?<either>\d\d?)${GAP}(?<other>\d\d?)\k<gap>${YEAR}`, // 31.1.2026 and 1/31/2026
];
const BEFORE_TIME = /T|,?\s+(?:at\s+)?/;
const TIME = /(\d\d?):?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?/;
const ZONE = /(Z|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|UTC|GMT)/;
// What may follow a day, such as `T09:30:00Z` or ` at 9:30 pm +0100 CET`.
const CLOCK = pattern('i')`^(?:${BEFORE_TIME}${TIME})?\s*${ZONE}?(?: [A-Z]{3,4})?$`;

function monthNumber(month: string): number {
  return Number(month) || MONTHS.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1;
}

/** Gives the date, or the reason why the input is not one. */
export function readDate(input: string | number | Date): TypedDate | string {
  if (input instanceof Date) {
    const year = input.getUTCFullYear();
    return year >= 1000 && year <= 9999 ? { time: input.getTime(), zoned: true } : 'is an invalid Date';
  }
  // Nearly every date is written so, and a site may have thousands.
  const plainTime = typeof input === 'string' && SURELY_A_DAY.test(input) ? Date.parse(input) : undefined;
  if (plainTime !== undefined) return { time: plainTime, zoned: false };
  const text = String(input).trim().replace(WEEKDAY, '');
  let found: RegExpExecArray | null = null;
  for (const form of DAY_FORMS) found ??= form.exec(text);
  const clock = found && CLOCK.exec(text.slice(found[0].length));
  const { year = '', either = '', other = '', ...named } = found?.groups ?? {};
  const [, hour, minute = '0', second = '0', half, zone] = clock ?? [];
  // A zone's name alone, such as CST, stands for several offsets.
  if (!clock || (!zone && / (?![ap]m)[a-z]{3,4}$/i.test(clock[0]))) return `"${input}" is not a date`;
  if (either && +either !== +other && Math.max(+either, +other) <= 12)
    return `"${input}" is ambiguous: the day or the month could come first`;
  const month = either ? Math.min(+either, +other) : monthNumber(named.month ?? '');
  const day = either ? Math.max(+either, +other) : Number(named.day);
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour ?? 0);
  const date = new Date(Date.UTC(+year, month - 1, day, hours, +minute, +second));
  const isReal =
    +year >= 1000 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day && +minute < 60 && +second < 60;
  if (!isReal) return `"${input}" is ${month === 0 && /[a-z]/i.test(named.month ?? '') ? 'not a date' : 'impossible'}`;
  return { time: date.getTime() - offsetOf(zone), zoned: zone !== undefined };
}

function offsetOf(zone = ''): number {
  const [, sign, hours, minutes = '0'] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000 : 0;
}

function dayOf(wallClock: number): string {
  return new Date(wallClock).toISOString().slice(0, -'T00:00:00.000Z'.length);
}

export function placeInZone({ time, zoned }: TypedDate, timeZone: string): Moment {
  if (zoned) return { day: dayOf(time + zoneOffset(time, timeZone)), time };
  // The offset depends on the instant, which depends on the offset: the second round settles it.
  const first = time - zoneOffset(time, timeZone);
  const second = time - zoneOffset(first, timeZone);
  // A time that summer time skips is moved forward, so that it stays on its day.
  const exists = second + zoneOffset(second, timeZone) === time;
  return { day: dayOf(time), time: exists ? second : Math.max(first, second) };
}

const zoneFormats = new Map<string, Intl.DateTimeFormat>();

/** In milliseconds. */
export function zoneOffset(time: number, timeZone: string): number {
  if (timeZone === 'UTC') return 0;
  const format = memoize(
    zoneFormats,
    timeZone,
    () => new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }),
  );
  return offsetOf(format.format(time).replace('\u2212', '-').split('GMT')[1]);
}

/** The clock in a zone at that moment, such as `09:30`, and the zone's offset then, such as `+0200`. */
export function clockAt({ time }: Pick<Moment, 'time'>, timeZone: string): { clock: string; offset: string } {
  const offset = zoneOffset(time, timeZone);
  const hoursAndMinutes = (milliseconds: number): string => {
    const date = new Date(milliseconds);
    return [date.getUTCHours(), date.getUTCMinutes()].map((part) => String(part).padStart(2, '0')).join(':');
  };
  return {
    clock: hoursAndMinutes(time + offset),
    offset: (offset < 0 ? '-' : '+') + hoursAndMinutes(Math.abs(offset)).replace(':', ''),
  };
}
