import { oneLine, withLineFeeds, withoutControls } from '../../text/clean.ts';
import { expandTabs, widthOf, wrap } from '../../text/columns.ts';
import type { Syntax } from '../protocol.ts';

export function underlined(text: string, depth: number, width: number): string[] {
  const lines = wrap(text, width);
  const length = lines.reduce((most, line) => Math.max(most, widthOf(line)), 0);
  return [...lines, ('=-~'[depth - 1] ?? '~').repeat(Math.min(length, width))];
}

const linesOf = (text: string): string[] => withLineFeeds(text).split('\n').map(expandTabs);

export function textSyntax(width: number): Syntax {
  return {
    escape: (text) => linesOf(text).join('\n'),
    link: (url, label) => [...wrap(`${oneLine(label)}:`, width), `  ${oneLine(url)}`].join('\n'),
    heading: (text, depth) => underlined(oneLine(text), depth, width).join('\n'),
    paragraph: (text) =>
      linesOf(text)
        .flatMap((line) => wrap(line, width))
        .join('\n'),
    // To a strict client, a line of one dot ends the file.
    finish: (text) => `\n${withoutControls(text).trimEnd()}\n`.replace(/\n\.(?=\n)/g, '\n. ').slice(1),
  };
}
