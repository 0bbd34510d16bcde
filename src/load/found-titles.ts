// Titles for the entries that were given none. A title shows in every tree, so it comes only from what all of them
// show.

import type { Heading, Root, RootContent } from 'mdast';
import { readLimited } from '../base/files/read-text.ts';
import { SiteError } from '../base/problems.ts';
import { oneLine, shortened, withoutTerminalCodes } from '../base/text/clean.ts';
import { decodeText } from '../base/text/decode.ts';
import { finishDocument } from '../document/document.ts';
import { isSourceOfKind } from '../document/formats.ts';
import { withoutHeader } from '../document/front-matter.ts';
import { parseGemtext } from '../document/gemtext.ts';
import { parsePage, wordsIn } from '../document/html/page.ts';
import { parseHtml } from '../document/html/parser.ts';
import { type ParserName, parserFor } from '../document/markdown/parse.ts';
import { readMarkdown } from '../document/markdown/read.ts';
import { isBlockNode, textOf } from '../document/mdast/nodes.ts';
import { withoutPassages } from '../features/passages.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Entry, Site } from '../site/model.ts';

// Every build needs every title, so only this much of a Markdown text is parsed for one.
const OPENING_LENGTH = 4000;
const NOTE_NAME_LENGTH = 60;
const WIKI_LINK = /!?\[\[(?:[^[\]|]*\|)?([^[\]]*)\]\]/g;

/** A template's code may choose what each tree gets, so nothing from its first tag on is used. */
function sharedPartOf(text: string, file: string, parser: ParserName): string {
  return withoutPassages(withoutTerminalCodes(text), file, parser).split(/(?<!`)<%/, 1)[0] as string;
}

function parsed(text: string, file: string, parser: ParserName): Root {
  if (isSourceOfKind('html', file)) return parsePage(text, {});
  if (isSourceOfKind('gemtext', file)) return parseGemtext(text);
  return readMarkdown(text.slice(0, OPENING_LENGTH), { parser, calloutTitles: {}, report() {} }).root;
}

/** A text that cannot be read gives no title. Its fault is reported when it is rendered, which a draft never is. */
function orNothing(find: () => string | undefined): string | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}

function headingIn(text: string, file: string, parser: ParserName): string | undefined {
  const { blocks, plain } = finishDocument(parsed(text, file, parser));
  // A rule straight under a line makes a heading of it, often by mistake. Raw HTML has many lesser headings.
  const isTyped = ({ position }: Heading): boolean =>
    position ? text[position.start.offset ?? 0] === '#' : !blocks.some(({ type }) => type === 'html');
  const heading = plain.blocks.find(
    (node) =>
      node.type === 'heading' && (node.depth === 1 || (node.depth <= 3 && isTyped(node))) && textOf(node).trim(),
  );
  return heading && textOf(heading);
}

export function titleIn(body: string, file: string, parser: ParserName = 'satteri'): string | undefined {
  return orNothing(() => {
    const text = sharedPartOf(body, file, parser).replace(/^\s*\n/, '');
    const tagged = isSourceOfKind('html', file)
      ? parseHtml(text).elements.find(({ name }) => name === 'title')
      : undefined;
    // Most titles are on the first line, and then the rest need not be parsed.
    const firstLine = /^# [^\n<%[]*(?=\n)/.exec(text)?.[0];
    const title = (tagged && wordsIn(tagged)) || headingIn(firstLine ?? text, file, parser);
    return oneLine(title ?? '').slice(0, 1000) || undefined;
  });
}

function proseOf(node: RootContent): string {
  if (node.type === 'code' || !('children' in node)) return '';
  const children: RootContent[] = node.children;
  const isLeaf = !children.some(isBlockNode);
  return isLeaf ? textOf(node) : children.map(proseOf).join(' ');
}

function openingWords(body: string, file: string, parser: ParserName): string {
  const { plain } = finishDocument(parsed(sharedPartOf(body, file, parser).replace(/^\s*\n/, ''), file, parser));
  const words = plain.blocks.map(proseOf).join(' ').replace(WIKI_LINK, '$1');
  return shortened(oneLine(words).replace(/ {2,}/g, ' '), NOTE_NAME_LENGTH);
}

export function nameNotes(entries: Entry[], site: Pick<Site, 'root' | 'files' | 'settings'>): void {
  for (const note of entries.filter(({ isNote }) => isNote)) {
    const { source: file, link, date, isDiscovered } = note;
    const text = decodeText(readLimited(pathOnDisk(site, file), file), file, site.settings.encoding);
    const body = withoutHeader(text, file, isDiscovered);
    const words = orNothing(() => openingWords(body, file, parserFor(site.settings.markdown.parser)));
    note.title = words || link || date?.day || note.id;
  }
}
