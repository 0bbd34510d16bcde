import { MONTHS, type Moment } from './dates.ts';
import type { DateFormat } from './types.ts';

export const DATE_TOKENS = ['%DayName', '%DayNumber', '%MonthName', '%MonthNumber', '%Year'];

export type FormatDate = (moment: Moment, language: string, format?: DateFormat) => string;

export function dateFormatter(timeZone: string, siteFormat?: DateFormat): FormatDate {
  const formats = new Map<string, Intl.DateTimeFormat>();
  const intl = (language: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat => {
    const key = language + JSON.stringify(options);
    // English as the fallback keeps the machine's locale out of the output.
    const format = formats.get(key) ?? new Intl.DateTimeFormat([language, 'en'], { timeZone, ...options });
    formats.set(key, format);
    return format;
  };

  return ({ day, time }, language, format = siteFormat) => {
    // Intl takes longer to start than a small rebuild takes in all, so the default does without it.
    if (!format && language === 'en')
      return `${MONTHS[Number(day.slice(5, 7)) - 1]} ${Number(day.slice(8))}, ${day.slice(0, 4)}`;
    if (typeof format === 'function') return format(new Date(time), language);
    if (typeof format !== 'string') return intl(language, format ?? { dateStyle: 'long' }).format(time);
    return format
      .replaceAll('%Year', day.slice(0, 4))
      .replaceAll('%MonthNumber', day.slice(5, 7))
      .replaceAll('%DayNumber', day.slice(8))
      .replaceAll('%MonthName', () => intl(language, { month: 'long' }).format(time))
      .replaceAll('%DayName', () => intl(language, { weekday: 'long' }).format(time));
  };
}
