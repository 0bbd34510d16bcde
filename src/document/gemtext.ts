import type { BlockContent, Paragraph, PhrasingContent, Root } from 'mdast';
import { isWebPicture } from '../base/text/media-types.ts';
import { isLocal } from '../base/text/urls.ts';
import { withAddressesLinked } from './mdast/bare-addresses.ts';

export type GemtextLine =
  | { kind: 'link'; raw: string; url: string; text: string }
  | { kind: 'heading'; raw: string; depth: 1 | 2 | 3; text: string }
  | { kind: 'open' | 'close' | 'preformatted' | 'item' | 'quote' | 'text'; raw: string; text: string };

function classify(raw: string): GemtextLine {
  const [, url, label = ''] = /^=>[ \t]*([^ \t]+)(.*)$/s.exec(raw) ?? [];
  if (url) return { kind: 'link', raw, url, text: label.trim() };
  const depth = /^#{1,3}/.exec(raw)?.[0].length as 1 | 2 | 3 | undefined;
  if (depth) return { kind: 'heading', raw, depth, text: raw.slice(depth).trim() };
  if (raw.startsWith('* ')) return { kind: 'item', raw, text: raw.slice(2).trim() };
  if (raw.startsWith('>')) return { kind: 'quote', raw, text: raw.slice(1).trim() };
  return { kind: 'text', raw, text: raw.trim() };
}

export function gemtextLines(text: string): GemtextLine[] {
  let preformatted = false;
  return text
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
    .map((raw) => {
      if (!raw.startsWith('```')) return preformatted ? { kind: 'preformatted', raw, text: raw } : classify(raw);
      preformatted = !preformatted;
      return { kind: preformatted ? 'open' : 'close', raw, text: raw.slice(3).trim() };
    });
}

export function endsPreformatted(lines: GemtextLine[]): boolean {
  const last = lines.at(-1)?.kind;
  return last === 'open' || last === 'preformatted';
}

/** In gemtext, `//host/` is on Gemini, whichever tree shows it. */
export const addressInGemtext = (url: string): string => (url.startsWith('//') ? `gemini:${url}` : url);

function phrasingOf(line: GemtextLine, number: number): PhrasingContent[] {
  if (line.kind !== 'link') return withAddressesLinked(line.text);
  const point = { line: number, column: 1 };
  const link = { url: addressInGemtext(line.url), position: { start: point, end: point } };
  // The author's own pictures are shown on the web. Other people's stay links.
  if (isWebPicture(line.url) && isLocal(line.url)) {
    return [{ ...link, type: 'image', alt: line.text }];
  }
  // With no label, the path is shown only if it leads somewhere, since a draft's file name may give its title away.
  if (!line.text && isLocal(line.url)) return [{ ...link, type: 'link', children: [], data: { showsPath: true } }];
  return [{ ...link, type: 'link', children: [{ type: 'text', value: line.text || link.url }] }];
}

/** Adjacent lines of one kind form one block, with their line breaks kept. */
export function parseGemtext(text: string): Root {
  const blocks: BlockContent[] = [];
  let previous: GemtextLine | undefined;
  let paragraph: Paragraph = { type: 'paragraph', children: [] };

  for (const [index, line] of gemtextLines(text.replaceAll('\0', '')).entries()) {
    const last = blocks.at(-1);
    const continues = previous?.kind === line.kind;
    const content = phrasingOf(line, index + 1);
    if (line.kind === 'open') {
      const lang = /^[\w+#-]+$/.test(line.text) ? line.text : null;
      blocks.push({ type: 'code', lang, meta: lang ? null : line.text, value: '', data: { alt: line.text } });
    } else if (line.kind === 'preformatted' && last?.type === 'code') {
      last.value += continues ? `\n${line.raw}` : line.raw;
    } else if (line.kind === 'heading') {
      blocks.push({ type: 'heading', depth: line.depth, children: content });
    } else if (line.kind === 'item') {
      const list = continues && last?.type === 'list' ? last : { type: 'list' as const, children: [] };
      if (list !== last) blocks.push(list);
      list.children.push({ type: 'listItem', children: [{ type: 'paragraph', children: content }] });
    } else if (line.kind === 'link' || (line.kind !== 'close' && line.text !== '')) {
      if (continues && (line.kind === 'link' || previous?.text)) {
        paragraph.children.push({ type: 'break' }, ...content);
      } else {
        paragraph = { type: 'paragraph', children: content };
        if (line.kind !== 'quote') blocks.push(paragraph);
        else if (continues && last?.type === 'blockquote') last.children.push(paragraph);
        else blocks.push({ type: 'blockquote', children: [paragraph] });
      }
    }
    previous = line;
  }
  return { type: 'root', children: blocks };
}
