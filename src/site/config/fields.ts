// The building blocks of the schema. Each message is a fix, or a cause and a fix on two lines.

import * as v from 'valibot';
import { oneLine, withLineFeeds, withoutControls } from '../../base/text/clean.ts';
import { describeValue } from '../../base/text/digest.ts';
import { isRecord } from '../../base/text/json.ts';
import { isWholeAddress } from '../../base/text/schemes.ts';
import { suggestion } from '../../base/text/suggest.ts';
import { decodePath, staysInside } from '../../base/text/urls.ts';
import type { PerTree } from './trees.ts';
import { TREES } from './trees.ts';

export type KeyPath = (string | number)[];

/** Something wrong at one place in the configuration. */
export interface Mistake {
  path: KeyPath;
  cause: string;
  fix: string;
}

/** `Input` is what a user may write, which agreement.ts compares with the public types. */
export type Schema<Output, Input = Output> = v.GenericSchema<Input, Output>;
type Fields<Entries extends v.ObjectEntries> = Schema<
  v.InferOutput<v.ObjectSchema<Entries, undefined>>,
  v.InferInput<v.ObjectSchema<Entries, undefined>>
>;

const QUOTE_IT = 'Write it as text, in quotes.';

export const string: Schema<string> = v.string(QUOTE_IT);
export const flag: Schema<boolean> = v.boolean('Write true or false, without quotes.');

export const paragraphs: Schema<string> = v.pipe(
  v.string(QUOTE_IT),
  v.transform((text) => withoutControls(withLineFeeds(text)).replaceAll('\t', ' ').trim()),
);

export const line: Schema<string> = v.pipe(
  v.string(QUOTE_IT),
  v.transform(oneLine),
  v.nonEmpty('is empty\nWrite some text, or leave an optional field out.'),
);

export const anyRecord: Schema<Record<string, unknown>> = v.custom<Record<string, unknown>>(
  isRecord,
  'Write it as { key: value }.',
);

const NO_CIRCLES = 'Refer to the other object by a name or an id.';

function withoutCircles<Value>(value: Value): Value {
  try {
    describeValue(value);
    return value;
  } catch {
    throw new Error('holds itself');
  }
}

/** The user's own fields. */
export const extraFields: Schema<Record<string, unknown>> = converted(anyRecord, NO_CIRCLES, withoutCircles);
export const anyData: Schema<unknown> = converted(v.unknown(), NO_CIRCLES, withoutCircles);

export function callback<Signature>(): Schema<Signature> {
  return v.custom<Signature>((value) => typeof value === 'function', 'Write it as a function.');
}

export function wholeNumber(least: number, most?: number): Schema<number> {
  const inRange = (value: unknown): boolean =>
    Number.isInteger(value) && Number(value) >= least && Number(value) <= (most ?? Infinity);
  return v.custom<number>(
    inRange,
    `Write a whole number from ${least}${most ? ` to ${most}` : ' up'}, without quotes.`,
  );
}

export function choice<const Option extends string>(options: readonly Option[]): Schema<Option> {
  return v.picklist(options, (issue) => suggestion(String(issue.input), options));
}

export function list<Item, Input>(item: Schema<Item, Input>): Schema<Item[], Input[]> {
  return v.array(item, 'Write it as a list, in [square brackets].');
}

/** A program and its arguments, to be run with no shell. */
export function command(example: string): Schema<string[]> {
  return v.pipe(
    v.array(string, `Write the program and each argument apart, like ${example}.`),
    v.check((words) => Boolean(words[0]), `is empty\nWrite it like ${example}.`),
  );
}

export function oneOrMore<Item, Input>(item: Schema<Item, Input>): Schema<Item[], Input | Input[]> {
  const [many, one] = [
    list(item),
    v.pipe(
      item,
      v.transform((only) => [only]),
    ),
  ];
  return v.lazy((value) => (Array.isArray(value) ? many : one));
}

/** Takes an object by one schema, and anything else by another. */
export function objectOr<A, InputA, B, InputB>(
  object: Schema<A, InputA>,
  other: Schema<B, InputB>,
): Schema<A | B, InputA | InputB> {
  return v.lazy((value) => (isRecord(value) ? object : other));
}

export function perTree<Item, Input>(item: Schema<Item, Input>): Schema<PerTree<Item>, PerTree<Input>> {
  return fields(Object.fromEntries(TREES.map((tree) => [tree, v.optional(item)])));
}

