export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Gives an empty object for anything but a JSON object, so that its reader finds the fields missing. */
export function parseRecord(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

/** Copies lists and plain objects, so that one reader's changes, such as a sort, do not reach the next. */
export function privateCopy<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(privateCopy) as Value;
  if (!isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, privateCopy(item)])) as Value;
}
