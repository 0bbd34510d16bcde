import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { readHtml } from '../support/readers.ts';
import { render } from '../support/site.ts';

const config = { images: { resize: true, widths: [40], smallWidth: 20 } };
const plain = (background) => sharp({ create: { width: 100, height: 50, channels: 4, background } });

async function shown(text, name, bytes) {
  const { site, html, problems } = await render(text, { config, files: { [`data/${name}`]: bytes } });
  expect(problems).toEqual([]);
  return sharp(readFileSync(site.path(`output/html/${readHtml(html).links[0]}`)), { animated: true }).metadata();
}

test.each(['![](p.png)', '<img src="p.png" alt="">', '<figure><IMG class=a src=p.png></figure>'])(
  '%s is resized, and stays transparent',
  async (text) => {
    const bytes = await plain('#0000').png().toBuffer();
    expect(await shown(text, 'p.png', bytes)).toMatchObject({ width: 40, height: 20, hasAlpha: true });
  },
);

test('a photo that lies on its side is resized upright', async () => {
  const bytes = await plain('red').withMetadata({ orientation: 6 }).jpeg().toBuffer();
  expect(await shown('![](p.jpg)', 'p.jpg', bytes)).toMatchObject({ width: 40, height: 80 });
});

test.each(['webp', 'gif'])('an animated %s keeps its frames', async (format) => {
  const frames = await Promise.all(['red', 'blue'].map((colour) => plain(colour).png().toBuffer()));
  const bytes = await sharp(frames, { join: { animated: true } })
    .toFormat(format)
    .toBuffer();
  expect(await shown(`![](p.${format})`, `p.${format}`, bytes)).toMatchObject({ pages: 2 });
});

test('every file that raw HTML or its styles name is published', async () => {
  const text = `<link rel="stylesheet" href="own.css"><style>p { background: url("a.png") }</style>
<div style="background: url(b.png)"><video poster="c.png"><track src="d.vtt"></video></div>
<svg><use xlink:href="e.svg#x"/><image href="f.png"/></svg><picture><source srcset="g.png 2x"></picture>`;
  const names = ['a.png', 'b.png', 'c.png', 'd.vtt', 'e.svg', 'f.png', 'g.png', 'h.woff2'];
  const files = Object.fromEntries(names.map((name) => [`data/${name}`, 'x']));
  const { site } = await render(text, { files: { ...files, 'data/own.css': '@font-face { src: url(h.woff2) }' } });
  expect(names.filter((name) => !site.has(`html/${name}`))).toEqual([]);
});

test('a copy is made again when its photo changes, and not when other settings do', async () => {
  const photo = (colour) => plain(colour).png().toBuffer();
  const { site } = await render('![](p.png)', { config, files: { 'data/p.png': await photo('red') } });
  const made = () =>
    readdirSync(site.path('.cache/made')).map((name) => statSync(site.path(`.cache/made/${name}`)).ino);
  const first = made();
  expect(first).toHaveLength(2);
  site.write({ 'data/articles.ts': `${readFileSync(site.path('data/articles.ts'))}\n// Changed.` });
  rmSync(site.path('output'), { recursive: true });
  await site.build();
  expect(made()).toEqual(first);
  site.write({ 'data/p.png': await photo('blue') });
  await site.build();
  expect((await sharp(site.path('output/html/p.w40.png')).stats()).dominant.b).toBeGreaterThan(200);
});
