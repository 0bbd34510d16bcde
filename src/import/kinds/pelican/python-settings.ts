import { anyOf, pattern } from '../../../base/text/patterns.ts';
import { parseStructured } from '../../../base/text/structured.ts';
import type { Fields } from '../../../load/entry-fields.ts';

const STRING = anyOf([/"""[\s\S]*?"""/, /'(?:[^'\\\n]|\\.)*'/, /"(?:[^"\\\n]|\\.)*"/]);
// A string, a comment, a name or a number, a line end, or a mark.
const TOKEN = pattern('g')`[ur]?(${STRING})|#.*|[\w.]+|\n|\S`;
const WORDS: Record<string, string> = { True: 'true', False: 'false', None: 'null', '(': '[', ')': ']', ':': ': ' };

/** The terms of the sum that `code` opens with, each as YAML. Undefined for any other kind of expression. */
function termsIn(code: string, values: Fields): string[] | undefined {
  const terms: string[] = [];
  let [yaml, depth] = ['', 0];
  for (const [token, quoted] of code.matchAll(TOKEN)) {
    if (token === '\n' && depth === 0) break;
    if (/^[#\n]/.test(token)) continue;
    depth += Number(/^[([{]$/.test(token)) - Number(/^[)\]}]$/.test(token));
    if (token === '+' && depth === 0) {
      terms.push(yaml);
      yaml = '';
    } else if (quoted)
      yaml += JSON.stringify(quoted.replace(/^("""|["'])|("""|["'])$/g, '').replace(/\\(["'\\])/g, '$1'));
    else if (Object.hasOwn(values, token)) yaml += JSON.stringify(values[token]);
    else if (Object.hasOwn(WORDS, token) || /^(?:[\d.]+|[[\]{},])$/.test(token)) yaml += WORDS[token] ?? token;
    else return undefined;
  }
  return [...terms, yaml];
}

function sumOf(terms: string[], start: unknown[]): unknown {
  try {
    const all = [...start, ...terms.map((yaml) => (parseStructured(`value: ${yaml}`, 'yaml', '') as Fields).value)];
    if (all.length === 1) return all[0];
    return all.every((one) => typeof one === 'string') ? all.join('') : all.flat();
  } catch {
    return undefined;
  }
}

/** Reads the assignments of plain values in a Python file, without running it. Gives the names of the others too. */
export function readPythonSettings(text: string, known: Fields = {}): { values: Fields; unread: string[] } {
  const [values, unread]: [Fields, string[]] = [{ ...known }, []];
  for (const { 0: opening, 1: name = '', 2: adds, index } of text.matchAll(/^([A-Z][A-Z_\d]*)\s*(\+?)=\s*/gm)) {
    const terms = termsIn(text.slice(index + opening.length), values);
    const value = terms && sumOf(terms, adds ? [values[name] ?? []] : []);
    if (value === undefined) unread.push(name);
    else values[name] = value;
  }
  return { values, unread };
}
