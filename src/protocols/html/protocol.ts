import { escapeMarkup } from '../../base/text/clean.ts';
import { encodePath, pathBelow, relativeUrl, withoutIndex } from '../../base/text/urls.ts';
import type { Settings } from '../../site/config/settings-schema.ts';
import { flatId, type PageRef, type Protocol, type Syntax, serverPathMatcher } from '../common/protocol.ts';
import { renderDocument } from './render.ts';
import { sitemapFiles } from './sitemap.ts';

const INDEX = 'index.html';

const syntax: Syntax = {
  escape: (text) => (/[&<>"']/.test(text) ? escapeMarkup(text).replaceAll("'", '&#39;') : text),
  link: (url, label) => `<a href="${escapeMarkup(url)}">${escapeMarkup(label)}</a>`,
  heading: (text, depth) => `<h${depth}>${escapeMarkup(text)}</h${depth}>`,
  paragraph: (text) => `<p>${escapeMarkup(text).replaceAll('\n', '<br />\n')}</p>`,
  finish: (text) => text,
};

function pathOf(page: PageRef): string {
  switch (page.kind) {
    case 'entry':
      return page.entry.date ? `${page.entry.date.day}-${flatId(page.entry)}.html` : `${page.entry.id}.html`;
    case 'home':
      return INDEX;
    case 'archive':
      return 'index-titles.html';
    case 'tags':
      return 'tags.html';
    case 'tag':
      return `tag-${page.tag.slug}.html`;
  }
}

export function htmlProtocol({ html, url: baseUrl }: Settings): Protocol | undefined {
  if (!html || !baseUrl) return undefined;
  const absoluteUrl = (path: string, suffix = ''): string => baseUrl + encodePath(withoutIndex(path, INDEX)) + suffix;
  return {
    tree: 'html',
    label: 'Web',
    baseUrl,
    indexFile: INDEX,
    pageExtension: '.html',
    staticFolder: '',
    attachmentFolder: '',
    isHtml: true,
    feeds: [
      { name: 'atom.xml', format: 'atom' },
      { name: 'rss.xml', format: 'rss' },
      { name: 'feed.json', format: 'json' },
      { name: 'rss-gopher.xml', format: 'rss', addresses: 'gopher' },
    ],
    homePosts: html.homePosts,
    pathOf,
    isServerPath: serverPathMatcher(html.serverPaths),
    absoluteUrl,
    pathAt: (url) => pathBelow(baseUrl, url),
    // index.html is spelled out, so that the site can be read from a disk.
    linkUrl: (from, path, suffix = '') => relativeUrl(from, path) + suffix,
    renderBody: renderDocument,
    syntaxOf: () => syntax,
    extraFiles: (pages) => [
      { path: '404.html', template: 'not-found' },
      { path: 'robots.txt', content: `User-agent: *\nDisallow:\n\nSitemap: ${absoluteUrl('sitemap.xml')}\n` },
      ...sitemapFiles(pages, absoluteUrl),
    ],
  };
}
