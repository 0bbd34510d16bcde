import { hash } from 'node:crypto';

/** A short hash, for telling whether something has changed. */
export function digest(content: string | Uint8Array): string {
  return hash('sha1', content, 'base64url');
}

/** A text that differs whenever the values do, including values that JSON would lose. */
export function describeValue(value: unknown): string {
  const text = JSON.stringify(value, (_, item: unknown) => {
    if (item instanceof Map || item instanceof Set) return [item.constructor.name, ...item];
    const lost = typeof item === 'function' || typeof item === 'bigint' || item instanceof RegExp;
    return lost || (typeof item === 'number' && !Number.isFinite(item)) ? `${typeof item} ${item}` : item;
  });
  return text ?? '';
}

const PLAIN_KINDS: unknown[] = [null, Object.prototype, Array.prototype, Date.prototype, RegExp.prototype];

/** Whether a value has functions or methods, whose results may change while `describeValue` stays the same. */
export function holdsCode(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'function';
  return !PLAIN_KINDS.includes(Object.getPrototypeOf(value)) || Object.values(value).some(holdsCode);
}
