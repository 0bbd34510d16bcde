import { oneLine, withLineFeeds, withOneLineEnd, withoutControls } from '../../base/text/clean.ts';
import { expandTabs, filled, widthOf } from '../../base/text/columns.ts';
import type { Syntax } from '../common/protocol.ts';

export function underlined(text: string, depth: number, width: number): string {
  const lines = filled(text, width);
  const length = lines.includes('\n')
    ? lines.split('\n').reduce((most, line) => Math.max(most, widthOf(line)), 0)
    : widthOf(lines);
  return `${lines}\n${('=-~'[depth - 1] ?? '~').repeat(Math.min(length, width))}`;
}

const untabbed = (text: string): string => expandTabs(withLineFeeds(text));

export function textSyntax(width: number): Syntax {
  return {
    escape: untabbed,
    link: (url, label) => `${filled(`${oneLine(label)}:`, width)}\n  ${oneLine(url)}`,
    heading: (text, depth) => underlined(oneLine(text), depth, width),
    paragraph: (text) => filled(untabbed(text), width),
    // To a strict client, a line of one dot ends the file.
    finish(text) {
      const clean = withOneLineEnd(withoutControls(text));
      return clean.startsWith('.\n') || clean.includes('\n.\n') ? clean.replace(/(?<![^\n])\.(?=\n)/g, '. ') : clean;
    },
  };
}
