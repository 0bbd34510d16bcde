// The side-by-side page, and Gemini and Gopher as a browser can show them.

import { escapeMarkup } from '../base/text/clean.ts';
import { isWholeAddress } from '../base/text/schemes.ts';
import { encodePath } from '../base/text/urls.ts';
import { PROTOCOL_TOOLS } from '../protocols/all-tools.ts';
import type { PanelLink, ServedFile } from '../protocols/common/tools.ts';
import { locateUrl } from '../render/links/address-book.ts';
import { TREES, type Tree } from '../site/config/trees.ts';
import type { PreviewState } from './state.ts';

/** Where the preview's own pages are. */
export const OWN_PATH = '/_triptych/';

export function ownPage(title: string, kind: string, body: string): string {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${escapeMarkup(title)}</title><link rel="stylesheet" href="${OWN_PATH}panels.css"><body class="${kind}">${body}</body></html>`;
}

/** A link within the site moves all three panels. */
function linker({ protocol, path }: ServedFile, state: PreviewState): PanelLink {
  const base = protocol.absoluteUrl(path);
  return (written, label) => {
    const url = URL.canParse(written, base) ? new URL(written, base).href : '';
    const place = locateUrl(url, state.protocols);
    const href = place ? `${OWN_PATH}?${place.protocol.tree}=${encodePath(place.path)}` : url;
    if (!place && !isWholeAddress(url)) return escapeMarkup(label);
    return `<a href="${escapeMarkup(href)}" target="${place ? '_top' : '_blank'}">${escapeMarkup(label)}</a>`;
  };
}

/** Gives undefined for a file that a browser can show as it is. */
export function panel(file: ServedFile, state: PreviewState): string | undefined {
  for (const { tree, preview } of PROTOCOL_TOOLS) {
    const body = preview.panelOf?.(file, linker(file, state));
    if (body !== undefined) return ownPage(file.path, tree, body);
  }
  return undefined;
}

/** The query names one page in any tree, as in `?gemini=articles/tea.gmi`. */
export function sideBySide(query: URLSearchParams, state: PreviewState): string {
  const tree = TREES.find((name) => query.has(name)) ?? state.protocols[0]?.tree ?? 'html';
  const found = state.find(tree, query.get(tree) ?? '');
  const treePaths: Partial<Record<Tree, string>> = (found && state.treePathsOf(tree, found.path)) ?? {};
  const columns = state.protocols.map(({ tree: name, label, absoluteUrl }) => {
    const path = treePaths[name];
    if (path === undefined)
      return `<section><h2>${label}</h2><p>This tree has no such page. <a href="${OWN_PATH}">Home</a></p></section>`;
    const [url, source] = [
      escapeMarkup(absoluteUrl(path)),
      (name === 'html' ? '/' : `${OWN_PATH}${name}/`) + encodePath(path),
    ];
    return `<section><h2>${label} <a href="${url}">${url}</a></h2><iframe name="${name}" title="${label}" src="${escapeMarkup(source)}"></iframe></section>`;
  });
  return ownPage('Triptych preview', 'triptych', columns.join(''));
}
