import { encodePath, withoutIndex } from '../../base/text/urls.ts';
import type { Settings } from '../../site/config/settings-schema.ts';
import { flatId, type Place, type Protocol, tagFolder } from '../common/protocol.ts';
import { gopherItem, itemTypeOf } from './items.ts';
import { menuSyntax } from './menu.ts';
import { isMenuFile } from './read-menu.ts';
import { renderText } from './render.ts';
import { textSyntax } from './text.ts';

export function gopherProtocol({ gopher }: Settings): Protocol | undefined {
  const home = gopher && gopherItem(gopher.url);
  if (!gopher || !home) return undefined;
  const indexFile = gopher.dialect === 'gph' ? 'index.gph' : 'gophermap';
  const syntaxes = { menu: menuSyntax(home, gopher.dialect, gopher.width), text: textSyntax(gopher.width) };

  function pathOf(place: Place): string {
    switch (place.kind) {
      case 'entry':
        return place.entry.kind === 'post' ? `article-${flatId(place.entry)}.txt` : `${place.entry.id}.txt`;
      case 'home':
      case 'archive':
        return indexFile;
      case 'tags':
        return `_tags_/${indexFile}`;
      case 'tag':
        return `${tagFolder(place.tag, indexFile)}/${indexFile}`;
    }
  }

  const [origin, base] = [`gopher://${new URL(gopher.url).host}/`, encodePath(home.selector)];
  const absoluteUrl = (path: string): string => {
    const served = withoutIndex(path, indexFile);
    return origin + itemTypeOf(served) + base + encodePath(served);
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
    hasAnchors: false,
    feeds: [
      { name: 'atom.xml', format: 'atom' },
      { name: 'rss.xml', format: 'rss' },
    ],
    pathOf,
    absoluteUrl,
    pathAt(url) {
      const item = gopherItem(url);
      const isHere =
        item?.host === home.host && item.port === home.port && `${item.selector}/`.startsWith(home.selector);
      return isHere ? item.selector.slice(home.selector.length) : undefined;
    },
    linkUrl: (_from, path) => absoluteUrl(path),
    renderBody: (document, context) => renderText(document.plain, context, gopher.width),
    syntaxOf: (path) => (isMenuFile(path) ? syntaxes.menu : syntaxes.text),
  };
}
