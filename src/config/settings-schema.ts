import { domainToASCII } from 'node:url';
import * as v from 'valibot';
import { isRecord } from '../text/json.ts';
import { DATE_TOKENS } from './date-format.ts';
import { deploySchema } from './deploy-schema.ts';
import {
  anyRecord,
  callback,
  choice,
  converted,
  fields,
  flag,
  line,
  list,
  paragraphs,
  string,
  wholeNumber,
} from './fields.ts';
import type { DateFormat } from './types.ts';

/** A tree's address, with a final slash. */
function baseUrl(schemes: string[], example: string): v.GenericSchema<unknown, string> {
  return converted(string, `Write it like '${example}'.`, (text) => {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (!url?.hostname || !schemes.includes(url.protocol))
      throw new Error(`"${text}" is not a ${schemes[0]}// address`);
    if (url.username || url.password || /[?#]/.test(text)) throw new Error('cannot hold a user, a query or a fragment');
    // URL leaves the hosts of schemes that it does not know as they were typed.
    url.hostname = domainToASCII(url.hostname);
    return url.href.replace(/\/*$/, '/');
  });
}

const GOPHER_EXAMPLE = 'gopher://example.org/1/~notes/';

const gopherUrl = converted(baseUrl(['gopher:'], GOPHER_EXAMPLE), `Write it like '${GOPHER_EXAMPLE}'.`, (url) => {
  const { pathname } = new URL(url);
  if (pathname === '/') return `${url}1/`;
  if (!pathname.startsWith('/1')) throw new Error('its path must start with /1, the item type of a menu');
  return url;
});

const language = converted(string, "Write a language tag, such as 'en' or 'pt-BR'.", (tag) => {
  return Intl.getCanonicalLocales(tag)[0] ?? tag;
});

const timeZone = converted(string, "Write a zone's name, such as 'Europe/Paris'.", (name) => {
  return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
});

const DATE_FORMAT_FIX = `Write a pattern from ${DATE_TOKENS.join(' ')}, Intl.DateTimeFormat options, or a function.`;

const datePattern = converted(v.string(DATE_FORMAT_FIX), DATE_FORMAT_FIX, (pattern) => {
  const rest = DATE_TOKENS.reduce((text, token) => text.replaceAll(token, ''), pattern);
  if (rest === pattern || /%[a-z]/i.test(rest)) throw new Error(`"${pattern}" is not a date pattern`);
  return pattern;
});

const dateOptions = converted(anyRecord, DATE_FORMAT_FIX, (options): Intl.DateTimeFormatOptions => {
  new Intl.DateTimeFormat('en', options).resolvedOptions();
  return options;
});

const dateFormat = v.lazy((value): v.GenericSchema<unknown, DateFormat> => {
  if (typeof value === 'function') return callback<DateFormat>();
  return isRecord(value) ? dateOptions : datePattern;
});

const htmlOptions = fields({ homePosts: v.optional(wholeNumber(1), 10) });
const htmlSwitch = converted(flag, '', (on) => on && v.parse(htmlOptions, {}));

export const settingsSchema = fields({
  title: line,
  description: v.optional(paragraphs, ''),
  author: v.optional(line),
  url: v.optional(baseUrl(['https:', 'http:'], 'https://example.org/~notes/')),
  html: v.optional(
    v.lazy((value) => (isRecord(value) ? htmlOptions : htmlSwitch)),
    true,
  ),
  gemini: v.optional(
    fields({
      url: baseUrl(['gemini:'], 'gemini://example.org/~notes/'),
      links: v.optional(choice(['block', 'end']), 'block'),
    }),
  ),
  gopher: v.optional(
    fields({
      url: gopherUrl,
      dialect: v.optional(choice(['gophermap', 'gph']), 'gophermap'),
      width: v.optional(wholeNumber(30, 200), 67),
    }),
  ),
  language: v.optional(language),
  timeZone: v.optional(timeZone),
  dateFormat: v.optional(dateFormat),
  feeds: v.optional(
    fields({
      items: v.optional(wholeNumber(1), 20),
      content: v.optional(choice(['full', 'summary']), 'full'),
      tags: v.optional(flag, false),
    }),
    {},
  ),
  markdown: v.optional(fields({ parser: v.optional(choice(['auto', 'micromark']), 'auto') }), {}),
  output: v.optional(line, 'output'),
  posts: v.optional(list(v.unknown())),
  pages: v.optional(list(v.unknown())),
  deploy: v.optional(deploySchema, {}),
  extra: v.optional(anyRecord, {}),
});

/** The configuration without its entries, checked and with defaults filled in. */
export type Settings = Omit<v.InferOutput<typeof settingsSchema>, 'posts' | 'pages'> & {
  language: string;
  timeZone: string;
};
