// A menu template gives lines of text and tab-separated items. Every line is then written out again as an
// explicit item, because servers obey bare lines: gophernicus runs one that starts with `=` as a command.

import { oneLine, withLineFeeds, withoutControls } from '../../base/text/clean.ts';
import { widthOf, wrapLine } from '../../base/text/columns.ts';
import { anyOf } from '../../base/text/patterns.ts';
import type { Syntax } from '../common/protocol.ts';
import { type Item, itemFor } from './items.ts';
import { faultInMenuLine, folderOf, type MenuLine, readMenuLine } from './read-menu.ts';
import { type TextStyle, textSyntax } from './text.ts';

export type Dialect = 'gophermap' | 'gph';

// gophernicus splits a line after 1,022 bytes and reads the rest as a new one, directives included.
const MAX_LINE_BYTES = 1000;
const PIECE_LENGTH = 240;
// A piece ends between words, if it has more than one.
const TEXT_PIECE = new RegExp(`.{1,${PIECE_LENGTH}}(?![\\p{L}\\p{N}])|.{1,${PIECE_LENGTH}}`, 'gsu');

const gphField = (text: string): string => text.replaceAll('|', '\\|').replace(/\\$/, '\\ ');

const WRITERS: Record<Dialect, { text(text: string): string; item(label: string, item: Item): string }> = {
  gophermap: {
    text: (text) => `i${text}\t-\tnull.host\t1`,
    item: (label, { type, selector, host, port }) => `${type}${label}\t${selector}\t${host}\t${port}`,
  },
  gph: {
    text: (text) => `[i|${gphField(text)}|Err|server|port]`,
    item: (label, { type, selector, host, port }) => `[${[type, label, selector, host, port].map(gphField).join('|')}]`,
  },
};

export function gophermapLine({ label, item }: MenuLine): string {
  return item ? WRITERS.gophermap.item(label, item) : WRITERS.gophermap.text(label);
}

/** A line of text for a template's output, which is to be shown as it is, however wide. */
export const unwrappedLine = (text: string): string => `i${text}\t-`;

const DRAWN = anyOf([
  /[^\s.!?] {2}| {3}/, // a run of spaces, but not the two after a sentence
  /^\s*[|#*=+~:<[/\\-].*[|#*=+~:>\]/\\-]\s*$/, // a frame at both ends: | Tea |
]);

/** A drawing would not survive being wrapped. */
function isProse(line: string): boolean {
  return !DRAWN.test(line) && (line.match(/[\p{L}\p{M}\p{N} ]/gu)?.length ?? 0) > line.length * 0.7;
}

const inPieces = (line: string): string[] => (line.length <= PIECE_LENGTH ? [line] : (line.match(TEXT_PIECE) ?? []));

export function menuSyntax(home: Item, dialect: Dialect, style: TextStyle): Syntax {
  const { width, transliterate } = style;
  const writer = WRITERS[dialect];
  const fitted = (text: string): string[] =>
    (widthOf(text) <= width ? [text] : wrapLine(text, width)).flatMap(inPieces);

  function write(line: string, folder: Item): string[] {
    const { item, label: typed } = readMenuLine(line, folder);
    const label = transliterate(typed);
    const isLaidOut = !item && (widthOf(label) <= width || /^i.*\t/.test(line) || !isProse(label));
    const [first = '', ...rest] = isLaidOut ? inPieces(label) : fitted(label);
    if (!item) return [first, ...rest].map(writer.text);
    const written = writer.item(first, item);
    if (Buffer.byteLength(written) > MAX_LINE_BYTES) return [first, ...rest, ...fitted(item.selector)].map(writer.text);
    if (rest.length === 0) return [written];
    const hanging = wrapLine(label.slice(first.length).trimStart(), width - 2).flatMap((text) => fitted(`  ${text}`));
    return [written, ...hanging.map(writer.text)];
  }

  return {
    ...textSyntax(style),
    isMenu: true,
    link(url, label) {
      const { type, selector, host, port } = itemFor(url, home);
      return [type + (oneLine(label) || url), selector, host, port]
        .map((field) => field.replace(/[\0-\x1f]/g, ''))
        .join('\t');
    },
    faults: (text) =>
      text.split('\n').flatMap((line) => {
        const isTooLong = line.includes('\t') && Buffer.byteLength(line) > MAX_LINE_BYTES;
        const fault = isTooLong ? 'is too long for gophernicus, and is shown as text' : faultInMenuLine(line);
        return fault ? [{ line, message: `the menu line ${JSON.stringify(line.slice(0, 60))} ${fault}` }] : [];
      }),
    finish(text, path) {
      const folder = folderOf(path, home);
      const lines = withoutControls(withLineFeeds(text))
        .replace(/(?<!\n)\n+$/, '')
        .split('\n');
      return `${lines.map((line) => write(line, folder).join('\n')).join('\n')}\n`;
    },
  };
}
