import type { Root } from 'mdast';
import { lineAt } from '../base/text/clean.ts';
import { parseGemtext } from './gemtext.ts';
import { decodeEntities } from './html/parser.ts';
import { markdownParser, type ParserName } from './markdown/parse.ts';
import { refuseDeepMarkdown } from './mdast/nesting.ts';
import { parsePlainText } from './plain-text.ts';

export interface ParseContext {
  /** The source's path in the site. */
  file: string;
  /** Whether nodes should have positions, which are wanted only for finding the line of a broken link. */
  positions: boolean;
  /** The title that its page shows. A note has none. */
  title?: string;
}

/** Parses one kind of source to mdast. */
export type Format = (text: string, context: ParseContext) => Root;

/** Files of these kinds in data/ are never published as they are. */
export const TEXT_EXTENSIONS = ['md', 'markdown', 'gmi', 'gemini'];
/** These are sources only when an entry has no other, since a post may link to one as a file. */
export const OTHER_EXTENSIONS = ['html', 'htm', 'txt'];

/** Takes the body of a whole page, and a fragment as it is. */
export function parseHtml(text: string): Root {
  const bodyStart = /<body\b[^<>]*>/i.exec(text);
  const start = bodyStart ? bodyStart.index + bodyStart[0].length : 0;
  const end = text.search(/<\/body\s*>/i);
  const body = text.slice(start, end < start ? undefined : end);
  // An opening heading becomes a node of its own, so that it is recognised if it repeats the title.
  const [opening = '', title] = /^\s*<h1\b[^<>]*>([^<]*)<\/h1>/i.exec(body) ?? [];
  const point = { line: lineAt(text, start + opening.length), column: 1 };
  const html = {
    type: 'html' as const,
    value: body.slice(opening.length).trimEnd(),
    position: { start: point, end: point },
  };
  if (title === undefined) return { type: 'root', children: [html] };
  return {
    type: 'root',
    children: [{ type: 'heading', depth: 1, children: [{ type: 'text', value: decodeEntities(title) }] }, html],
  };
}

export function builtInFormats(parser: ParserName, hasMath: boolean): Record<string, Format> {
  const markdown: Format = (text, { file, positions }) => {
    refuseDeepMarkdown(text, file);
    return markdownParser(parser, hasMath)(text, positions);
  };
  return {
    md: markdown,
    markdown,
    gmi: parseGemtext,
    gemini: parseGemtext,
    html: parseHtml,
    htm: parseHtml,
    txt: parsePlainText,
  };
}
