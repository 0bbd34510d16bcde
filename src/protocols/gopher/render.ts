import { widthOf, wrapText } from '../../base/text/columns.ts';
import type { TextBody } from '../../document/mdast/nodes.ts';
import { footnoteMark, isOwnLabel } from '../common/plain.ts';
import type { BodyContext, Syntax } from '../common/protocol.ts';
import { withStandaloneLinks } from '../common/standalone-links.ts';
import { blocks, hanging, type LayoutContext, narrowed } from './layout.ts';
import { unwrappedLine } from './menu.ts';
import { labelledAddress, type TextStyle, underlined } from './text.ts';

const paragraphs = (parts: string[]): string => parts.filter(Boolean).join('\n\n');

function notesOf({ footnotes }: TextBody, width: number, layout: LayoutContext): (() => string)[] {
  return footnotes.map(({ children }, index) => () => {
    const marker = `${footnoteMark(index + 1, layout.marks)} `;
    return hanging(marker, blocks(children, narrowed(width, marker.length), layout));
  });
}

/** A text file. The addresses of the links in its sentences are numbered, and listed at the end. */
export function renderText(document: TextBody, { resolve, words, isAside }: BodyContext, style: TextStyle): string {
  const { width, transliterate, marks } = style;
  const cited = new Map<string, { mark: string; label: string; title?: string }>();
  const layout: LayoutContext = {
    resolve,
    words,
    transliterate,
    marks,
    cite(url, label, title) {
      if (label !== '' && isOwnLabel(url, transliterate(label))) return '';
      if (!cited.has(url))
        cited.set(url, { mark: isAside ? '' : `[${cited.size + 1}]`, label: transliterate(label), title });
      return cited.get(url)?.mark ?? '';
    },
    writeStandalone({ url, label }, room, bullet) {
      if (!bullet) return labelledAddress(url, transliterate(label), room);
      return hanging(
        bullet,
        labelledAddress(url, transliterate(label), narrowed(room, 2)).replace(/\n {2}(?=\S+$)/, '\n'),
      );
    },
  };
  const section = (title: string, text: string): string =>
    text && `${underlined(transliterate(title), 2, width)}\n\n${text}`;
  const text = blocks(withStandaloneLinks(document, resolve), width, layout);
  const notes = paragraphs(notesOf(document, width, layout).map((note) => note()));
  const references = [...cited]
    .map(([url, { mark, label, title }]) => {
      if (isAside) return labelledAddress(url, label, width);
      return hanging(
        `${mark} `,
        title ? `${url}\n${wrapText(transliterate(title), narrowed(width, mark.length + 1))}` : url,
      );
    })
    .join('\n');
  return paragraphs([text, section(words.notes, notes), isAside ? references : section(words.links, references)]);
}

/** Lines for a menu's template. After each block come its links, as items. */
export function renderMenu(document: TextBody, context: BodyContext, style: TextStyle, menu: Syntax): string {
  const { resolve, words, isAside } = context;
  const { width, transliterate, marks } = style;
  const pending = new Map<string, { mark: string; item: string }>();
  let count = 0;
  const nested: LayoutContext = {
    resolve,
    words,
    transliterate,
    marks,
    cite(url, label, title) {
      const isBare = isOwnLabel(url, label);
      const known = pending.get(url);
      if (known && (known.mark || isBare || isAside)) return isBare ? '' : known.mark;
      const mark = isBare || isAside ? '' : `[${++count}]`;
      pending.set(url, { mark, item: menu.link(url, `${mark} ${title ?? label}`) });
      return mark;
    },
  };
  const layout: LayoutContext = { ...nested, nested, writeStandalone: ({ url, label }) => menu.link(url, label) };
  // Only an item holds a tab, since the layout leaves none in text.
  const asLaidOut = (line: string): string =>
    widthOf(line) > width && !line.includes('\t') ? unwrappedLine(line) : line;
  const withItems = (write: () => string): string => {
    const text = write().split('\n').map(asLaidOut).join('\n');
    const items = [...pending.values()].map(({ item }) => item).join('\n');
    pending.clear();
    return paragraphs([text, items]);
  };
  const text = withStandaloneLinks(document, resolve).map((node) => withItems(() => blocks([node], width, layout)));
  const notes = notesOf(document, width, nested).map(withItems);
  return paragraphs([
    ...text,
    ...(notes.length > 0 ? [underlined(transliterate(words.notes), 2, width), ...notes] : []),
  ]);
}
