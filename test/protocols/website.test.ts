import { expect, test } from 'vitest';
import { sitemapFiles } from '../../src/protocols/html/sitemap.ts';
import { readHtml, readXml } from '../support/readers.ts';
import { makeSite, post, render } from '../support/site.ts';

test('every tree has the addresses of the contract', async () => {
  const site = makeSite({ posts: [post('hello', { tags: ['meta'] })], pages: [{ id: 'about', title: 'About' }] });
  const { files } = await site.build();
  const pathsIn = (wanted) =>
    files
      .filter(({ tree }) => tree === wanted)
      .map(({ path }) => path)
      .sort()
      .join(' ');
  expect(pathsIn('html')).toBe(
    '2026-01-31-hello.html 404.html about.html atom.xml feed.json index-titles.html index.html robots.txt rss-gopher.xml rss.xml sitemap.xml style.css tag-meta.html tags.html',
  );
  expect(pathsIn('gemini')).toBe(
    '_tags_/index.gmi about.gmi articles/hello.gmi articles/index.gmi atom.xml index.gmi meta/index.gmi rss.xml',
  );
  expect(pathsIn('gopher')).toBe(
    '_tags_/gophermap about.txt article-hello.txt atom.xml gophermap meta/gophermap rss.xml',
  );
});

test('the home page shows the latest posts: a summary, or else the text', async () => {
  const posts = [post('old', { date: '2020-01-01' }), post('a', { summary: 'In short.' }), post('b')];
  const site = makeSite(
    { posts, html: { homePosts: 2 } },
    { 'data/b.md': '## Part\n\nSee [it](#part).[^1]\n\n[^1]: Note.' },
  );
  await site.build();
  const home = site.read('html/index.html');
  expect(home).toContain('In short.');
  expect(home).toContain('<a href="2026-01-31-b.html#part">it</a>');
  expect(home).toContain('id="b:fn:1"');
  expect(home).not.toMatch(/Text of a|Post old/);
  expect(readHtml(site.read('html/index-titles.html')).text).toMatch(/2026\s.*Post a.*Post b.*2020\s.*Post old/s);
});

test('a post links to its neighbours in this tree, its other forms and the feeds', async () => {
  const site = makeSite({
    posts: [post('c'), post('hidden', { trees: ['gemini'] }), post('b', { summary: 'About b' }), post('a')],
  });
  await site.build();
  const page = site.read('html/2026-01-31-b.html');
  for (const part of [
    'rel="prev" href="2026-01-31-a.html"',
    'rel="next" href="2026-01-31-c.html"',
    '<link rel="canonical" href="https://example.org/~u/2026-01-31-b.html">',
    '<meta property="og:description" content="About b">',
    'type="application/atom+xml"',
    'href="gemini://example.org/~u/articles/b.gmi"',
    'href="gopher://example.org/0/~u/article-b.txt"',
  ])
    expect(page).toContain(part);
  expect(readHtml(page).links.filter((url) => url.startsWith('/'))).toEqual([]);
  expect(readXml(site.read('html/sitemap.xml')).texts('loc').join()).not.toMatch(/hidden|404/);
});

test('the 404 page works at any depth', async () => {
  const site = makeSite();
  await site.build();
  expect(readHtml(site.read('html/404.html')).links.filter((url) => !/^(#|\/~u\/)/.test(url))).toEqual([]);
});

test('headings get distinct anchors, and GFM is rendered', async () => {
  const { html } = await render('## Thé vert\n## Thé vert\n## ?\n\n- [x] ~~a~~ www.a.example\n\n| h |\n|:-:|\n| c |');
  expect(html.match(/ id="[^"]*"/g)).toEqual([' id="thé-vert"', ' id="thé-vert-1"', ' id="section"']);
  expect(html).toContain('<input type="checkbox" disabled checked /> <del>a</del> <a href="http://www.a.example">');
  expect(html).toContain('<td style="text-align: center">c</td>');
});

test('the sitemap is split past 50,000 addresses', () => {
  const filesFor = (count) =>
    sitemapFiles(
      Array.from({ length: count }, (_, n) => ({ path: `${n}&.html` })),
      (path) => `https://a.example/${path}`,
    );
  expect(filesFor(50_000).map(({ path }) => path)).toEqual(['sitemap.xml']);
  const [first, second, index] = filesFor(50_001).map(({ content }) => readXml(content));
  expect(first.texts('url/loc')).toHaveLength(50_000);
  expect(second.texts('url/loc')).toEqual(['https://a.example/50000&.html']);
  expect(index.texts('sitemap/loc')).toEqual(['https://a.example/sitemap-1.xml', 'https://a.example/sitemap-2.xml']);
});
