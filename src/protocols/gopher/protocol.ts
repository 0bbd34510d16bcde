import { encodePath, extensionOf, splitUrl, withoutExtension, withoutIndex } from '../../base/text/urls.ts';
import type { Settings } from '../../site/config/settings-schema.ts';
import { flatId, type PageRef, type Protocol, serverPathMatcher, tagFolder } from '../common/protocol.ts';
import { renderingOnce } from '../common/render-once.ts';
import { gopherItem, itemTypeOf } from './items.ts';
import { menuSyntax } from './menu.ts';
import { isMenuFile } from './read-menu.ts';
import { renderMenu, renderText } from './render.ts';
import { inAscii, textSyntax } from './text.ts';

const SCRIPT_EXTENSIONS = ['', 'cgi', 'dcgi'];

export function gopherProtocol({ gopher }: Settings): Protocol | undefined {
  const home = gopher && gopherItem(gopher.url);
  if (!gopher || !home) return undefined;
  const indexFile = gopher.dialect === 'gph' ? 'index.gph' : 'gophermap';
  const style = {
    width: gopher.width,
    marks: gopher,
    transliterate: gopher.ascii ? inAscii : (text: string): string => text,
  };
  const syntaxes = { menu: menuSyntax(home, gopher.dialect, style), text: textSyntax(style) };
  const archive = gopher.homePosts === undefined ? indexFile : `_posts_/${indexFile}`;

  function pathOf(page: PageRef): string {
    switch (page.kind) {
      case 'entry':
        return page.entry.kind === 'post' ? `article-${flatId(page.entry)}.txt` : `${page.entry.id}.txt`;
      case 'home':
        return indexFile;
      case 'archive':
        return archive;
      case 'tags':
        return `_tags_/${indexFile}`;
      case 'tag':
        return `${tagFolder(page.tag, indexFile, archive)}/${indexFile}`;
    }
  }

  const [origin, base] = [`gopher://${new URL(gopher.url).host}/`, encodePath(home.selector)];
  const isServerPath = serverPathMatcher(gopher.serverPaths);
  const absoluteUrl = (path: string, suffix = ''): string => {
    const served = withoutIndex(path, indexFile);
    const type = itemTypeOf(served);
    if (!isServerPath(served)) return origin + type + base + encodePath(served);
    // A script takes a query, and most likely answers with a menu.
    const isScript = SCRIPT_EXTENSIONS.includes(extensionOf(served));
    return origin + (isScript ? '1' : type) + base + encodePath(served) + splitUrl(suffix).query;
  };

  return {
    tree: 'gopher',
    label: 'Gopher',
    baseUrl: gopher.url,
    indexFile,
    extraIndex: gopher.extraIndex,
    pageExtension: '.txt',
    staticFolder: '_gopher/',
    attachmentFolder: '',
    isHtml: false,
    feeds: [
      { name: 'atom.xml', format: 'atom' },
      { name: 'rss.xml', format: 'rss' },
    ],
    homePosts: gopher.homePosts,
    transliterate: style.transliterate,
    pathOf,
    isServerPath,
    absoluteUrl,
    pathAt(url) {
      const item = gopherItem(url);
      const isHere =
        item?.host === home.host && item.port === home.port && `${item.selector}/`.startsWith(home.selector);
      return isHere ? item.selector.slice(home.selector.length) : undefined;
    },
    linkUrl: (_from, path, suffix) => absoluteUrl(path, suffix),
    renderBody: renderingOnce(
      ({ plain }, context) =>
        isMenuFile(context.path ?? '')
          ? renderMenu(plain, context, style, syntaxes.menu)
          : renderText(plain, context, style),
      ({ path }) => isMenuFile(path ?? ''),
    ),
    syntaxOf: (path) => (isMenuFile(path) ? syntaxes.menu : syntaxes.text),
  };
}

/** Makes each entry a menu beside its text file, which stays as the plain copy. */
export function withEntriesAsMenus(protocol: Protocol): Protocol {
  return {
    ...protocol,
    plainCopyOf: (entry) => protocol.pathOf({ kind: 'entry', entry }),
    pathOf(page) {
      const path = protocol.pathOf(page);
      if (page.kind !== 'entry' || isMenuFile(path)) return path;
      // A page's own name may be a tag's folder.
      return `${withoutExtension(path)}${page.entry.kind === 'page' ? '-page' : ''}/${protocol.indexFile}`;
    },
  };
}
