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
const DAY_FORMS = [
  /^(?<year>\d{4})(?<gap>[-/.]?)(?<month>\d\d)\k<gap>(?<day>\d\d)(?!\d)/,
  /^(?<year>\d{4})(?<gap>[-/.])(?<month>\d\d?)\k<gap>(?<day>\d\d?)(?!\d)/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[\s-]+(?:of\s+)?(?<month>[a-z]{3,9})\.?,?[\s-]+(?<year>\d{4})/i,
  /^(?<month>[a-z]{3,9})\.?\s+(?<day>\d\d?)(?:st|nd|rd|th)?,?\s+(?<year>\d{4})/i,
  /^(?<either>\d\d?)(?<gap>[-/.])(?<other>\d\d?)\k<gap>(?<year>\d{4})/,
];
const CLOCK =
  /^(?:(?:T|,?\s+(?:at\s+)?)(\d\d?):?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?)?\s*(Z|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|UTC|GMT)?(?: [A-Z]{3,4})?$/i;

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
  // Where the clocks skip this time, the later reading keeps the day.
  const exists = second + zoneOffset(second, timeZone) === time;
  return { day: dayOf(time), time: exists ? second : Math.max(first, second) };
}

const zoneFormats = new Map<string, Intl.DateTimeFormat>();

/** In milliseconds. */
export function zoneOffset(time: number, timeZone: string): number {
  if (timeZone === 'UTC') return 0;
  const format = zoneFormats.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  zoneFormats.set(timeZone, format);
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
