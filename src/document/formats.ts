import type { Root } from 'mdast';
import { parseGemtext } from './gemtext.ts';
import { parsePage } from './html/page.ts';
import { type ParserName, parseMarkdown } from './markdown/parse.ts';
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

export function builtInFormats(parser: ParserName): Record<string, Format> {
  const markdown: Format = (text, { file }) => parseMarkdown(text, parser, file);
  return {
    md: markdown,
    markdown,
    gmi: parseGemtext,
    gemini: parseGemtext,
    html: parsePage,
    htm: parsePage,
    txt: parsePlainText,
  };
}
