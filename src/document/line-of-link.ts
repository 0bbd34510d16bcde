import type { Root } from 'mdast';
import { lineAt } from '../base/text/offsets.ts';
import { visit } from './mdast/nodes.ts';

/** Finds the line where `url` is first linked. The text is parsed again only if a search cannot tell. */
export function lineOfLink(url: string, text: string, parseWithPositions: () => Root): number | undefined {
  const first = text.indexOf(url);
  if (first !== -1 && !text.includes(url, first + 1)) return lineAt(text, first);
  const inline = text.indexOf(`](${url}`);
  if (inline !== -1 && /[)\s]/.test(text[inline + url.length + 2] ?? '') && !text.includes(`](${url}`, inline + 1))
    return lineAt(text, inline);
  let line: number | undefined;
  visit(parseWithPositions(), (node) => {
    const start = node.position?.start.line;
    if (start === undefined) return;
    if ('url' in node && node.url === url) line ??= start;
    if (node.type !== 'html') return;
    const offset = node.value.indexOf(url.split('&')[0] ?? url);
    if (offset !== -1) line ??= start + lineAt(node.value, offset) - 1;
  });
  return line ?? (first === -1 ? undefined : lineAt(text, first));
}
