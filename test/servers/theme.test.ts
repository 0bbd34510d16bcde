import { cpSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { HtmlValidate } from 'html-validate';
import { expect, test } from 'vitest';
import { openBrowser } from '../support/programs.ts';
import { makeSite, post, REPOSITORY } from '../support/site.ts';

const WIDE = `${'x'.repeat(200)}\n\n    ${'code '.repeat(60)}\n\n|${' wide |'.repeat(30)}\n|${'-|'.repeat(30)}\n`;

function contrast(...colours) {
  const [dark, light] = colours
    .map((colour) => colour.match(/\d+/g).map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4))
    .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
    .sort();
  return light / dark;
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
  const style = (selector, property) =>
    page
      .locator(selector)
      .first()
      .evaluate((element, name) => getComputedStyle(element)[name], property);
  const paper = await style('body', 'backgroundColor');
  expect(contrast(paper, 'rgb(0, 0, 0)') > 10).toBe(colorScheme === 'light');
  for (const selector of ['.e-content > p', '.byline', 'article a'])
    expect(contrast(paper, await style(selector, 'color'))).toBeGreaterThan(4.5);
});

test.each(['light', 'dark'])(
  'axe and html-validate find nothing in the example sites, in %s',
  async (colorScheme) => {
    const files = { 'data/a.md': `${WIDE}\n| a | b |\n|:-:|--:|\n| 1 | 2 |\n`, 'data/n.md': 'A note.' };
    const posts = [post('a', { tags: ['tea'], link: 'https://a.example/' }), { id: 'n', date: '2026-01-01 10:00' }];
    const own = makeSite({ posts, email: 'me@example.org', footer: 'By me.' }, files);
    const garden = makeSite();
    cpSync(`${REPOSITORY}/examples/garden`, garden.root, {
      recursive: true,
      filter: (path) => !/\/(output|\.cache)$/.test(path),
    });
    const page = await openBrowser({ colorScheme, viewport: { width: 360, height: 700 } });
    const validator = new HtmlValidate({ extends: ['html-validate:standard'] });
    for (const site of [own, garden]) {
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
