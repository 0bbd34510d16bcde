// The settings of the optional features, and the shape of what extensions give.

import * as v from 'valibot';
import type { Schema } from './fields.ts';
import {
  address,
  anyData,
  callback,
  choice,
  converted,
  fields,
  flag,
  language,
  line,
  list,
  named,
  objectOr,
  perTree,
  string,
  wholeNumber,
} from './fields.ts';
import type { EntryInfo, ExtraOutput, FileOutput, Helper, Plugin } from './plugin-types.ts';
import { TREES } from './trees.ts';
import type { Dictionary } from './words.ts';
import { ENGLISH } from './words.ts';

/** A stylesheet that is compiled to CSS. */
export const STYLE_SOURCE = /\.(?:s[ac]ss|less)$/;

const words = fields(Object.fromEntries(Object.keys(ENGLISH).map((key) => [key, v.optional(line)]))) as Schema<
  Partial<Dictionary>
>;

function permalinkPattern(tokens: string[], required: string): Schema<string> {
  return converted(address, `Write a path with :${required}, and any of :${tokens.join(' :')}.`, (text) => {
    const unknown = text.match(/(?<=:)[a-z]+/g)?.find((token) => ![required, ...tokens].includes(token));
    if (unknown || !text.includes(`:${required}`))
      throw new Error(unknown ? `:${unknown} is not known here` : `lacks :${required}`);
    return text;
  });
}

const postPattern = permalinkPattern(['year', 'month', 'day', 'section', 'language'], 'id');
const patterns = fields({
  post: v.optional(postPattern),
  page: v.optional(permalinkPattern(['section', 'language'], 'id')),
  tag: v.optional(permalinkPattern([], 'tag')),
});

const groupBy = v.lazy(
  (value): Schema<string | ((post: EntryInfo) => unknown)> => (typeof value === 'function' ? callback() : line),
);

const collection = fields({
  title: v.optional(line),
  path: v.optional(address),
  filter: v.optional(callback<(post: EntryInfo) => unknown>()),
  sort: v.optional(callback<(a: EntryInfo, b: EntryInfo) => number>()),
  groupBy: v.optional(groupBy),
  perPage: v.optional(wholeNumber(1)),
  feeds: v.optional(flag, false),
  template: v.optional(line, 'collection'),
});

export type Collection = v.InferOutput<typeof collection>;

const hook = v.optional(callback());
const plugin = fields({
  name: line,
  formats: v.optional(named(callback())),
  transformSource: hook,
  transform: hook,
  outputs: hook,
  transformOutput: hook,
  helpers: v.optional(named(callback())),
  consumes: hook,
  derive: hook,
  styles: v.optional(list(line)),
  menu: v.optional(list(fields({ path: address, label: line }))),
} satisfies Record<keyof Plugin, unknown>) as Schema<Plugin>;

const languages = converted(
  named(fields({ title: v.optional(line), path: v.optional(address), words: v.optional(words) })),
  "Write each key as a language tag, such as 'fr'.",
  (record) =>
    Object.fromEntries(
      Object.entries(record).map(([tag, options]) => [Intl.getCanonicalLocales(tag)[0] ?? tag, options]),
    ),
);

export const featureFields = {
  theme: v.optional(line),
  permalinks: v.optional(
    perTree(
      objectOr(
        patterns,
        converted(postPattern, '', (post): v.InferOutput<typeof patterns> => ({ post })),
      ),
    ),
    {},
  ),
  collections: v.optional(named(collection), {}),
  words: v.optional(words, {}),
  languages: v.optional(languages, {}),
  backlinks: v.optional(flag, false),
  assets: v.optional(
    fields({ minify: v.optional(flag, false), bundle: v.optional(flag, false), hash: v.optional(flag, false) }),
    {},
  ),
  images: v.optional(
    fields({
      resize: v.optional(flag, false),
      widths: v.optional(
        v.pipe(list(wholeNumber(16, 10_000)), v.nonEmpty('is empty\nName a width.')),
        [480, 960, 1440],
      ),
      keepLocation: v.optional(flag, false),
      smallWidth: v.optional(wholeNumber(16, 10_000), 640),
    }),
    {},
  ),
  search: v.optional(flag, false),
  outputs: v.optional(callback<NonNullable<Plugin['outputs']>>()),
  helpers: v.optional(named(callback<Helper>())),
  plugins: v.optional(list(plugin), []),
};

const placed = { tree: v.optional(choice(TREES)), path: address };
const isContent = (value: unknown): boolean =>
  typeof value === 'string' || typeof value === 'function' || value instanceof Uint8Array;
const fileOutput = fields({
  ...placed,
  content: v.custom<FileOutput['content']>(isContent, 'Give text, bytes or a function.'),
  key: v.optional(string),
  group: v.optional(line),
  alias: v.optional(address),
  immutable: v.optional(flag),
});
const pageOutput = fields({
  ...placed,
  title: v.optional(line),
  language: v.optional(language),
  template: v.optional(line),
  markdown: v.optional(string),
  data: v.optional(anyData),
  posts: v.optional(list(string)),
  feed: v.optional(list(string)),
});
const isPage = (value: unknown): boolean => ['template', 'markdown'].some((key) => key in Object(value));

export const outputsSchema = list(v.lazy((value): Schema<ExtraOutput> => (isPage(value) ? pageOutput : fileOutput)));
