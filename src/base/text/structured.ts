// YAML, TOML and JSON, each with errors that name a line.

import { requirePackage } from '../package.ts';
import { fail, messageOf } from '../problems.ts';
import { lineAt } from './offsets.ts';
import { pattern, wordSet } from './patterns.ts';

export type Notation = 'yaml' | 'toml' | 'json';

const MAX_ALIASES = 100;
// Numbers under these keys are names or dates: 1.10 and 007 must stay as they were typed.
const TEXT_KEYS = wordSet('id slug title author authors tag tags category categories summary description date');
const LONG_STRING = /"""[\s\S]*?"""|'{3}[\s\S]*?'{3}/;
const TOML_KEY = /\s*[\w.-]+[ \t]*=[ \t]*/;
const DATE_AND_TIME = /\d{4}-\d\d-\d\d(?:[Tt ]\d[\d:.]*(?:[Zz]|[+-][\d:]+)?)?/;
// The library would turn 30 February into 2 March, so a date such as `date = 2026-02-30` is quoted for our own reader.
const TOML_DATE = pattern('gm')`(${LONG_STRING})|^(${TOML_KEY})(${DATE_AND_TIME})`;

class Unreadable extends Error {
  line?: number;
}

// YAML would cut `title: Issue #12` at the `#`. Under these keys, only a `#` and a space start a comment.
const PROSE_KEYS = wordSet('title subtitle summary description excerpt tag tags category categories');

function parseYaml(text: string, isFrontMatter: boolean): unknown {
  const yaml = requirePackage<typeof import('yaml')>('yaml');
  const document = yaml.parseDocument(text, {
    uniqueKeys: false,
    merge: true,
    prettyErrors: false,
    logLevel: 'silent',
  });
  const [error] = document.errors;
  if (error) throw Object.assign(new Unreadable(error.message), { line: lineAt(text, error.pos[0]) });
  for (const { key, value } of yaml.isMap(document.contents) ? document.contents.items : []) {
    for (const node of yaml.isSeq(value) ? value.items : [value]) {
      if (!yaml.isScalar(node)) continue;
      if (TEXT_KEYS.has(String(key).toLowerCase()) && typeof node.value === 'number') node.value = node.source;
      const cut = /^[ \t]*#(?:\S| +\d).*/.exec(text.slice(node.range?.[1]))?.[0];
      if (cut && isFrontMatter && node.type === 'PLAIN' && PROSE_KEYS.has(String(key).toLowerCase()))
        node.value = `${node.source}${cut}`.trim();
    }
  }
  const value: unknown = document.toJS({ maxAliasCount: MAX_ALIASES });
  // This throws on an alias that holds itself.
  JSON.stringify(value);
  return value;
}

function parseToml(text: string): unknown {
  const { parse } = requirePackage<typeof import('smol-toml')>('smol-toml');
  const quoted = text.replace(TOML_DATE, (whole, string?: string, key?: string, date?: string) =>
    string ? whole : `${key}"${date}"`,
  );
  return JSON.parse(JSON.stringify(parse(quoted)));
}

const PARSERS = { yaml: parseYaml, toml: parseToml, json: (text: string): unknown => JSON.parse(text) };

/** `firstLine` is for front matter: where `text` starts in its file. */
export function parseStructured(text: string, notation: Notation, file: string, firstLine?: number): unknown {
  try {
    return PARSERS[notation](text, firstLine !== undefined);
  } catch (error) {
    const [cause = ''] = messageOf(error).split('\n');
    const offset = /at position (\d+)/.exec(cause)?.[1];
    const line = (error as Unreadable).line ?? (offset ? lineAt(text, Number(offset)) : 1);
    const isAliases = /alias count|circular/i.test(cause);
    return fail(
      isAliases
        ? `its YAML aliases expand more than ${MAX_ALIASES} times`
        : `this is not valid ${notation.toUpperCase()}: ${cause}`,
      {
        file,
        line: (firstLine ?? 1) + line - 1,
        fix: isAliases ? 'Write the values out.' : 'Mend that line. A value with punctuation in it may need quotes.',
      },
    );
  }
}
