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

const DAY = /^(\d{4})-(\d\d)-(\d\d)(.*)$/;
const CLOCK = /^(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*(Z|[+-]\d\d:?\d\d)?)?$/;

/** Gives the date, or the reason why the input is not one. */
export function readDate(input: string | Date): TypedDate | string {
  if (typeof input !== 'string') {
    return Number.isNaN(input.getTime()) ? 'is an invalid Date' : { time: input.getTime(), zoned: true };
  }
  const [, year, month, day, rest = ''] = DAY.exec(input.trim()) ?? [];
  const clock = CLOCK.exec(rest);
  if (!year || !clock) return `"${input}" is not a date`;
  const [, hour = '0', minute = '0', second = '0', zone] = clock;
  const date = new Date(Date.UTC(+year, Number(month) - 1, Number(day), +hour, +minute, +second));
  const real = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  if (!real || +minute > 59 || +second > 59) return `"${input}" is impossible`;
  return { time: date.getTime() - offsetOf(zone), zoned: zone !== undefined };
}

function offsetOf(zone = ''): number {
  const [, sign, hours, minutes = '0'] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000 : 0;
}

function dayOf(wallClock: number): string {
  const date = new Date(wallClock);
  const padded = (number: number, width = 2): string => String(number).padStart(width, '0');
  return `${padded(date.getUTCFullYear(), 4)}-${padded(date.getUTCMonth() + 1)}-${padded(date.getUTCDate())}`;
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

function zoneOffset(time: number, timeZone: string): number {
  if (timeZone === 'UTC') return 0;
  const format = zoneFormats.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  zoneFormats.set(timeZone, format);
  return offsetOf(format.format(time).replace('\u2212', '-').split('GMT')[1]);
}
