// YAML, TOML and JSON, each with errors that name a line.
import { requirePackage } from '../package.ts';
import { fail, messageOf } from '../problems.ts';
import { lineAt } from './clean.ts';

export type Notation = 'yaml' | 'toml' | 'json';

const MAX_ALIASES = 100;
// Numbers under these keys are names or dates: 1.10 and 007 must stay as they were typed.
const TEXT_KEYS = /^(?:id|slug|title|authors?|tags?|categor(?:y|ies)|summary|description|date)$/i;
// The library would turn 30 February into 2 March, so dates are left to our own reader.
const TOML_DATE =
  /("""[\s\S]*?"""|'''[\s\S]*?''')|^(\s*[\w.-]+[ \t]*=[ \t]*)(\d{4}-\d\d-\d\d(?:[Tt ]\d[\d:.]*(?:[Zz]|[+-][\d:]+)?)?)/gm;

class Unreadable extends Error {
  line?: number;
}

// Under these, `#12` or `#tea` is meant as text. A comment there has a space after its `#`.
const PROSE_KEYS = /^(?:(?:sub)?title|summary|description|excerpt|tags?|categor(?:y|ies))$/i;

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
      if (TEXT_KEYS.test(String(key)) && typeof node.value === 'number') node.value = node.source;
      const cut = /^[ \t]*#(?:\S| +\d).*/.exec(text.slice(node.range?.[1]))?.[0];
      if (cut && isFrontMatter && node.type === 'PLAIN' && PROSE_KEYS.test(String(key)))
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
