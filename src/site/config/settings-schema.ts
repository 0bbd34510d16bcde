import * as v from 'valibot';
import { isKnownEncoding } from '../../base/text/decode.ts';
import { isRecord } from '../../base/text/json.ts';
import { DATE_TOKENS } from './date-format.ts';
import { deploySchema } from './deploy-schema.ts';
import { featureFields, STYLE_SOURCE } from './feature-schema.ts';
import {
  address,
  anyRecord,
  callback,
  checkAddress,
  checked,
  choice,
  command,
  converted,
  extraFields,
  fields,
  flag,
  language,
  line,
  list,
  type Mistake,
  named,
  objectOr,
  oneOrMore,
  paragraphs,
  perTree,
  type Schema,
  string,
  wholeAddress,
  wholeNumber,
} from './fields.ts';
import { TREE_URLS } from './tree-urls.ts';
import { type PerTree, TREES, type Tree } from './trees.ts';
import type { DateFormat } from './types.ts';

const timeZone = converted(string, "Write a zone's name, such as 'Europe/Paris'.", (name) => {
  return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
});

const DATE_FORMAT_FIX = `Write a pattern from ${DATE_TOKENS.join(' ')}, Intl.DateTimeFormat options, or a function.`;

const datePattern = converted(v.string(DATE_FORMAT_FIX), DATE_FORMAT_FIX, (pattern) => {
  const rest = DATE_TOKENS.reduce((text, token) => text.replaceAll(token, ''), pattern);
  if (rest === pattern || /%[a-z]/i.test(rest)) throw new Error(`"${pattern}" is not a date pattern`);
  return pattern;
});

const dateOptions = converted(anyRecord as Schema<Intl.DateTimeFormatOptions>, DATE_FORMAT_FIX, (options) => {
  new Intl.DateTimeFormat('en', options).resolvedOptions();
  return options;
});

const dateFormat = v.lazy((value): Schema<DateFormat> => {
  if (typeof value === 'function') return callback<DateFormat>();
  return isRecord(value) ? dateOptions : datePattern;
});

const globs = v.optional(oneOrMore(line), []);

/** The keys that the capsule and the hole both have. */
const smallNetFields = {
  emphasis: v.optional(choice(['marks', 'none']), 'marks'),
  homePosts: v.optional(wholeNumber(1)),
  extraIndex: v.optional(address),
  serverPaths: globs,
};

const htmlOptions = fields({
  serverPaths: globs,
  homePosts: v.optional(wholeNumber(1), 10),
  homeStyle: v.optional(choice(['openings', 'cards', 'titles']), 'openings'),
  styles: v.optional(oneOrMore(converted(line, '', (path) => path.replace(STYLE_SOURCE, '.css'))), ['style.css']),
  scripts: v.optional(oneOrMore(line), []),
  icons: v.optional(oneOrMore(line), []),
});
const htmlSwitch = converted(flag, '', (on) => on && v.parse(htmlOptions, {}));

const encoding = converted(string, "Write an encoding's name, such as 'windows-1251'.", (name) => {
  if (!isKnownEncoding(name)) throw new Error(`"${name}" is not a known encoding`);
  return name;
});

const discover = objectOr(
  fields({ posts: globs, pages: globs }),
  converted(globs, '', (posts) => ({ posts, pages: [] })),
);

const converter = fields({
  command: command("['pandoc', '--from=org']"),
  extensions: v.optional(list(converted(line, '', (name) => name.replace(/^\./, '').toLowerCase())), []),
  enabled: v.optional(flag, true),
});

/** An object whose keys are addresses. */
function byAddress<Item, Input>(item: Schema<Item, Input>): Schema<Record<string, Item>, Record<string, Input>> {
  return converted(named(item), "Write each key as a path from the site's root.", (record) =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [checkAddress(key), value])),
  );
}

const feedContent = choice(['full', 'summary', 'titles']);
const forEveryTree = converted(
  feedContent,
  '',
  (one): PerTree<v.InferOutput<typeof feedContent>> => Object.fromEntries(TREES.map((tree) => [tree, one])),
);

const feedFormat = choice(['atom', 'rss', 'json']);
const narrowedCopy = fields({
  format: feedFormat,
  tag: v.optional(line),
  folder: v.optional(line),
  language: v.optional(language),
});
export type FeedCopy = v.InferOutput<typeof narrowedCopy>;
const feedCopy = objectOr(
  narrowedCopy,
  converted(feedFormat, '', (format): FeedCopy => ({ format })),
);

