import * as v from 'valibot';
import { staysInside } from '../text/urls.ts';
import { readDate, type TypedDate } from './dates.ts';
import { anyRecord, choice, converted, fields, flag, line, list, paragraphs, string } from './fields.ts';
import { TREES } from './types.ts';

// Gemini and Gopher servers refuse `..` and hidden files, and read the other characters as syntax.
const UNSERVABLE = /[\0-\x1f\x7f\\?#%;:*"<>|]|\.\.|(?:^|\/)[. ]|[. ](?:\/|$)/;

export const idField = converted(string, 'Use letters, digits, - and _, with / between folders.', (id) => {
  if (!staysInside(id) || UNSERVABLE.test(id)) throw new Error(`${JSON.stringify(id)} cannot be part of an address`);
  return id.normalize();
});

const WRITE_A_DATE = "Write it as 'YYYY-MM-DD', in quotes.";

const date = converted(
  v.custom<string | Date>((value) => typeof value === 'string' || value instanceof Date, WRITE_A_DATE),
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
  extra: v.optional(anyRecord),
};

export const pageSchema = fields(pageFields);
export const postSchema = fields({ ...pageFields, date, tags: v.optional(list(line)) });

export type CheckedPage = v.InferOutput<typeof pageSchema>;
export type CheckedPost = v.InferOutput<typeof postSchema>;
