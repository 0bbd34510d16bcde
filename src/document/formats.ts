import type { Root } from 'mdast';
import { extensionOf } from '../base/text/urls.ts';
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

type SourceKind = 'markdown' | 'gemtext' | 'html' | 'plain text';

const EXTENSIONS: Record<SourceKind, string[]> = {
  markdown: ['md', 'markdown'],
  gemtext: ['gmi', 'gemini'],
  html: ['html', 'htm'],
  'plain text': ['txt'],
};

export const isSourceOfKind = (kind: SourceKind, file: string): boolean => EXTENSIONS[kind].includes(extensionOf(file));

/** Files of these kinds in data/ are never published as they are. */
export const TEXT_EXTENSIONS = [...EXTENSIONS.markdown, ...EXTENSIONS.gemtext];
/** These are sources only when an entry has no other, since a post may link to one as a file. */
export const OTHER_EXTENSIONS = [...EXTENSIONS.html, ...EXTENSIONS['plain text']];

/** By extension. */
export function builtInFormats(parser: ParserName): Record<string, Format> {
  const formats: Record<SourceKind, Format> = {
    markdown: (text, { file }) => parseMarkdown(text, parser, file),
    gemtext: parseGemtext,
    html: parsePage,
    'plain text': parsePlainText,
  };
  const kinds = Object.keys(formats) as SourceKind[];
  return Object.fromEntries(kinds.flatMap((kind) => EXTENSIONS[kind].map((extension) => [extension, formats[kind]])));
}
