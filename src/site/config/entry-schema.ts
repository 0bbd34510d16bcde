import * as v from 'valibot';
import { oneLine } from '../../base/text/clean.ts';
import { isRecord } from '../../base/text/json.ts';
import { staysInside } from '../../base/text/urls.ts';
import { readDate, type TypedDate } from './dates.ts';
import type { Schema } from './fields.ts';
import {
  address,
  choice,
  converted,
  extraFields,
  fields,
  flag,
  language,
  line,
  list,
  objectOr,
  oneOrMore,
  paragraphs,
  perTree,
  string,
  wholeAddress,
} from './fields.ts';
import type { PerTree } from './trees.ts';
import { TREES } from './trees.ts';

// Gemini and Gopher servers refuse `..` and hidden files, and read the other characters as syntax.
const UNSERVABLE = /[\0-\x1f\x7f\\?#%;:*"<>|]|\.\.|(?:^|\/)[. ]|[. ](?:\/|$)/;

export const idField = converted(string, 'Use letters, digits, - and _, with / between folders.', (id) => {
  if (!staysInside(id) || UNSERVABLE.test(id)) throw new Error(`${JSON.stringify(id)} cannot be part of an address`);
  return id.normalize();
});

/** The nearest valid id. */
export function asId(text: string): string {
  const parts = text
    .normalize()
    .split('/')
    .map((part) => part.replace(/[\0-\x20\x7f\\?#%;:*"<>|]+|\.{2,}/g, '-').replace(/^[.-]+|[.-]+$/g, ''));
  return parts.filter(Boolean).join('/') || 'post';
}

export const sourceField = converted(string, "Write its path inside data/, such as 'old/tea.md'.", (path) => {
  if (!staysInside(path)) throw new Error(`${JSON.stringify(path)} is not inside data/`);
  return `data/${path.normalize()}`;
});

/** Commas separate tags if there are any, and otherwise spaces do. */
export function splitTags(text: string): string[] {
  return text
    .split(/[,，、]/.test(text) ? /[,，、]/ : /\s/)
    .map((tag) => tag.trim())
    .filter(Boolean);
}

const [tagList, tagText] = [list(line), converted(string, '', (text) => splitTags(text).map(oneLine).filter(Boolean))];
const tags = v.lazy((value) => (typeof value === 'string' ? tagText : tagList));

/** One value is for the web. */
function webOrPerTree(item: Schema<string>): Schema<PerTree<string>, string | PerTree<string>> {
  return objectOr(
    perTree(item),
    converted(item, '', (html) => ({ html })),
  );
}

const WRITE_A_DATE = "Write it as 'YYYY-MM-DD', in quotes.";

const date = converted(
  v.custom<string | number | Date>(
    (value) => typeof value === 'string' || typeof value === 'number' || value instanceof Date,
    WRITE_A_DATE,
  ),
  WRITE_A_DATE,
  (input): TypedDate => {
    const result = readDate(input);
    if (typeof result === 'string') throw new Error(result);
    return result;
  },
);

const pageFields = {
  id: idField,
  title: line,
  summary: v.optional(paragraphs),
  author: v.optional(line),
  updated: v.optional(date),
  draft: v.optional(flag),
  trees: v.optional(v.pipe(list(choice(TREES)), v.nonEmpty('is empty\nName a tree, or set draft: true.'))),
  template: v.optional(line),
  language: v.optional(language),
  source: v.optional(sourceField),
  converter: v.optional(line),
  image: v.optional(line),
  formerIds: v.optional(oneOrMore(idField)),
  aliases: v.optional(oneOrMore(line)),
  toc: v.optional(flag),
  eta: v.optional(flag),
  translationOf: v.optional(idField),
  permalink: v.optional(webOrPerTree(address)),
  redirectFrom: v.optional(objectOr(perTree(oneOrMore(address)), oneOrMore(address))),
  extra: v.optional(extraFields),
};

const untitledPage = fields({ ...pageFields, menu: v.optional(flag), title: v.optional(line) });
const titledPage = fields({ ...pageFields, menu: v.optional(flag) });

/** The front page is shown under the site's title, so it needs none. */
export const pageSchema = v.lazy((page) => (isRecord(page) && page.id === 'index' ? untitledPage : titledPage));
export const postSchema = fields({
  ...pageFields,
  title: v.optional(line),
  link: v.optional(wholeAddress('https://example.org/story')),
  date,
  tags: v.optional(tags),
  feedId: v.optional(webOrPerTree(line)),
});

export type CheckedPage = v.InferOutput<typeof untitledPage>;
export type CheckedPost = v.InferOutput<typeof postSchema>;
