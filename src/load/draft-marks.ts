// The marks by which a text holds itself back. One that is misspelt or misplaced holds it back too.

import type { Problem } from '../base/problems.ts';
import { lineAt } from '../base/text/offsets.ts';
import { pattern } from '../base/text/patterns.ts';
import { isSlipFor } from '../base/text/suggest.ts';
import type { Header } from '../document/front-matter.ts';

const [YES, NO] = [
  ['true', 'yes', 'on', '1', 'y'],
  ['false', 'no', 'off', '0', 'n'],
];
const MARKS = { draft: YES, private: YES, published: NO, publish: NO, status: ['draft', 'private'] };
// These real words differ from a mark by one letter, and are not taken for misspellings of it.
const OTHER_WORDS = ['craft', 'kraft', 'graft', 'drift', 'pirate', 'primate', 'publisher', 'statue'];

// The key and the value may have quotes or other marks around them.
const KEY = /[^\w\s]{0,3}(\w[\w -]{0,20}?)["']?/;
const SEPARATOR = /\s*[:=]|(?<=^:\w+) /;
const VALUE = /\W{0,4}(\w+)\W*/;
// As in `draft: true`, `draft = "yes"`, `:draft true` and `<!-- draft: true -->`.
const KEY_LINE = pattern()`^(?:<!--\s*)?${KEY}${SEPARATOR}${VALUE}(?: #.*)?$`;
const METADATA_LINE = /^(?:$|[\s#-]|[\w -]+[:=])/;
const OPENING_COMMENTS = /^(?:\s*<!--[\s\S]*?-->)*\s*/;
// A block that was meant as front matter, though it stands below the title or its dashes were curled.
const FENCED = /^(?:#.*\n\s*)?(-{3,}|\+\+\+|—+-?)[ \t]*\n([\s\S]*?)\n\1/;
/** Lines of `Key: value` with no fence may be prose, so there a mark must be a whole line. */
export const HOLDS_FIELDS = /^\s*(?:---|\+\+\+|;;;|\{)/;

export interface DraftMark {
  /** The key as it was typed. */
  key: string;
  /** The mark that it was meant to be, if it is not quite that. */
  meant: string | undefined;
}

function markOf(key: string, typedValue: unknown): DraftMark | undefined {
  const [name, value] = [key, String(typedValue)].map((text) => text.toLowerCase().replace(/[-_ ]/g, ''));
  const word = String(name)
    .replace(/^is/, '')
    .replace(/^draft(?:ed|ing)$/, 'drafts');
  if (OTHER_WORDS.includes(word)) return undefined;
  const marks = Object.entries(MARKS).filter(
    ([mark, values]) => isSlipFor(mark, word) && values.some((one) => isSlipFor(one, String(value))),
  );
  const [mark, values] = marks.find(([one]) => one === name) ?? marks[0] ?? [];
  if (!mark || !values) return undefined;
  const meantValue = values.includes(String(value)) ? '' : `: ${values.find((one) => isSlipFor(one, String(value)))}`;
  return { key, meant: mark === name && !meantValue ? undefined : mark + meantValue };
}

export function markInLines(lines: string[]): DraftMark | undefined {
  return (
    lines
      .map((line) => KEY_LINE.exec(line))
      .map((found) => found && markOf(found[1] ?? '', found[2]))
      .find(Boolean) ?? undefined
  );
}

/** The lines at the top of a text that can only be metadata, though they are not well-formed front matter. */
function strayMetadataIn(text: string): string[] {
  const comments = OPENING_COMMENTS.exec(text)?.[0] ?? '';
  const rest = text.slice(comments.length, comments.length + 20_000);
  const lines = FENCED.exec(rest)?.[2]?.split('\n') ?? rest.split('\n', 1);
  return [...comments.split('\n'), ...(lines.every((line) => METADATA_LINE.test(line)) ? lines : [])];
}

export function draftMarkIn(text: string, header: Header | undefined): DraftMark | undefined {
  if (!header) return markInLines(strayMetadataIn(text));
  if (!HOLDS_FIELDS.test(text)) return markInLines(text.slice(0, header.end).split('\n'));
  const marks = Object.entries(header.fields).flatMap(([key, value]) => markOf(key, value) ?? []);
  return marks.find(({ meant }) => !meant) ?? marks[0];
}

export function heldBackProblem(file: string, text: string, { key, meant }: Partial<DraftMark> = {}): Problem {
  if (!key || !meant) {
    const message = 'its own metadata makes it a draft, so it is not published';
    return { severity: 'notice', file, message, fix: 'To publish it, take that line out.' };
  }
  return {
    severity: 'warning',
    file,
    line: lineAt(text, text.indexOf(key)),
    message: `"${key}" is nearly a draft mark, so this text is held back`,
    fix: `Did you mean "${meant}"?`,
  };
}
