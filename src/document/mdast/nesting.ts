import { fail } from '../../base/problems.ts';
import { lineAt } from '../../base/text/offsets.ts';

/** Deeper trees would overflow a renderer's stack, and take micromark minutes to parse. */
export const MAX_DEPTH = 250;

// Sure signs of a text past the limit, so that it is refused before any parser meets it.
const DEEP_LINE = String.raw`(?: {0,3}(?:>|(?:[-*+]|\d{1,9}[.)])[ \t](?![-* \t]*\n))){251}|(?: {600}|\t{300})[ \t]*(?:[-*+]|\d+[.)])[ \t]`;
const DEEP_FIRST_LINE = new RegExp(`^(?:${DEEP_LINE})`);
const TOO_DEEP = new RegExp(String.raw`\n(?:${DEEP_LINE})|\[(?:[^\]\n[]{0,8}\[){1000}`);

export function failAsTooDeep(file?: string, line?: number): never {
  return fail(`this text nests more than ${MAX_DEPTH} levels deep`, {
    file,
    line,
    fix: 'Flatten its lists, quotes or brackets.',
  });
}

export function refuseDeepMarkdown(text: string, file?: string): void {
  if (DEEP_FIRST_LINE.test(text)) failAsTooDeep(file, 1);
  const offset = text.search(TOO_DEEP);
  if (offset !== -1) failAsTooDeep(file, lineAt(text, offset + 1));
}

// More of any of these in one text would take minutes to build.
const MOST = { formulas: 50_000, definitions: 20_000, 'tags and comments': 400_000, 'open HTML tags': 20_000 };

export function refuseTooMany(what: keyof typeof MOST, count: number): void {
  if (count > MOST[what]) fail(`this text has more than ${MOST[what]} ${what}`, { fix: 'Split it.' });
}
