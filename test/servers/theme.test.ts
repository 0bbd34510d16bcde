import { cpSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { HtmlValidate } from 'html-validate';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { openBrowser } from '../support/programs.ts';
import { makeSite, post, REPOSITORY } from '../support/site.ts';

const WIDE = `${'x'.repeat(200)}\n\n    ${'code '.repeat(60)}\n\n|${' wide |'.repeat(30)}\n|${'-|'.repeat(30)}\n`;

/** The contrast of each element's text with its ground. A canvas turns any form of colour into numbers. */
function contrastsIn(page, selectors) {
  return page.evaluate((all) => {
    const canvas = document.createElement('canvas').getContext('2d');
    const luminance = (colour) => {
      canvas.fillStyle = colour;
      canvas.fillRect(0, 0, 1, 1);
      const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data].map((value) =>
        value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4,
      );
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
    };
    return all.map((selector) => {
      const element = document.querySelector(selector);
      const ground = luminance(getComputedStyle(element.closest('pre, body')).backgroundColor);
      const text = luminance(getComputedStyle(element).color);
      return { selector, isLight: ground > 0.5, contrast: Math.max(text / ground, ground / text) };
    });
  }, selectors);
}

test.each([
  ['light', 360],
  ['dark', 1280],
])('the theme works from disk in %s at %i pixels', async (colorScheme, width) => {
  const site = makeSite({ posts: [post('a', { tags: ['tea'] })] }, { 'data/a.md': WIDE });
  await site.build();
  const page = await openBrowser({ colorScheme, viewport: { width, height: 700 } });
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(site.path('output/html/index.html')).href);
  for (const name of ['Tags', 'tea', 'Post a']) await page.getByRole('link', { name, exact: true }).click();
  await page.waitForURL(/a.html$/, { waitUntil: 'load' });

  expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe('Post a');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  expect(await page.locator('script').count()).toBe(0);
  expect(requests.filter((url) => !url.startsWith('file:'))).toEqual([]);
  for (const { isLight, contrast } of await contrastsIn(page, ['.e-content > p', '.byline', 'article a']))
    expect([isLight, contrast > 4.5]).toEqual([colorScheme === 'light', true]);
});

test.each(['light', 'dark'])('no one colour makes the site unreadable in %s', async (colorScheme) => {
  const text = 'A [link](a.md).\n\n```js\nconst tea = "hot"; // now\n```';
  const site = makeSite({ posts: [post('a')], markdown: { highlight: true } }, { 'data/a.md': text });
  await site.build();
  const page = await openBrowser({ colorScheme });
  const selectors = ['.e-content > p', '.byline', '.e-content a', 'pre', '.hljs-keyword', '.hljs-comment'];
  const faults = [];
  for (const name of ['paper', 'ink', 'accent', 'faint', 'well']) {
    for (const colour of ['#fff8e7', 'white', 'black', '#333', '#888', 'teal', 'navy', 'gold', 'pink', 'red']) {
      await page.goto(pathToFileURL(site.path('output/html/2026-01-31-a.html')).href);
      await page.addStyleTag({ content: `:root { --${name}: ${colour} }` });
      for (const { selector, contrast } of await contrastsIn(page, selectors))
        if (contrast < 4) faults.push(`--${name}: ${colour} gives ${selector} ${contrast.toFixed(1)}`);
    }
  }
  expect(faults).toEqual([]);

  const readable = colorScheme === 'light' ? 'rgb(0, 128, 128)' : 'rgb(64, 224, 208)';
  await page.reload();
  await page.addStyleTag({ content: `:root { --accent: ${readable} }` });
  expect(await page.locator('.e-content a').evaluate((link) => getComputedStyle(link).color)).toBe(readable);
});

test('a post’s page and its stylesheet are under 20 kB, and nothing moves as its pictures load', async () => {
  const photo = await sharp({ create: { width: 900, height: 600, channels: 3, background: 'teal' } })
    .jpeg()
    .toBuffer();
  const files = { 'data/a.md': '![a](p.jpg)\n\nWords.\n\n![b](p.jpg) ![c](p.jpg)\n\nEnd.', 'data/p.jpg': photo };
  const site = makeSite({ posts: [post('a')], logo: '/p.jpg' }, files);
  await site.build();
  expect(Buffer.byteLength(site.read('html/2026-01-31-a.html') + site.read('html/style.css'))).toBeLessThan(20_000);
  const page = await openBrowser();
  const held = [];
  await page.route('**/p.jpg', (route) => void held.push(route));
  await page.goto(pathToFileURL(site.path('output/html/2026-01-31-a.html')).href, { waitUntil: 'domcontentloaded' });
  const layout = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('nav, p, img')].map((one) => one.getBoundingClientRect().toJSON()),
    );
  await expect.poll(() => held.length).toBeGreaterThan(0);
  await expect.poll(() => page.evaluate(() => document.styleSheets.length)).toBe(1);
  const before = await layout();
  for (const route of held) await route.continue();
  await page.waitForFunction(() => [...document.images].every(({ naturalWidth }) => naturalWidth > 0));
  expect(await layout()).toEqual(before);
});

test.each(['light', 'dark'])(
  'axe and html-validate find nothing in the example sites, in %s',
  async (colorScheme) => {
    const files = { 'data/a.md': `${WIDE}\n| a | b |\n|:-:|--:|\n| 1 | 2 |\n`, 'data/n.md': 'A note.' };
    const posts = [post('a', { tags: ['tea'], link: 'https://a.example/' }), { id: 'n', date: '2026-01-01 10:00' }];
    const own = makeSite({ posts, email: 'me@example.org', footer: 'By me.' }, files);
    const photo = readFileSync(`${REPOSITORY}/examples/garden/data/rows.jpg`);
    const styled = ['cards', 'titles'].map((homeStyle) =>
      makeSite(
        { posts, html: { homeStyle }, logo: '/p.jpg', language: homeStyle === 'cards' ? 'en' : 'ar' },
        { ...files, 'data/a.md': '![](p.jpg)\n![A hill](p.jpg "At dawn")', 'data/p.jpg': photo },
      ),
    );
    const garden = makeSite();
    cpSync(`${REPOSITORY}/examples/garden`, garden.root, {
      recursive: true,
      filter: (path) => !/\/(output|\.cache)$/.test(path),
    });
    const page = await openBrowser({ colorScheme, viewport: { width: 360, height: 700 } });
    const validator = new HtmlValidate({ extends: ['html-validate:standard'] });
    for (const site of [own, ...styled, garden]) {
      await site.build();
      const names = Object.keys(site.output()).filter(
        (name) => name.endsWith('.html') && site.read(name).includes('<main'),
      );
      for (const name of names.filter((one) => !one.endsWith('404.html'))) {
        const { results } = await validator.validateString(site.read(name));
        expect(
          results.flatMap(({ messages }) => messages.map(({ message }) => message)),
          name,
        ).toEqual([]);
        await page.goto(pathToFileURL(site.path(`output/${name}`)).href);
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
        expect(
          violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          name,
        ).toEqual([]);
      }
    }
  },
  180_000,
);