const email = converted(line, "Write it like 'me@example.org'.", (text) => {
  if (!/^[^\s@:<>]+@[^\s@<>]+$/.test(text)) throw new Error(`"${text}" is not an e-mail address`);
  return text;
});

export const settingsSchema = fields({
  version: v.optional(wholeNumber(1)),
  title: line,
  description: v.optional(paragraphs, ''),
  author: v.optional(line),
  email: v.optional(email),
  footer: v.optional(string),
  menu: v.optional(list(fields({ label: line, to: line }))),
  image: v.optional(line),
  logo: v.optional(line),
  me: v.optional(oneOrMore(wholeAddress('https://social.example/@me')), []),
  notes: v.optional(
    fields({ tinylog: v.optional(flag, false), twtxt: v.optional(flag, false), separate: v.optional(flag, false) }),
    {},
  ),
  url: v.optional(TREE_URLS.html),
  html: v.optional(objectOr(htmlOptions, htmlSwitch), true),
  gemini: v.optional(
    fields({
      url: TREE_URLS.gemini,
      links: v.optional(choice(['block', 'end']), 'block'),
      markers: v.optional(choice(['numbers', 'letters', 'none']), 'numbers'),
      ...smallNetFields,
    }),
  ),
  gopher: v.optional(
    fields({
      url: TREE_URLS.gopher,
      dialect: v.optional(choice(['gophermap', 'gph']), 'gophermap'),
      width: v.optional(wholeNumber(30, 200), 67),
      posts: v.optional(choice(['text', 'menu']), 'text'),
      ascii: v.optional(flag, false),
      ...smallNetFields,
    }),
  ),
  language: v.optional(language),
  timeZone: v.optional(timeZone),
  dateFormat: v.optional(dateFormat),
  feeds: v.optional(
    fields({
      items: v.optional(wholeNumber(1), 20),
      content: v.optional(objectOr(perTree(feedContent), forEveryTree), 'full'),
      tags: v.optional(flag, false),
      copies: v.optional(perTree(byAddress(feedCopy)), {}),
    }),
    {},
  ),
  markdown: v.optional(
    fields({
      parser: v.optional(choice(['auto', 'micromark']), 'auto'),
      highlight: v.optional(flag, false),
      smartPunctuation: v.optional(flag, false),
      math: v.optional(flag, false),
      emoji: v.optional(flag, false),
      wikiLinks: v.optional(flag, true),
    }),
    {},
  ),
  future: v.optional(choice(['publish', 'hold']), 'publish'),
  output: v.optional(line, 'output'),
  encoding: v.optional(encoding),
  discover: v.optional(discover, []),
  converters: v.optional(named(converter), {}),
  redirects: v.optional(perTree(byAddress(string)), {}),
  ...featureFields,
  posts: v.optional(list(v.unknown())),
  pages: v.optional(list(v.unknown())),
  deploy: v.optional(deploySchema, {}),
  extra: v.optional(extraFields, {}),
});

/** The configuration without its entries, checked and with defaults filled in. */
export type Settings = Omit<v.InferOutput<typeof settingsSchema>, 'posts' | 'pages'> & {
  language: string;
  timeZone: string;
};

export function checkSettings(config: Record<string, unknown>, mistakes: Mistake[]): Settings | undefined {
  if (config.html !== false && config.url === undefined) {
    mistakes.push({ path: ['url'], cause: 'is missing', fix: "Add url: 'https://example.org/', or html: false." });
  }
  if (config.html === false && !TREES.some((tree) => config[tree])) {
    mistakes.push({ path: ['html'], cause: 'leaves nothing to publish', fix: 'Add gemini or gopher, or remove it.' });
  }
  const valid = checked(settingsSchema, config, [], mistakes);
  if (!valid) return undefined;
  const { posts: _posts, pages: _pages, language = 'en', timeZone = 'UTC', ...settings } = valid;
  return { ...settings, language, timeZone };
}

/** Undefined if the site leaves that tree out. */
export function urlOfTree(settings: Settings, tree: Tree): string | undefined {
  if (tree !== 'html') return settings[tree]?.url;
  return settings.html ? settings.url : undefined;
}
