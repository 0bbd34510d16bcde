import { encodePath, pathBelow, relativeUrl, withoutIndex } from '../../base/text/urls.ts';
import type { Settings } from '../../site/config/settings-schema.ts';
import { type PageRef, type Protocol, serverPathMatcher, tagFolder } from '../common/protocol.ts';
import { renderingOnce } from '../common/render-once.ts';
import { renderGemtext } from './render.ts';
import { asWritten, gemtextSyntax } from './syntax.ts';

const INDEX = 'index.gmi';

function pathOf(page: PageRef, archive: string): string {
  switch (page.kind) {
    case 'entry':
      return `${page.entry.kind === 'post' ? 'articles/' : ''}${page.entry.id}.gmi`;
    case 'home':
      return INDEX;
    case 'archive':
      return archive;
    case 'tags':
      return `_tags_/${INDEX}`;
    case 'tag':
      return `${tagFolder(page.tag, INDEX, archive)}/${INDEX}`;
  }
}

export function geminiProtocol({ gemini }: Settings): Protocol | undefined {
  if (!gemini) return undefined;
  const archive = gemini.homePosts === undefined ? INDEX : `articles/${INDEX}`;
  return {
    tree: 'gemini',
    label: 'Gemini',
    baseUrl: gemini.url,
    indexFile: INDEX,
    extraIndex: gemini.extraIndex,
    pageExtension: '.gmi',
    staticFolder: '_gemini/',
    attachmentFolder: 'articles/',
    isHtml: false,
    feeds: [
      { name: 'atom.xml', format: 'atom' },
      { name: 'rss.xml', format: 'rss' },
    ],
    homePosts: gemini.homePosts,
    pathOf: (page) => pathOf(page, archive),
    isServerPath: serverPathMatcher(gemini.serverPaths),
    absoluteUrl: (path, suffix = '') => gemini.url + encodePath(withoutIndex(path, INDEX)) + suffix,
    pathAt: (url) => pathBelow(gemini.url, url),
    linkUrl: (from, path, suffix = '') => relativeUrl(from, withoutIndex(path, INDEX)) + suffix.replace(/#.*/, ''),
    renderBody: renderingOnce((document, context) =>
      document.gemtext === undefined
        ? renderGemtext(document.plain, context, gemini)
        : asWritten(document.gemtext, document.openedWithTitle, context.resolve),
    ),
    syntaxOf: () => gemtextSyntax,
  };
}
