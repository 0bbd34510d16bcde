import { isRecord } from '../base/text/json.ts';
import type { Fields } from '../load/entry-fields.ts';
import { fieldsOf, literal } from '../scaffold/literal.ts';

const LINE_WIDTH = 118;
const FIRST_KEYS = ['id', 'title', 'date', 'updated', 'author', 'tags', 'summary', 'draft', 'language', 'source'];

/** On one line if it fits, and otherwise with a line for each field. */
function laidOut(prefix: string, value: unknown, indent: string): string {
  const line = `${indent}${prefix}${literal(value)},\n`;
  if (line.length <= LINE_WIDTH || !isRecord(value)) return line;
  const parts = Object.entries(value).flatMap(([key, item]) => {
    const [written] = item === undefined ? [] : fieldsOf({ [key]: 0 });
    return written ? [laidOut(written.slice(0, -1), item, `${indent}  `)] : [];
  });
  return `${indent}${prefix}{\n${parts.join('')}${indent}},\n`;
}

export function configText({ redirects, ...settings }: Fields, posts: Fields[], pages: Fields[]): string {
  const setting = ([key, value]: [string, unknown]): string =>
    value === undefined ? '' : laidOut(`${key}: `, value, '  ');
  const ordered = (fields: Fields): Fields => ({
    ...Object.fromEntries(FIRST_KEYS.map((key) => [key, undefined])),
    ...fields,
  });
  const list = (key: string, entries: Fields[]): string =>
    `\n  ${key}: [\n${entries.map((fields) => laidOut('', ordered(fields), '    ')).join('')}  ],\n`;
  const body = [
    ...Object.entries({ title: undefined, ...settings }).map(setting),
    list('posts', posts),
    pages.length > 0 ? list('pages', pages) : '',
    redirects ? `\n${setting(['redirects', redirects])}` : '',
  ];
  return `import { defineSite } from 'triptych';\n\nexport default defineSite({\n${body.join('')}});\n`;
}
