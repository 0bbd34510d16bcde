// micromark's extension takes any two dollars for math. These rules, much like Pandoc's, leave prices and variables alone.
import type { math } from 'micromark-extension-math';

type Extension = ReturnType<typeof math>;
type Construct = Exclude<NonNullable<NonNullable<Extension['text']>[number]>, unknown[]>;

const DOLLAR = 36;
const IN_PARAGRAPH = String.raw`(?:[^$\n]|\n(?![ \t>]*\n))`;
// `$x$` hugs its content and stands clear of digits. `$a/$b` is two variables, but `$n$th` is math.
const SINGLE = String.raw`(?<![\w$\\])\$(?![\s$])(?:${'`[^`$]+`'}|(?:(?!${'`'})${IN_PARAGRAPH}){1,2000}(?<![\s\\]))\$(?![\d$A-Z_{]|(?<=[-/.:,;=+("]\$)[a-z(])`;
const DOUBLE = String.raw`(?<![$\\])\$\$${IN_PARAGRAPH}{1,20000}\$\$(?!\$)`;
const INLINE = new RegExp(`${SINGLE}|${DOUBLE}`, 'y');
// A block that is never closed would take the rest of the text.
const BLOCK = /\$\$[ \t]*\n(?:[^$]|\$(?!\$)){0,20000}(?<=\n[ \t>]*)\$\$[ \t]*(?:\n|$)/y;

const TEX_SIGN = /[\\^_={}`]/;
// In math, a run of letters follows an operator or names a function. In prose, it follows a word or a number.
const WORD_OF_PROSE =
  /[\p{L}\d,.)]\s(?!(?:log|sin|cos|tan|exp|min|max|mod|gcd|lim|det|dim)\b)(?:\p{L}{3,}|or|to|at|vs)(?![\p{L}(])/u;

/** As in `$40, about 55 CA$`. */
const isProse = (span: string): boolean => WORD_OF_PROSE.test(span) && !TEX_SIGN.test(span);

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

type Opens = (text: string, offset: number) => boolean;

const opensBlock: Opens = (text, offset) => matchAt(BLOCK, text, offset) !== undefined;

const opensInline: Opens = (text, offset) => {
  const span = matchAt(INLINE, text, offset);
  return span !== undefined && !isProse(span);
};

export function mayHoldMath(text: string): boolean {
  return [...text.matchAll(/\$/g)].some(({ index }) => opensInline(text, index) || opensBlock(text, index));
}

/** The extension, for one text, trying only the dollars that can open math. */
export function withDollarRules({ flow, text: inline }: Extension, text: string): Extension {
  const guarded = (construct: Construct, opens: Opens): Construct => ({
    ...construct,
    tokenize(effects, ok, nok) {
      return opens(text, this.now().offset) ? construct.tokenize.call(this, effects, ok, nok) : nok;
    },
  });
  return {
    flow: { [DOLLAR]: guarded(flow?.[DOLLAR] as Construct, opensBlock) },
    text: { [DOLLAR]: guarded(inline?.[DOLLAR] as Construct, opensInline) },
  };
}