export const language: Schema<string> = converted(string, "Write a language tag, such as 'en' or 'pt-BR'.", (tag) => {
  return Intl.getCanonicalLocales(tag.replace('_', '-'))[0] ?? tag;
});

export function checkAddress(text: string): string {
  const path = decodePath(text).replace(/^\//, '').normalize();
  if (/[\0-\x1f]|:\/\//.test(path) || !staysInside(path.replace(/\/$/, '')))
    throw new Error(`${JSON.stringify(text)} is not a path inside the site`);
  return path;
}

/** A path from a tree's root. One that ends in a slash names a folder. */
export const address: Schema<string> = converted(
  string,
  "Write a path from the site's root, such as 'old/tea.html' or 'tea/'.",
  checkAddress,
);

/** An object whose keys the user chooses. */
export function named<Item, Input>(item: Schema<Item, Input>): Schema<Record<string, Item>, Record<string, Input>> {
  const record = v.record(v.string(), item);
  return objectOr(record, v.never('Write it as { key: value }.'));
}

/** A value of the base schema that `read` converts, or refuses by throwing its cause. */
export function converted<Output, Base, Input>(
  base: Schema<Base, Input>,
  fix: string,
  read: (value: Base) => Output,
): Schema<Output, Input> {
  return v.pipe(
    base,
    v.rawTransform<Base, Output>(({ dataset, addIssue, NEVER }) => {
      try {
        return read(dataset.value);
      } catch (error) {
        addIssue({ message: `${oneLine((error as Error).message)}\n${fix}` });
        return NEVER;
      }
    }),
  );
}

const EXAMPLES: Record<string, string> = { id: 'hello', title: 'Hello', date: '2026-01-31' };

const inside = (group: string, keys: string): [string, string][] =>
  keys.split(' ').map((key) => [key, `${group}.${key}`]);

/** Keys that are spelled right, but belong to another generator or to another place. */
const MEANT = new Map([
  ...Object.entries({ description: 'summary', excerpt: 'summary', slug: 'id', layout: 'template', nav: 'menu' }),
  ...inside('markdown', 'highlight smartPunctuation math emoji wikiLinks'),
  ...inside('html', 'styles scripts icons homePosts'),
  ...inside('images', 'resize keepLocation'),
  ...inside('assets', 'minify bundle hash'),
  ...inside('notes', 'tinylog twtxt'),
]);

/** An object that reports every unknown key. valibot's strictObject stops at the first. */
export function fields<Entries extends v.ObjectEntries>(entries: Entries): Fields<Entries> {
  const known = Object.keys(entries);
  const schema = v.looseObject(entries, (issue) => {
    const key = issue.path?.[0]?.key;
    if (typeof key !== 'string') return 'Write it as { key: value }.';
    return `is missing\nAdd ${key}: '${EXAMPLES[key] ?? '...'}'.`;
  });
  const refuseUnknownKeys = v.rawCheck<v.InferOutput<typeof schema>>(({ dataset: { value: input }, addIssue }) => {
    if (!isRecord(input)) return;
    for (const key in input) {
      if (Object.hasOwn(entries, key)) continue;
      const meant = MEANT.get(key);
      const fix =
        (meant && known.includes(meant.replace(/\..*/, '')) ? `Did you mean "${meant}"?` : suggestion(key, known)) +
        ('extra' in entries ? ' Your own fields go under "extra".' : '');
      const place: v.ObjectPathItem = { type: 'object', origin: 'key', input, key, value: input[key] };
      addIssue({ message: `is not a known key\n${fix}`, path: [place] });
    }
  });
  return v.pipe(schema, refuseUnknownKeys) as Fields<Entries>;
}

/** Gives the checked value, or adds to `mistakes` and gives undefined. */
export function checked<Output>(
  schema: Schema<Output, unknown>,
  input: unknown,
  at: KeyPath,
  mistakes: Mistake[],
): Output | undefined {
  const result = v.safeParse(schema, input);
  if (result.success) return result.output;
  for (const { message, received, path = [] } of result.issues) {
    const [fix = '', cause = `cannot be ${received}`] = message.split('\n').reverse();
    mistakes.push({ path: [...at, ...path.map(({ key }) => key as string | number)], cause, fix });
  }
  return undefined;
}

export function wholeAddress(example: string): Schema<string> {
  return converted(line, `Write a whole address, such as '${example}'.`, (url) => {
    if (!isWholeAddress(url)) throw new Error(`"${url}" is not a whole address`);
    return url;
  });
}
