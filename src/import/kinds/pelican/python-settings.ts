import { parseStructured } from '../../../base/text/structured.ts';
import type { Fields } from '../../../load/entry-fields.ts';

const TOKEN = /[ur]?("""[\s\S]*?"""|'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")|#.*|[\w.]+|\n|\S/g;
const WORDS: Record<string, string> = { True: 'true', False: 'false', None: 'null', '(': '[', ')': ']', ':': ': ' };

/** Reads the assignments of plain values in a Python file, without running it. Gives the names of the others too. */
export function readPythonSettings(text: string, known: Fields = {}): { values: Fields; unread: string[] } {
  const [values, unread]: [Fields, string[]] = [{ ...known }, []];
  for (const { 0: opening, 1: name = '', index } of text.matchAll(/^([A-Z][A-Z_\d]*)\s*=\s*/gm)) {
    let [yaml, depth, isPlain] = ['', 0, true];
    for (const [token, quoted] of text.slice(index + opening.length).matchAll(TOKEN)) {
      if (token === '\n' && depth === 0) break;
      if (/^[#\n]/.test(token)) continue;
      depth += Number(/^[([{]$/.test(token)) - Number(/^[)\]}]$/.test(token));
      if (quoted) yaml += JSON.stringify(quoted.replace(/^("""|["'])|("""|["'])$/g, '').replace(/\\(["'\\])/g, '$1'));
      else if (Object.hasOwn(values, token)) yaml += JSON.stringify(values[token]);
      else if (Object.hasOwn(WORDS, token) || /^(?:[\d.]+|[[\]{},])$/.test(token)) yaml += WORDS[token] ?? token;
      else isPlain = false;
    }
    try {
      if (isPlain) values[name] = (parseStructured(`value: ${yaml}`, 'yaml', name) as Fields).value;
    } catch {
      isPlain = false;
    }
    if (!isPlain) unread.push(name);
  }
  return { values, unread };
}
