// Writes values as the TypeScript that a person would type.
import { isRecord } from '../base/text/json.ts';

export interface Style {
  quote: '"' | "'";
}

export function literal(value: unknown, style: Style = { quote: "'" }): string {
  if (Array.isArray(value)) return `[${value.map((item) => literal(item, style)).join(', ')}]`;
  if (value instanceof Date) return literal(value.toISOString(), style);
  if (isRecord(value)) {
    const fields = fieldsOf(value, style);
    return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
  }
  if (typeof value !== 'string') return String(value);
  const json = JSON.stringify(value);
  return style.quote === '"' || value.includes("'")
    ? json
    : `'${json.slice(1, -1).replace(/\\(.)/g, (pair, character) => (character === '"' ? '"' : pair))}'`;
}

/** `key: value` for each field that is set. */
export function fieldsOf(record: Record<string, unknown>, style?: Style): string[] {
  const keyOf = (key: string): string =>
    key === '__proto__' ? `['${key}']` : /^[a-z_$][\w$]*$/i.test(key) ? key : literal(key, style);
  return Object.entries(record).flatMap(([key, value]) =>
    value === undefined ? [] : [`${keyOf(key)}: ${literal(value, style)}`],
  );
}
