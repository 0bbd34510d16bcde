// Finds math in a source. Markdown would read TeX's stars and backslashes as its own, so this comes before the tree.
import type { Span } from '../html/parser.ts';
import { refuseTooMany } from '../mdast/nesting.ts';
import type { Places } from '../source/places.ts';

export interface Formula extends Span {
  tex: string;
  /** What opens it, such as `$$`. */
  opener: string;
  isDisplayed: boolean;
  /** It starts and ends with lines that hold only its delimiters. */
  isBlock: boolean;
}

interface Delimiters {
  opener: RegExp;
  /** Is given the opener as it was typed. */
  closer(opener: string): string;
  isDisplayed: boolean;
  /** `before` and `after` are the characters that touch the delimiters. */
  isMath(tex: string, before: string, after: string): boolean;
}

const LONGEST = 20_000;
const EMPTY_LINE = /\n[ \t>]*\n/;
const COMMAND = /\\[a-zA-Z]/;
const TEX_SIGN = /[\\^_={}`]/;
// In math, a run of letters follows an operator or names a function. In prose, it follows a word or a number.
const FUNCTION = '(?:log|sin|cos|tan|exp|min|max|mod|gcd|lim|det|dim)\\b';
const WORD_AFTER_WORD = new RegExp(`[\\p{L}\\d,.)]\\s(?!${FUNCTION})(?:\\p{L}{3,}|or|to|at|vs)(?![\\p{L}(])`, 'u');
const NOT_TEX = /<\/\w|^[ \t>]*(?:```|~~~)/m;

/** As in `$40, about 55 CA$`. */
const isProse = (tex: string): boolean => !TEX_SIGN.test(tex) && WORD_AFTER_WORD.test(tex);

/** Letters of other scripts, three in a row, or those of `e.g.` make a word. */
function hasWord(tex: string): boolean {
  return /\p{L}{3}|\p{L}\.\p{L}\.|[^\P{L}a-zA-Z\p{Script=Greek}]/u.test(tex.replace(new RegExp(FUNCTION, 'g'), ''));
}

