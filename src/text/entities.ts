import { once } from '../once.ts';
import { requireBundled } from '../package.ts';

// Unpacking its table of names takes milliseconds, which most builds after an edit can save.
const library = once(() => requireBundled<typeof import('entities/decode')>('entities'));

export function decodeEntities(html: string): string {
  return html.includes('&') ? library().decodeHTML(html) : html;
}

/** In an attribute, a name without its semicolon is often part of an address, and stays. */
export function decodeAttribute(value: string): string {
  return value.includes('&') ? library().decodeHTMLAttribute(value) : value;
}
