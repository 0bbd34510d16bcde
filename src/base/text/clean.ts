import { anyOf } from './patterns.ts';

const MARKUP = /[&<>"]/;
const NOT_PLAIN_ASCII = /[^ -~]/;
const CONTROLS = /[\0-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]/g;
const CONTROL_OR_SURROGATE = /[^\t\n -~\xa0-\ud7ff\ue000-\ufffd]/;

/** Removes what XML forbids or a terminal would obey. Tabs and line feeds stay. */
export function withoutControls(text: string): string {
  return CONTROL_OR_SURROGATE.test(text) ? text.replace(CONTROLS, '').toWellFormed() : text;
}

export function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** For titles, labels and names, where a tab or a line break would be syntax. */
export function oneLine(text: string): string {
  if (!NOT_PLAIN_ASCII.test(text)) return text.trim();
  return withoutControls(text.replace(/[\t-\r\x85\u2028\u2029]+/g, ' ')).trim();
}

/** Safe as HTML or XML text, and inside double quotes. */
export function escapeMarkup(text: string): string {
  if (!MARKUP.test(text)) return text;
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
}

/** Orders by code unit, so that no locale has a say. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function withOneLineEnd(text: string): string {
  return `${text.trimEnd()}\n`;
}

const UNSPACED = '[\\u3000-\\u30ff\\u3400-\\u9fff\\uf900-\\ufaff\\uff00-\\uff60]';
const UNSPACED_LINE_END = new RegExp(`\\n(?=${UNSPACED})(?<=${UNSPACED}\\n)`, 'g');
export const UNSPACED_SCRIPT: RegExp = new RegExp(UNSPACED);

/** Chinese and Japanese have no spaces, so a line end between two of their characters stands for none. */
export function withUnspacedLinesJoined(text: string): string {
  return text.replace(UNSPACED_LINE_END, '');
}

const TERMINAL_CODE = anyOf(
  [
    /\x1b\[[0-?]*[ -/]*[@-~]/, // a colour or a move of the cursor: ESC [31m
    /\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)/, // a window title: ESC ]0;title BEL
    /\x1b\([0AB]/, // a character set: ESC (B
    /[^\n]\x08/, // a letter that is struck over, as in manual pages
  ],
  'g',
);

/** Removes the control sequences that come with text pasted from a terminal. */
export function withoutTerminalCodes(text: string): string {
  if (!text.includes('\x1b') && !text.includes('\b')) return text;
  return text.replace(TERMINAL_CODE, '');
}

/** A word processor's line and page breaks would be dropped as controls, and so join two words. */
export function withBreaksAsSpaces(text: string): string {
  return text.includes('\v') || text.includes('\f') ? text.replace(/(?<=\S)[\v\f]+(?=\S)/g, ' ') : text;
}

export function isSameTitle(a: string, b: string): boolean {
  const comparable = (text: string): string =>
    text
      .normalize()
      .replace(/[\s`*_]+/g, '')
      .toLowerCase();
  return comparable(a) === comparable(b);
}

/** The start of a line, cut between words where it has any, with an ellipsis if something is left out. */
export function shortened(line: string, length: number): string {
  const letters = line.slice(0, length * 12).match(/\P{M}(?:\p{M}|\p{Emoji_Modifier}|\u200d.)*/gu) ?? [];
  if (letters.length <= length) return line;
  const start = letters.slice(0, length).join('');
  const space = start.lastIndexOf(' ');
  return `${(space > length / 2 ? start.slice(0, space) : start).replace(/[\s,;:.、。-]+$/, '')}…`;
}