/** Pandoc's rules: `$x$` hugs its content, and no digit follows it. Spaces are let through around a TeX command. */
function isDollarMath(tex: string, before: string, after: string): boolean {
  const isHugged = tex === tex.trim() || /^(?!\d).*\\[a-zA-Z]{2}/s.test(tex);
  // As in `$HOME/$user` and `$a$B`, but not in `$n$th`.
  const opensVariable = /[\dA-Z_{]/.test(after) || (/[-/.:,;=+("]$/.test(tex) && /[a-z(]/.test(after));
  const holdsCode = tex.includes('`') && !/^`[^`]+`$/.test(tex);
  return isHugged && !/\w/.test(before) && !opensVariable && !holdsCode && !EMPTY_LINE.test(tex) && !isProse(tex);
}

/** Writers also escape brackets to show them, as in `\[sic\]`, `\[1\]` and `\(below\)`. */
function isBracketedMath(tex: string): boolean {
  return COMMAND.test(tex) || (/[\p{L}\d)}|'] ?[=<>+_^] ?[\p{L}\d({|-]/u.test(tex) && !hasWord(tex));
}

const isDoubleDollarMath = (tex: string): boolean => !isProse(tex) && (!EMPTY_LINE.test(tex) || COMMAND.test(tex));

// Other generators' Markdown eats one backslash, so their writers type two.
const DELIMITERS: Delimiters[] = [
  { opener: /(?<!\$)\$\$(?!\$)/, closer: () => '$$', isDisplayed: true, isMath: isDoubleDollarMath },
  { opener: /\$(?!\$)/, closer: () => '$', isDisplayed: false, isMath: isDollarMath },
  { opener: /\\\\?\[/, closer: (opener) => opener.replace('[', ']'), isDisplayed: true, isMath: isBracketedMath },
  {
    opener: /\\\\?\(/,
    closer: (opener) => opener.replace('(', ')'),
    isDisplayed: false,
    isMath: (tex, before) => isBracketedMath(tex) || (!/[a-z]/i.test(before) && !hasWord(tex)),
  },
  {
    opener: /\\begin\{[a-zA-Z]+\*?\}/,
    closer: (opener) => opener.replace('begin', 'end'),
    isDisplayed: true,
    isMath: (tex) => /[=&^_]|\\\\/.test(tex) && !/\\(?:item|caption|usepackage)\b/.test(tex),
  },
];
const OPENER = new RegExp(DELIMITERS.map(({ opener }) => `(${opener.source})`).join('|'), 'g');

/** Where the closer stands. A dollar in a text inside math, as in `\text{if $x$}`, closes nothing. */
function closerAfter(text: string, from: number, opener: string, closer: string): number | undefined {
  for (let at = from; at < Math.min(text.length, from + LONGEST); at++) {
    if (text.startsWith(closer, at)) return at;
    if (text.startsWith(opener, at)) return undefined;
    if (text[at] === '\\') at += /^\\text\{[^{}]*(?=\})/.exec(text.slice(at, at + 200))?.[0].length ?? 1;
  }
  return undefined;
}

/** Each line of a formula in a quote starts with the quote's marks. */
function withoutQuoteMarks(tex: string, start: number, places: Places): string {
  if (!tex.includes('\n')) return tex;
  const depth =
    places.text.slice(places.startOfLine(places.lineOf(start)), start).match(/(?<=^[ \t>]*)>/g)?.length ?? 0;
  return tex.replace(new RegExp(`\\n(?:[ \\t]*>){0,${depth}}`, 'g'), '\n');
}

function formulaAt(match: RegExpExecArray, places: Places): Formula | undefined {
  const { text } = places;
  const { 0: opener, index: start } = match;
  const { closer: closerFor, isDisplayed, isMath } = DELIMITERS[match.slice(1).findIndex(Boolean)] as Delimiters;
  const isEscape = opener.startsWith('\\') && places.at(start) === 'escaped';
  if (!(places.isRunningText(start) || isEscape) || text[start - 1] === '\\') return undefined;
  const closer = closerFor(opener);
  const close = closerAfter(text, start + opener.length, opener, closer);
  if (close === undefined || places.at(close) === 'code span') return undefined;
  const [inside, end] = [text.slice(start + opener.length, close), close + closer.length];
  if (!inside.trim() || NOT_TEX.test(inside)) return undefined;
  const endsLine = /^[ \t]*(?:\n|$)/.test(text.slice(end, end + 99));
  const isBlock = /^[ \t]*\n/.test(inside) && /\n[ \t>]*$/.test(inside) && endsLine;
  // A formula that seems to span two cells or items needs a sign of TeX, or two prices in a table would be read as one.
  const isWhole = places.areInOneBlock(start, close) || (isDisplayed ? TEX_SIGN : COMMAND).test(inside);
  const isSure = isBlock && opener === '$$';
  if (!isSure && !(isWhole && isMath(inside, text[start - 1] ?? '', text[end] ?? ''))) return undefined;
  const tex = withoutQuoteMarks(opener.startsWith('\\begin') ? text.slice(start, end) : inside, start, places);
  return { start, end, opener, isDisplayed, isBlock, tex: tex.trim() };
}

export function formulasIn(places: Places): Formula[] {
  const formulas: Formula[] = [];
  OPENER.lastIndex = 0;
  for (let match = OPENER.exec(places.text); match; match = OPENER.exec(places.text)) {
    const formula = formulaAt(match, places);
    if (formula) OPENER.lastIndex = formula.end;
    if (formula) refuseTooMany('formulas', formulas.push(formula));
  }
  // `\(2\)` may be a number in brackets. It is math only in a text that writes other math so.
  const isDoubtful = ({ opener, tex }: Formula): boolean =>
    opener.endsWith('(') && !isBracketedMath(tex) && !/^\p{L}(?:\(.*\))?$/u.test(tex);
  const usesBrackets = formulas.some(({ opener, tex }) => /[[(]$/.test(opener) && isBracketedMath(tex));
  return usesBrackets ? formulas : formulas.filter((formula) => !isDoubtful(formula));
}
