import { oneLine, withLineFeeds, withOneLineEnd, withoutControls } from '../../base/text/clean.ts';
import { expandTabs, filled, widthOf } from '../../base/text/columns.ts';
import type { Marks } from '../common/plain.ts';
import type { Syntax } from '../common/protocol.ts';

/** How a hole's text is laid out. */
export interface TextStyle {
  width: number;
  marks: Marks;
  /** Applied before any line is measured. */
  spell(text: string): string;
}

export function underlined(text: string, depth: number, width: number): string {
  const lines = filled(text, width);
  const length = lines.includes('\n')
    ? lines.split('\n').reduce((most, line) => Math.max(most, widthOf(line)), 0)
    : widthOf(lines);
  return `${lines}\n${('=-~'[depth - 1] ?? '~').repeat(Math.min(length, width))}`;
}

/** An address gets a line of its own, so that it can be copied whole. */
export function labelledAddress(url: string, label: string, width: number): string {
  return label && label !== url ? `${filled(label, width)}\n  ${url}` : url;
}

export function textSyntax({ width, spell }: TextStyle): Syntax {
  const untabbed = (text: string): string => expandTabs(spell(withLineFeeds(text)));
  return {
    escape: untabbed,
    link: (url, label) => labelledAddress(oneLine(url), spell(oneLine(label)), width),
    heading: (text, depth) => underlined(spell(oneLine(text)), depth, width),
    paragraph: (text) => filled(untabbed(text), width),
    // To a strict client, a line of one dot ends the file.
    finish(text) {
      const clean = withOneLineEnd(spell(withoutControls(text)));
      return clean.startsWith('.\n') || clean.includes('\n.\n') ? clean.replace(/(?<![^\n])\.(?=\n)/g, '. ') : clean;
    },
  };
}
