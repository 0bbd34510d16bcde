// The public types carry the comments that editors show, and the schemas carry the checks. This file has no code: it
// fails the type check, and names the key, unless the two have the same keys and choices, and every value that the
// types allow is one that the schemas take.
import type { InferInput } from 'valibot';
import type { pageSchema, postSchema } from './entry-schema.ts';
import type { settingsSchema } from './settings-schema.ts';
import type { SiteConfig } from './types.ts';

type Accepted = Omit<InferInput<typeof settingsSchema>, 'posts' | 'pages'> & {
  posts?: InferInput<typeof postSchema>[];
  pages?: InferInput<typeof pageSchema>[];
};

/** Every key and choice, as in `.gopher.dialect=gph`. A key that is there only to be refused does not count. */
type Paths<Value> = Value extends Date | ((...values: never[]) => unknown)
  ? never
  : Value extends readonly (infer Item)[]
    ? Paths<Item>
    : Value extends string
      ? string extends Value
        ? never
        : `=${Value}`
      : Value extends object
        ? {
            [Key in keyof Value & string]: PathsAt<string extends Key ? '*' : Key, NonNullable<Value[Key]>>;
          }[keyof Value & string]
        : never;
type PathsAt<Key extends string, Value> = [Value] extends [never] ? never : `.${Key}${'' | Paths<Value>}`;

type Within<Part extends Whole, Whole> = Part;

export type Agreement = [
  Within<SiteConfig, Accepted>,
  Within<Exclude<Paths<SiteConfig>, Paths<Accepted>>, never>,
  Within<Exclude<Paths<Accepted>, Paths<SiteConfig>>, never>,
];
