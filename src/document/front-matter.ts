// Finds the metadata at the top of a text, in any of the styles that generators use.

import { fail, SiteError } from '../base/problems.ts';
import { isRecord } from '../base/text/json.ts';
import { lineAt } from '../base/text/offsets.ts';
import { oneOf, pattern } from '../base/text/patterns.ts';
import { type Notation, parseStructured } from '../base/text/structured.ts';

export interface Header {
  /** Under the keys as they were typed. */
  fields: Record<string, unknown>;
  /** Where the text proper starts. */
  end: number;
}

interface Block {
  notation: Notation;
  start: number;
  content: string;
  end: number;
}

const FENCES: [opener: RegExp, closer: RegExp, Notation][] = [
  [/^---[ \t]*(?:ya?ml)?\n/i, /^(?:---|\.\.\.)[ \t]*$/m, 'yaml'],
  [/^\+\+\+[ \t]*\n/, /^\+\+\+[ \t]*$/m, 'toml'],
  [/^(?:;;;|---json)[ \t]*\n/, /^(?:;;;|---)[ \t]*$/m, 'json'],
];
const BLANK_OR_COMMENT_LINE = /[ \t]*(?:#.*)?\n/;
const KEY = /["']?[\p{L}_][\p{L}\p{N}_. -]{0,60}["']?/u;
// As in `title: Tea`, `title = "Tea"`, `{` or `[extra]`. Any other block between two rules is text.
const OPENS_WITH_KEY = pattern('u')`^${BLANK_OR_COMMENT_LINE}*[ \t]*(?:${KEY}[ \t]*(?::(?:\s|$)|=)|[{[]|$)`;
// Lines of `Key: value` could be prose, so they count only if one of these is among them.
const USUAL_KEY = pattern('i')`^${oneOf('title date tags draft slug author authors published status')}$`;

function fencedBlock(text: string, start: number, file: string): Block | undefined {
  for (const [opener, closer, notation] of FENCES) {
    const contentStart = start + (opener.exec(text.slice(start, start + 80))?.[0].length ?? 0);
    const rest = text.slice(contentStart);
    if (contentStart === start) continue;
    const close = closer.exec(rest);
    const content = rest.slice(0, close?.index);
    if (!OPENS_WITH_KEY.test(content.slice(0, 2000))) return undefined;
    if (close) return { notation, start: contentStart, content, end: contentStart + close.index + close[0].length };
    // If this were read as text, a draft mark in it would be missed.
    if (USUAL_KEY.test(/\w+/.exec(content)?.[0] ?? ''))
      fail('its front matter is never closed', {
        file,
        line: lineAt(text, start),
        fix: 'End it with the same line that opens it.',
      });
  }
  return undefined;
}

function jsonBlock(text: string, start: number): Block | undefined {
  if (!/^\{\s*"/.test(text.slice(start, start + 200))) return undefined;
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(/"(?:[^"\\\n]|\\.)*"?|[{}]/g)) {
    if (token === '{') depth++;
    if (token === '}' && --depth === 0)
      return { notation: 'json', start, content: text.slice(start, start + index + 1), end: start + index + 1 };
  }
  return { notation: 'json', start, content: text.slice(start), end: text.length };
}

function starEndedBlock(text: string, start: number): Block | undefined {
  const close = /^-\*-\*-\*-[ \t]*$/m.exec(text);
  const content = text.slice(start, close?.index);
  return close && OPENS_WITH_KEY.test(content.slice(0, 2000))
    ? { notation: 'yaml', start, content, end: close.index + close[0].length }
    : undefined;
}

const COLON_AND_KEY = /:([\w-]+):?(?:[ \t]+|$)/; // :title Tea
const KEY_AND_COLON = /(\p{L}[\p{L}\p{N}_-]*(?: \p{L}+)?)[ \t]*:(?!\/\/)[ \t]*/u; // Title: Tea
const VALUE = /.*(?:\n(?: {2}|\t).*)*/;

/** `Key: value` or `:key value` lines, up to the first line that is neither. An indented line continues a value. */
export function keyLines(text: string, start: number): Header {
  const fields = new Map<string, string>();
  const line = pattern('muy')`(?:${COLON_AND_KEY}|${KEY_AND_COLON})(${VALUE})\n?`;
  let end = start;
  line.lastIndex = start;
  for (let match = line.exec(text); match; match = line.exec(text)) {
    fields.set(
      match[1] ?? match[2] ?? '',
      (match[3] ?? '')
        .trim()
        .replace(/\n\s*/g, ' ')
        .replace(/^"([^"]*)"$/, '$1'),
    );
    end = line.lastIndex;
  }
  return { fields: Object.fromEntries(fields), end };
}

function parsed({ notation, start, content, end }: Block, text: string, file: string): Header | undefined {
  const isBare = notation === 'json' && !content.trimStart().startsWith('{');
  const value = parseStructured(isBare ? `{${content}}` : content, notation, file, lineAt(text, start));
  // Between two rules, a lone "# Heading" is a YAML comment, and is no front matter.
  return isRecord(value) || content.trim() === '' ? { fields: isRecord(value) ? value : {}, end } : undefined;
}

const firstWordAt = (text: string): number => text.lastIndexOf('\n', Math.max(0, text.search(/\S/))) + 1;

export function readHeader(text: string, file: string): Header | undefined {
  const start = firstWordAt(text);
  const block = fencedBlock(text, start, file) ?? jsonBlock(text, start) ?? starEndedBlock(text, start);
  if (block) return parsed(block, text, file);
  const header = keyLines(text, start);
  return Object.keys(header.fields).some((key) => USUAL_KEY.test(key)) ? header : undefined;
}

/** In a text that was not said to carry metadata, only what can be nothing else is taken for it. */
function unmistakableHeader(text: string, file: string): Header | undefined {
  if (!/^\s*(?:---|\+\+\+)/.test(text.slice(0, 200))) return undefined;
  try {
    const header = readHeader(text, file);
    return Object.keys(header?.fields ?? {}).some((key) => USUAL_KEY.test(key)) ? header : undefined;
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}

/** Empty lines take the header's place, so that line numbers stay true. */
export function withoutHeader(text: string, file: string, isExpected = false): string {
  const end = (isExpected ? readHeader(text, file) : unmistakableHeader(text, file))?.end;
  return end === undefined ? text : '\n'.repeat(lineAt(text, end) - 1) + text.slice(end);
}
