// The side-by-side page, and Gemini and Gopher as a browser can show them.
import { readFileSync } from 'node:fs';
import { TREES, type Tree } from '../config/trees.ts';
import { placeOf } from '../links/locate.ts';
import { itemUrl } from '../protocols/gopher/items.ts';
import { isMenuFile } from '../protocols/gopher/read-menu.ts';
import { type GemtextLine, gemtextLines } from '../sources/gemtext.ts';
import { escapeMarkup } from '../text/clean.ts';
import { encodePath } from '../text/urls.ts';
import { menuAt } from './gopher-server.ts';
import type { Found, PreviewState } from './state.ts';

/** Where the preview's own pages are. */
export const TOOLS = '/_triptych/';

type Link = (url: string, label: string) => string;

export function toolPage(title: string, kind: string, body: string): string {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${escapeMarkup(title)}</title><link rel="stylesheet" href="${TOOLS}panels.css"><body class="${kind}">${body}</body></html>`;
}

/** A link within the site moves all three panels. */
function linker({ protocol, path }: Found, state: PreviewState): Link {
  const base = protocol.absoluteUrl(path);
  return (written, label) => {
    const url = URL.canParse(written, base) ? new URL(written, base).href : '';
    const place = placeOf(url, state.protocols);
    const href = place ? `${TOOLS}?${place.protocol.tree}=${encodePath(place.path)}` : url;
    if (!place && !/^(?:https?|gemini|gopher|mailto):/.test(url)) return escapeMarkup(label);
    return `<a href="${escapeMarkup(href)}" target="${place ? '_top' : '_blank'}">${escapeMarkup(label)}</a>`;
  };
}

function gemtextLine(line: GemtextLine, link: Link): string {
  const text = escapeMarkup(line.text);
  if (line.kind === 'link') return `<p class="link">${link(line.url, line.text || line.url)}</p>`;
  if (line.kind === 'heading') return `<h${line.depth}>${text}</h${line.depth}>`;
  if (line.kind === 'open') return `<pre title="${text}">`;
  if (line.kind === 'close') return '</pre>';
  return line.kind === 'preformatted' ? `${text}\n` : `<p class="${line.kind}">${text || '<br>'}</p>`;
}

const ITEM_MARKS: Record<string, string> = { 0: 'TXT', 1: 'DIR', h: 'URL', I: 'IMG', g: 'IMG' };

/** Gives undefined for a file that a browser can show as it is. */
export function panel(found: Found, state: PreviewState): string | undefined {
  const link = linker(found, state);
  const read = (): string => readFileSync(found.onDisk, 'utf8');
  if (found.path.endsWith('.gmi'))
    return toolPage(
      found.path,
      'gemini',
      gemtextLines(read())
        .map((line) => gemtextLine(line, link))
        .join(''),
    );
  if (isMenuFile(found.path)) {
    const lines = menuAt(found).map(({ label, item }) =>
      item ? `${ITEM_MARKS[item.type] ?? 'BIN'} ${link(itemUrl(item), label)}` : `    ${escapeMarkup(label)}`,
    );
    return toolPage(found.path, 'gopher', `<pre>${lines.join('\n')}</pre>`);
  }
  if (!found.path.endsWith('.txt')) return undefined;
  const parts = read().split(/\b((?:https?|gemini|gopher):\/\/\S+)/);
  return toolPage(
    found.path,
    'gopher',
    `<pre>${parts.map((part, index) => (index % 2 ? link(part, part) : escapeMarkup(part))).join('')}</pre>`,
  );
}

/** The query names one page in any tree, as in `?gemini=articles/tea.gmi`. */
export function sideBySide(query: URLSearchParams, state: PreviewState): string {
  const tree = TREES.find((name) => query.has(name)) ?? state.protocols[0]?.tree ?? 'html';
  const found = state.find(tree, query.get(tree) ?? '');
  const twins: Partial<Record<Tree, string>> = (found && state.twinsOf(tree, found.path)) ?? {};
  const columns = state.protocols.map(({ tree: name, label, absoluteUrl }) => {
    const path = twins[name];
    if (path === undefined)
      return `<section><h2>${label}</h2><p>This tree has no such page. <a href="${TOOLS}">Home</a></p></section>`;
    const [url, source] = [
      escapeMarkup(absoluteUrl(path)),
      (name === 'html' ? '/' : `${TOOLS}${name}/`) + encodePath(path),
    ];
    return `<section><h2>${label} <a href="${url}">${url}</a></h2><iframe name="${name}" title="${label}" src="${escapeMarkup(source)}"></iframe></section>`;
  });
  return toolPage('Triptych preview', 'triptych', columns.join(''));
}
