import type { Root } from 'mdast';
import { escapeMarkup } from '../base/text/clean.ts';
import { pattern } from '../base/text/patterns.ts';
import { encodeUrl } from '../base/text/urls.ts';
import { withAddressesLinked } from './mdast/bare-addresses.ts';
import { textOf } from './mdast/nodes.ts';

const RULE = /[ \t]*[=*#~_-]{3,}[ \t]*/;
const ORNAMENT = /[ \t=*#]*/;
// A text's first line of words, such as `== Tea ==`, with any rule above or below it.
const HEADING = pattern()`^(?:${RULE}\n)?${ORNAMENT}(.*?)${ORNAMENT}(?:\n${RULE}(?:\n+|$)|\n{2,}|$)`;

/** Plain text has its own layout, so it is one preformatted block. The page shows its title, so the block does not. */
export function parsePlainText(text: string, { title = '' }: { file: string; title?: string }): Root {
  const whole = text.replace(/^\n+/, '').trimEnd();
  const [heading = '', words = ''] = HEADING.exec(whole.slice(0, 1000)) ?? [];
  const value = words.toLowerCase() === title.toLowerCase() ? whole.slice(heading.length) : whole;
  const parts = withAddressesLinked(value);
  const html = parts.map((part) => {
    const shown = escapeMarkup(textOf(part));
    return part.type === 'link' ? `<a href="${escapeMarkup(encodeUrl(part.url))}">${shown}</a>` : shown;
  });
  const addresses = parts.flatMap((part) => (part.type === 'link' ? part.url : []));
  const data = { isWholeText: true, alt: title, addresses, html: html.join('') };
  return { type: 'root', children: value ? [{ type: 'code', value, data }] : [] };
}
