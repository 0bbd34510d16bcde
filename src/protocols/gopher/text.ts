import { requirePackage } from '../../base/package.ts';
import { oneLine, withLineFeeds, withOneLineEnd, withoutControls } from '../../base/text/clean.ts';
import { expandTabs, widthOf, wrapText } from '../../base/text/columns.ts';
import type { Marks } from '../common/plain.ts';
import type { Syntax } from '../common/protocol.ts';

/** How a hole's text is laid out. */
export interface TextStyle {
  width: number;
  marks: Marks;
  /** Applied before any line is measured. */
  transliterate(text: string): string;
}

export function underlined(text: string, depth: number, width: number): string {
  const lines = wrapText(text, width);
  const length = lines.includes('\n')
    ? lines.split('\n').reduce((most, line) => Math.max(most, widthOf(line)), 0)
    : widthOf(lines);
  return `${lines}\n${('=-~'[depth - 1] ?? '~').repeat(Math.min(length, width))}`;
}

/** An address gets a line of its own, so that it can be copied whole. */
export function labelledAddress(url: string, label: string, width: number): string {
  return label && label !== url ? `${wrapText(label, width)}\n  ${url}` : url;
}

export function textSyntax({ width, transliterate }: TextStyle): Syntax {
  const untabbed = (text: string): string => expandTabs(transliterate(withLineFeeds(text)));
  return {
    escape: untabbed,
    link: (url, label) => labelledAddress(oneLine(url), transliterate(oneLine(label)), width),
    heading: (text, depth) => underlined(transliterate(oneLine(text)), depth, width),
    paragraph: (text) => wrapText(untabbed(text), width),
    // To a strict client, a line of one dot ends the file.
    finish(text) {
      const clean = withOneLineEnd(transliterate(withoutControls(text)));
      return clean.startsWith('.\n') || clean.includes('\n.\n') ? clean.replace(/(?<![^\n])\.(?=\n)/g, '. ') : clean;
    },
  };
}

/** For clients that know only ASCII. It never adds a line or a tab, since those are a menu's syntax. */
export function inAscii(text: string): string {
  return text.replace(/[^\0-\x7f]+/g, (run) =>
    requirePackage<{ default(text: string): string }>('any-ascii')
      .default(run.normalize().replace(/[—―]/g, '--'))
      .replace(/[\0-\x1f]/g, ' '),
  );
}
