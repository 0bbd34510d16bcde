import { type Form, isList, type LispList, symbolOf } from './lisp.ts';

/** Keywords come as their names, `t` and `nil` as booleans. */
export type Value = string | number | boolean | Value[];

const MAX_STRING_LENGTH = 1_000_000;

/** Thrown for a form that only running it could give a value. */
export class NotConstant extends Error {}

function quoted(form: Form | undefined): Value {
  if (isList(form)) return form.items.map(quoted);
  const symbol = symbolOf(form);
  return symbol === undefined
    ? ((form as string | number | undefined) ?? false)
    : symbol === 't' || (symbol !== 'nil' && symbol.replace(/^:/, ''));
}

/** Works out literals, lists, `concatenate`, and the variables defined so far. */
export function constantOf(form: Form | undefined, variables: Map<string, Value>): Value {
  const symbol = symbolOf(form);
  if (symbol && !/^(?:t|nil|:.*)$/.test(symbol)) {
    const value = variables.get(symbol);
    if (value === undefined) throw new NotConstant(symbol);
    return value;
  }
  if (!isList(form)) return quoted(form);
  const [head, ...rest] = form.items;
  if (head === undefined) return false;
  if (symbolOf(head) === 'quote') return quoted(rest[0]);
  if (symbolOf(head) !== 'concatenate') throw new NotConstant(`(${symbolOf(head) ?? ''} ...)`);
  const parts = rest.slice(1).map((part) => String(constantOf(part, variables) || ''));
  if (parts.reduce((length, part) => length + part.length, 0) > MAX_STRING_LENGTH)
    throw new NotConstant('a string this long');
  return parts.join('');
}

/** The `:key value` pairs of a call or of a quoted list. As in Lisp, the first of a key wins. */
export function keywordsOf(
  form: LispList,
  variables: Map<string, Value>,
  onUnknown: (key: string, what: string) => void,
): Map<string, Value> {
  const [head, inner] = form.items;
  const isQuoted = symbolOf(head) === 'quote' && isList(inner);
  const items = isQuoted ? inner.items : form.items.slice(1);
  const values = new Map<string, Value>();
  for (let at = 0; at < items.length; at += 2) {
    const key = symbolOf(items[at])?.replace(/^:/, '') ?? '?';
    try {
      if (!values.has(key)) values.set(key, isQuoted ? quoted(items[at + 1]) : constantOf(items[at + 1], variables));
    } catch (error) {
      if (!(error instanceof NotConstant)) throw error;
      onUnknown(key, error.message);
    }
  }
  return values;
}
