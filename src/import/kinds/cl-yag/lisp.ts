// Reads Common Lisp as data. Nothing is ever run.

import { fail } from '../../../base/problems.ts';
import { anyOf } from '../../../base/text/patterns.ts';

export interface LispSymbol {
  /** In lower case, with the colon of a keyword. */
  symbol: string;
}

export interface LispList {
  items: Form[];
  line: number;
}

export type Form = string | number | LispSymbol | LispList;

const MAX_DEPTH = 200;
const TOKEN = anyOf(
  [
    /\s+|;.*/, // space, or a comment
    /#[|+-]/, // the start of a block comment or of a condition
    /#\\.[^\s()]*/, // a character: #\a
    /[()'`"]|,@?|#'/, // a bracket or a quote
    /[^\s()'`",;]+/, // a symbol or a number
  ],
  'y',
);

export const isList = (form: Form | undefined): form is LispList => typeof form === 'object' && 'items' in form;
export const symbolOf = (form: Form | undefined): string | undefined =>
  typeof form === 'object' && 'symbol' in form ? form.symbol : undefined;

export function readLisp(text: string, file: string): Form[] {
  let [at, line] = [0, 1];
  const refuse = (message: string, where: number): never =>
    fail(message, { file, line: where, fix: 'Mend it, and import again.' });
  const advance = (to: number): void => {
    for (; at < to; at++) if (text[at] === '\n') line++;
  };

  function skipBlockComment(): void {
    const [start, mark] = [line, /#\||\|#/g];
    for (let depth = 1; depth > 0; advance(mark.lastIndex)) {
      mark.lastIndex = at;
      depth += (mark.exec(text) ?? refuse('a #| comment is never closed', start))[0] === '#|' ? 1 : -1;
    }
  }

  function readString(): string {
    let end = at;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) refuse('a string is never closed', line);
    const value = text.slice(at, end).replace(/\\(.)/gs, '$1');
    advance(end + 1);
    return value;
  }

  /** Gives undefined at a closing bracket or at the end. */
  function read(depth: number): Form | undefined {
    if (depth > MAX_DEPTH) refuse(`forms nest more than ${MAX_DEPTH} levels deep`, line);
    while (at < text.length && text[at] !== ')') {
      TOKEN.lastIndex = at;
      const [token] = TOKEN.exec(text) as RegExpExecArray;
      const start = line;
      advance(at + token.length);
      if (/^[\s;]/.test(token)) continue;
      if (token === '"') return readString();
      if (token === '(') return { items: readItems(depth + 1, start), line: start };
      if (/^(?:['`,]|#')/.test(token))
        return {
          items: [{ symbol: 'quote' }, read(depth + 1) ?? refuse('a quote has nothing after it', start)],
          line: start,
        };
      if (token === '#|') skipBlockComment();
      else if (token === '#+' || token === '#-') {
        // `#+nil` and `#-(and)` are the usual ways to comment out a form.
        const feature = read(depth + 1);
        const isAbsent =
          /^:?(?:nil|ignore|never)$/.test(symbolOf(feature) ?? '') ||
          (isList(feature) && feature.items.length === 1 && symbolOf(feature.items[0]) === 'or');
        if (isAbsent === (token === '#+')) read(depth + 1);
      } else return /^[+-]?\d+$/.test(token) ? Number(token) : { symbol: token.toLowerCase() };
    }
    return undefined;
  }

  function readItems(depth: number, start?: number): Form[] {
    const items: Form[] = [];
    for (let form = read(depth); form !== undefined; form = read(depth)) items.push(form);
    if (start === undefined && at < text.length) refuse('a ) closes nothing', line);
    if (start !== undefined && at++ >= text.length) refuse('a ( is never closed', start);
    return items;
  }

  return readItems(0);
}
