import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { serve } from '../support/preview.ts';
import { openBrowser } from '../support/programs.ts';
import { makeSite, post } from '../support/site.ts';

const drawing = (width) =>
  `<svg><defs><rect id="shape" width="${width}" height="5"/></defs><use href="#shape"/></svg>\n\n`;

test('on the home page, raw HTML keeps its own references and cannot reach its neighbours', async () => {
  const site = makeSite(
    { posts: [post('a', { date: '2026-03-01' }), post('b', { date: '2026-02-01' }), post('c')] },
    {
      'data/a.md': `${drawing(10)}<style>p { color: rgb(255, 0, 0) }</style>\n\nRed.\n\n<div hidden><b><table><tr><td>`,
      'data/b.md': `${drawing(20)}</article></main>\n\nPlain.\n\n<!-- never closed`,
      'data/c.md': 'Last.',
    },
  );
  await site.build();
  const page = await openBrowser();
  await page.goto(pathToFileURL(site.path('output/html/index.html')).href);
  const colourOf = (text) => page.getByText(text).evaluate((element) => getComputedStyle(element).color);
  expect(await page.locator('main > .openings > article').count()).toBe(3);
  expect(await page.locator('use').evaluateAll((all) => all.map((one) => one.getBBox().width))).toEqual([10, 20]);
  expect(await colourOf('Red.')).toBe('rgb(255, 0, 0)');
  expect(await colourOf('Plain.')).not.toBe('rgb(255, 0, 0)');
  expect(await page.getByText('Last.').isVisible()).toBe(true);
});

test('the preview gives a player the part that it asks for', async () => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': '![](k.mp3)', 'data/k.mp3': '0123456789' });
  const { web } = await serve(site);
  const part = async (range) => {
    const response = await fetch(new URL('k.mp3', web), { headers: { range } });
    return [response.status, response.headers.get('content-range'), await response.text()];
  };
  expect(await part('bytes=2-4')).toEqual([206, 'bytes 2-4/10', '234']);
  expect(await part('bytes=-2')).toEqual([206, 'bytes 8-9/10', '89']);
  expect(await part('bytes=10-')).toEqual([416, 'bytes */10', '']);
});
