import { eastAsianWidth } from 'get-east-asian-width';
import { once } from '../memoize.ts';
import { anyOf, pattern } from './patterns.ts';

const LATIN = ' -~\xa0-\xac\xae-\u02ff';
const GREEK_AND_CYRILLIC = '\u0370-\u0482';
const PUNCTUATION = '\u2010-\u2027\u2030-\u205e€';
const ARROWS_AND_BOXES = '\u2190-\u21ff\u2500-\u259f';
// Anything outside these ranges may be wide, or have no width. Most prose never leaves them.
const MAYBE_NOT_NARROW = new RegExp(`[^${LATIN}${GREEK_AND_CYRILLIC}${PUNCTUATION}${ARROWS_AND_BOXES}]`);
const KANA_OR_HAN = anyOf([/[\u3041-\u30ff]/, /[\u3400-\u9fff\uf900-\ufaff]/, /[\u{20000}-\u{3ffff}]/u], 'u');
const OPENING_MARK = /[「『（【〈《]/;
const CLOSING_MARK = /[\p{M}、。，．！？：；」』）】〉》ー]/u;
// Chinese and Japanese may break between any two characters, but punctuation stays with its character, as in 「茶」。
const UNSPACED_UNIT = pattern('u')`(${OPENING_MARK}*${KANA_OR_HAN}${CLOSING_MARK}*)`;
const TAB_STOP = 4;

// An emoji sequence is two columns as a whole. Intl.Segmenter would take a tenth of a large build.
const cluster = once(() => {
  const picture = '(?:\\p{Emoji}\\ufe0f\\u20e3?|\\p{Emoji_Presentation})\\p{Emoji_Modifier}?';
  const emoji = `\\p{Regional_Indicator}{2}|${picture}(?:\\u200d\\p{Emoji}\\ufe0f?\\p{Emoji_Modifier}?)*`;
  return new RegExp(`[ -"$-)+-/:-~]+|(${emoji})|([\\p{Mn}\\p{Me}\\p{Cf}\\p{Cc}\\u1160-\\u11ff])|[^]`, 'gu');
});

/** How many terminal columns a line takes. */
export function widthOf(text: string): number {
  if (!MAYBE_NOT_NARROW.test(text)) return text.length;
  let width = 0;
  for (const [part, emoji, unseen] of text.matchAll(cluster())) {
    const point = part.codePointAt(0) ?? 0;
    if (emoji) width += 2;
    else if (!unseen) width += point < 128 ? part.length : eastAsianWidth(point);
  }
  return width;
}

/** Fills lines greedily. A word longer than a line stays whole, because it may be an address. */
export function wrapText(text: string, width: number): string {
  if (!MAYBE_NOT_NARROW.test(text)) return wrapNarrow(text, width);
  if (!text.includes('\n')) return wrapMeasured(text, width).join('\n');
  return text
    .split('\n')
    .map((line) => wrapText(line, width))
    .join('\n');
}

export function wrapLine(line: string, width: number): string[] {
  const lines = wrapText(line, width);
  return lines === line ? [line] : lines.split('\n');
}

function wrapNarrow(text: string, width: number): string {
  let lines = '';
  let start = 0;
  while (text.length - start > width) {
    let end = text.lastIndexOf(' ', start + width);
    if (end <= start) end = text.indexOf(' ', start + width);
    if (end === -1) break;
    lines += `${text.slice(start, end)}\n`;
    start = end + 1;
  }
  return lines + text.slice(start);
}

function wrapMeasured(text: string, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  let used = 0;
  for (const [index, word] of text.split(' ').entries()) {
    let gap = index === 0 ? '' : ' ';
    for (const unit of unitsOf(word)) {
      const size = widthOf(unit);
      if (used > 0 && used + gap.length + size > width) {
        lines.push(line);
        [line, used, gap] = ['', 0, ''];
      }
      line += gap + unit;
      used += gap.length + size;
      gap = '';
    }
  }
  return [...lines, line];
}

// Thai, Lao, Burmese and Khmer have no spaces between their words.
const NEEDS_DICTIONARY = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]/;
const segmenter = once(() => new Intl.Segmenter('th', { granularity: 'word' }));

function wordsIn(run: string): string[] {
  const words: string[] = [];
  // The segmenter's cost grows with the square of a text's length.
  for (const [piece] of run.matchAll(/.{1,1000}\p{M}*/gsu)) {
    for (const { segment } of segmenter().segment(piece)) {
      const startsWord =
        NEEDS_DICTIONARY.test(segment) && !/^[ๆฯ]/.test(segment) && !/[([“‘]$/.test(words.at(-1) ?? '');
      words.push(startsWord ? segment : (words.pop() ?? '') + segment);
    }
  }
  return words;
}

function unitsOf(word: string): string[] {
  if (NEEDS_DICTIONARY.test(word) && !word.includes('://')) return wordsIn(word);
  return MAYBE_NOT_NARROW.test(word) ? word.split(UNSPACED_UNIT).filter(Boolean) : [word];
}

/** The narrowest width that `wrapLine` can honour. */
export function longestWord(line: string): number {
  const words = line.split(' ');
  if (!MAYBE_NOT_NARROW.test(line)) return words.reduce((longest, word) => Math.max(longest, word.length), 0);
  return words.flatMap(unitsOf).reduce((longest, unit) => Math.max(longest, widthOf(unit)), 0);
}

export function expandTabs(text: string): string {
  if (!text.includes('\t')) return text;
  return text.replace(/([^\t\n]*)([\t\n]|$)/g, (whole, before: string, end: string) =>
    end === '\t' ? before + ' '.repeat(TAB_STOP - (widthOf(before) % TAB_STOP)) : whole,
  );
}
