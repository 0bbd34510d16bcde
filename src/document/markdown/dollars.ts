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

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

export function mayHoldMath(text: string): boolean {
  return [...text.matchAll(/\$/g)].some(({ index }) => matchesAt(INLINE, text, index) || matchesAt(BLOCK, text, index));
}

/** The extension, for one text, trying only the dollars that can open math. */
export function withDollarRules({ flow, text: inline }: Extension, text: string): Extension {
  const guarded = (construct: Construct, pattern: RegExp): Construct => ({
    ...construct,
    tokenize(effects, ok, nok) {
      return matchesAt(pattern, text, this.now().offset) ? construct.tokenize.call(this, effects, ok, nok) : nok;
    },
  });
  return {
    flow: { [DOLLAR]: guarded(flow?.[DOLLAR] as Construct, BLOCK) },
    text: { [DOLLAR]: guarded(inline?.[DOLLAR] as Construct, INLINE) },
  };
}
