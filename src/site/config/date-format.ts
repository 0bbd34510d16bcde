import { memoize } from '../../base/memoize.ts';
import { MONTHS, type Moment } from './dates.ts';
import type { DateFormat } from './types.ts';

export const DATE_TOKENS = ['%DayName', '%DayNumber', '%MonthName', '%MonthNumber', '%Year'];

export const YEAR: DateFormat = { year: 'numeric' };
export const DAY_AND_MONTH: DateFormat = { day: 'numeric', month: 'short' };

export type FormatDate = (moment: Moment, language: string, format?: DateFormat) => string;

export function dateFormatter(timeZone: string, siteFormat?: DateFormat): FormatDate {
  const formats = new Map<string, Intl.DateTimeFormat>();
  const intl = (language: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat => {
    const key = language + JSON.stringify(options);
    // English as the fallback keeps the machine's locale out of the output.
    return memoize(formats, key, () => new Intl.DateTimeFormat([language, 'en'], { timeZone, ...options }));
  };

  const calendars = new Map<string, string>();
  const isGregorian = (language: string): boolean =>
    memoize(calendars, language, () => intl(language, {}).resolvedOptions().calendar) === 'gregory';

  /** The month's Gregorian name. Languages such as Russian have another form of it for use after a day's number. */
  function monthName(time: number, language: string, followsDay: boolean): string {
    const options = { calendar: 'gregory', month: 'long' } as const;
    const parts = followsDay ? intl(language, { ...options, day: 'numeric' }).formatToParts(time) : [];
    const name = parts.find(({ type }) => type === 'month')?.value ?? '';
    // In Chinese and Japanese that part is only a number.
    return /\p{L}/u.test(name) ? name : intl(language, options).format(time);
  }

  return ({ day, time }, language, format = siteFormat) => {
    // Intl takes longer to start than a small rebuild takes in all, so the usual forms do without it.
    if (language === 'en') {
      const [year, month = '', number] = [day.slice(0, 4), MONTHS[Number(day.slice(5, 7)) - 1], Number(day.slice(8))];
      if (!format) return `${month} ${number}, ${year}`;
      if (format === DAY_AND_MONTH) return `${month.slice(0, 3)} ${number}`;
      if (format === YEAR) return year;
    }
    if (format === YEAR && isGregorian(language)) return day.slice(0, 4);
    if (typeof format === 'function') return format(new Date(time), language);
    if (typeof format !== 'string') return intl(language, format ?? { dateStyle: 'long' }).format(time);
    return format
      .replaceAll('%Year', day.slice(0, 4))
      .replaceAll('%MonthNumber', day.slice(5, 7))
      .replaceAll('%DayNumber', day.slice(8))
      .replaceAll('%MonthName', () => monthName(time, language, format.includes('%DayNumber')))
      .replaceAll('%DayName', () => intl(language, { weekday: 'long' }).format(time));
  };
}
