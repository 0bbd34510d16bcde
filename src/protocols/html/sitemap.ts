import { escapeMarkup } from '../../base/text/clean.ts';
import type { ExtraFile, ListedPage } from '../common/protocol.ts';

// The limits of sitemaps.org. Addresses are ASCII, so a length is a size in bytes.
const MAX_URLS = 50_000;
const MAX_BYTES = 50_000_000;

function xml(root: string, lines: string[]): string {
  const namespace = 'http://www.sitemaps.org/schemas/sitemap/0.9';
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="${namespace}">\n${lines.join('')}</${root}>\n`;
}

export function sitemapFiles(pages: ListedPage[], urlOf: (path: string) => string): ExtraFile[] {
  const location = (path: string): string => `<loc>${escapeMarkup(urlOf(path))}</loc>`;
  const parts: string[][] = [];
  let bytes = 0;
  for (const { path, modified } of pages) {
    const line = `<url>${location(path)}${modified ? `<lastmod>${modified}</lastmod>` : ''}</url>\n`;
    const part = parts.at(-1);
    bytes += line.length;
    if (part && part.length < MAX_URLS && bytes <= MAX_BYTES) {
      part.push(line);
    } else {
      parts.push([line]);
      bytes = line.length;
    }
  }
  if (parts.length <= 1) return [{ path: 'sitemap.xml', content: xml('urlset', parts[0] ?? []) }];
  const files = parts.map((lines, index) => ({ path: `sitemap-${index + 1}.xml`, content: xml('urlset', lines) }));
  const index = files.map(({ path }) => `<sitemap>${location(path)}</sitemap>\n`);
  return [...files, { path: 'sitemap.xml', content: xml('sitemapindex', index) }];
}
