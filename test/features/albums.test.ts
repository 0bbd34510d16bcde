import sharp from 'sharp';
import { expect, test } from 'vitest';
import { readHtml } from '../support/readers.ts';
import { makeSite, post, render } from '../support/site.ts';

const photo = (width = 1000) =>
  sharp({ create: { width, height: width / 2, channels: 3, background: 'teal' } })
    .jpeg()
    .toBuffer();
const names = Array.from({ length: 12 }, (_, n) => `p${n}.jpg`);
const images = { resize: true, widths: [200, 800], smallWidth: 100 };
const count = (html) => html.split('<img').length - 1;

async function albumSite(config, text = `A walk.\n\n${names.map((name) => `![](${name})`).join('\n\n')}`) {
  const bytes = await photo();
  const site = makeSite(
    { posts: [post('a')], images, ...config },
    { 'data/a.md': text, ...Object.fromEntries(names.map((name) => [`data/${name}`, bytes])) },
  );
  expect((await site.build()).problems).toEqual([]);
  return site;
}

test('twelve photos are one on the home page, a grid in the post, and a list on the small net', async () => {
  const site = await albumSite();
  expect(site.read('html/index.html')).toMatch(/A walk.*p0\.w800.*Read on/s);
  expect(count(site.read('html/index.html'))).toBe(1);
  const [grid] = site.read('html/2026-01-31-a.html').match(/<div class="album">.*?<\/div>/s);
  expect([...grid.matchAll(/<a href="(.*?)".*?<img src="(.*?)"/g)].map((found) => found.slice(1))).toEqual(
    names.map((name) => [name.replace('.', '.w800.'), name.replace('.', '.w200.')]),
  );
  expect(site.read('gemini/articles/a.gmi')).toContain('=> p0.w100.jpg Image: 1/12\n=> p1.w100.jpg Image: 2/12\n');
  const copies = Object.keys(site.output()).flatMap(
    (name) =>
      name
        .match(/^(\w+).*\/p0(.*)/)
        ?.slice(1)
        .join('') ?? [],
  );
  expect(copies).toEqual(['gemini.w100.jpg', 'gopher.w100.jpg', 'html.w200.jpg', 'html.w800.jpg']);
});

test.each([
  ['raw HTML', {}, '<img src="p0.jpg" alt=""><img src="p1.jpg" alt="">'],
  ['a note', { posts: [{ id: 'a', date: '2026-01-31' }] }, '![](p0.jpg) ![](p1.jpg)'],
  ['a marked opening', {}, '![](p0.jpg)\n\n[![](p1.jpg)](p1.jpg)\n\n<!--more-->\n\nMore.'],
])('the home page shows one picture of %s', async (_, config, text) => {
  expect(count((await albumSite(config, text)).read('html/index.html'))).toBe(1);
});

test.each([
  '![a](a.jpg)\n\nWords.\n\n![b](a.jpg)',
  '[![a](https://a.example/a.png)](https://a.example/) [![b](https://a.example/b.png)](https://a.example/)',
  '![a](icon.jpg) ![b](icon.jpg)',
  '![[a.jpg|100]] ![[a.jpg|100]]',
])('%j is no album', async (text) => {
  const { html } = await render(text, { files: { 'data/a.jpg': await photo(), 'data/icon.jpg': await photo(32) } });
  expect([count(html), html.includes('album')]).toEqual([2, false]);
});

test('templates get a post’s image, or else its first picture, in their own tree’s size', async () => {
  const show = '<% for (const { image } of it.posts) { %><%~ JSON.stringify(image ?? null) %>\n<% } %>';
  const site = await albumSite({ posts: [post('a'), post('b', { image: 'p3.jpg' }), post('c')] });
  site.write({ 'templates/html/home.eta': show, 'templates/gemini/home.eta': show });
  await site.build();
  const shown = (name) =>
    site
      .read(name)
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  expect(shown('html/index.html')).toEqual([
    { url: 'p0.w800.jpg', width: 800, height: 400 },
    { url: 'p3.w800.jpg', width: 800, height: 400 },
    null,
  ]);
  expect(shown('gemini/index.gmi')[0]).toEqual({ url: 'articles/p0.w100.jpg', width: 100, height: 50 });
});

test('cards have their pictures, and the header its logo', async () => {
  const site = await albumSite({ html: { homeStyle: 'cards' }, logo: '/p5.jpg' });
  expect(readHtml(site.read('html/index.html')).links.filter((url) => url.endsWith('.jpg'))).toEqual([
    'p5.w800.jpg',
    'p0.w800.jpg',
  ]);
  expect(site.has('html/p5.w800.jpg')).toBe(true);
});

test('a picture that browsers cannot show is named, and a link to one is not', async () => {
  const { problems } = await render('[Scan](s.tiff)\n\n![A](p.heic)', {
    config: { images: { keepLocation: true } },
    files: { 'data/p.heic': '', 'data/s.tiff': '' },
  });
  expect(problems).toMatchObject([{ severity: 'notice', line: 3, fix: expect.stringContaining("'p.jpg'") }]);
});
