import { readLimited } from '../base/files/read-text.ts';
import { oneLine, withoutTerminalCodes } from '../base/text/clean.ts';
import { decodeText } from '../base/text/decode.ts';
import { shortened } from '../base/text/shorten.ts';
import { withoutHeader } from '../document/front-matter.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Entry, Site } from '../site/model.ts';
import { withoutMarkup } from './entry-fields.ts';

const NAME_LENGTH = 60;
// A name shows in every tree, so it may not come from a passage for one tree, from a comment or from code.
const UNSEEN =
  /<!--\s*only:.*?(?:\/only\s*-->|$)|<!--.*?(?:-->|$)|<%.*?(?:%>|$)|<(script|style)\b.*?(?:<\/\1>|$)|(?<![^\n])(?:```|~~~).*?(?:\n(?:```|~~~)|$)/gs;
const LINE_MARK = /^[ \t]*(?:=>[ \t]*\S+|\[[^\]\n]+\]:.*|(?:[>#]+ ?|[*+-] |\d+\. )+(?:\[!\w+\][+-]?)?)/gm;

/** Every page that lists a note needs its name, so this takes a quick look and does not parse it. */
function openingWords(text: string): string {
  const prose = withoutTerminalCodes(text.slice(0, 4000))
    .replace(UNSEEN, ' ')
    .replace(LINE_MARK, '')
    .replace(/\s+/g, ' ');
  const unlinked = prose
    .replace(/!?\[\[(?:[^[\]|]*\|)?([^[\]]*)\]\]|\[([^[\]]*)\]\[[^[\]]*\]|<(\w+:[^\s<>]*)>/g, '$1$2$3')
    .replace(/\[\^\w+\]|(?<![\\`\w])<[a-z][^<>]*>|<\/\w+>/g, '');
  return shortened(oneLine(withoutMarkup(unlinked)).replace(/ {2,}/g, ' '), NAME_LENGTH);
}

export function nameNotes(entries: Entry[], site: Pick<Site, 'root' | 'files' | 'settings'>): void {
  for (const note of entries.filter(({ isNote }) => isNote)) {
    const { source: file, link, date, isDiscovered } = note;
    const text = decodeText(readLimited(pathOnDisk(site, file), file), file, site.settings.encoding);
    note.title = openingWords(withoutHeader(text, file, isDiscovered).trimStart()) || link || date?.day || note.id;
  }
}
