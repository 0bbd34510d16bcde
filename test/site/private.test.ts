import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { makeSite, post, render } from '../support/site.ts';

const UNUSUAL_MARKS = [
  '---\nprivate: true\n---\n',
  'Private: true\n\n',
  '---\ndraft:true\n---\n',
  '# T\n\n---\ndraft: true\n---\n',
  '# T\n\n---\ntags:\n  - tea\ndraft: true\n---\n',
  '---\ntitle:T\ndraft:true\ntags:\n- tea\n---\n',
];

describe('a listed text', () => {
  test.each([
    '---\ndraft: true\n---\n',
    '\ufeff---\r\nDraft: yes\r\n---\r\n',
    '+++\ndraft = true\n+++\n',
    '---\npublished: false\n---\n',
    '---\npublish: false\n---\n',
    '---\nstatus: draft\n---\n',
    '---\ntitle: [unreadable\ndraft: true\n---\n',
    'Title: T\nDraft: true\n\n',
    'Title: T\nStatus: draft\n\n',
    '---\ndraft: false\n_draft: true\n---\n',
    '---\n_published: false\n---\n',
    ...UNUSUAL_MARKS,
  ])('that opens with %j is in no tree', async (header) => {
    const site = makeSite({ posts: [post('a'), post('b')] });
    await site.build();
    site.write({ 'data/a.md': `${header}Secret.` });
    expect((await site.build()).problems).toMatchObject([{ severity: 'notice', file: 'data/a.md' }]);
    const published = Object.entries(site.output()).filter(([name]) => !name.startsWith('.'));
    expect(published.flat().join()).not.toMatch(/Secret|Post a|Text of a/);
  });

  test.each(['darft', 'drafts', 'isDraft'])('that says %s is a warning', async (key) => {
    const { problems } = await render(`---\ntitle: T\n${key}: true\n---\nText.`);
    expect(problems).toContainEqual(
      expect.objectContaining({ severity: 'warning', line: 3, fix: 'Did you mean "draft"?' }),
    );
  });
});

test.each(UNUSUAL_MARKS)('a discovered text that opens with %j is held back, with a notice', async (header) => {
  const site = makeSite({ discover: '*.md' }, { 'data/2026-01-31-a.md': `${header}Secret.` });
  expect((await site.build()).problems).toMatchObject([{ severity: 'notice', file: 'data/2026-01-31-a.md' }]);
  expect(Object.values(site.output()).join()).not.toContain('Secret');
});

test.each([
  'Draft: the first one is always bad.',
  '# Hiding\n\n---\n\nWrite this:\n\n    draft: true\n\n---\n',
  'Hotel: Casa Azul\nPrivate: yes',
  'Some words.\n\nStatus: draft',
  '---\ntitle: T\ncover:\n  draft: true\nkraft: true\n---\n',
])('%j is no draft mark', async (text) => {
  const { html, problems } = await render(`${text}\n\nShown.`);
  expect([html.includes('Shown.'), problems.filter(({ severity }) => severity !== 'notice')]).toEqual([true, []]);
});

test.each(['C:\\Users\\ann\\me.png', 'c:/Users/ann/me.png', 'file:///home/ann/me.png'])(
  'a picture at %s is a warning, and its path is published nowhere',
  async (path) => {
    const site = makeSite({ posts: [post('a')] }, { 'data/a.md': `Look.\n\n![My face](${path})` });
    const { problems } = await site.build();
    expect(problems).toMatchObject([{ severity: 'warning', line: 3, message: expect.stringContaining('own disk') }]);
    expect(Object.values(site.output()).join()).not.toContain('me.png');
    expect(site.read('gemini/articles/a.gmi')).toContain('My face');
  },
);

test.each(['text', 'menu'])('a gemtext link without a label does not name a draft (Gopher %s)', async (posts) => {
  const site = makeSite(
    {
      gopher: { url: 'gopher://example.org/1/~u/', posts },
      search: true,
      posts: [post('a'), post('b'), post('i-quit', { draft: true })],
    },
    { 'data/a.gmi': 'See:\n=> i-quit.md\n=> b.md\n' },
  );
  expect((await site.build()).problems).toMatchObject([{ severity: 'warning', line: 2 }]);
  expect(Object.values(site.output()).join()).not.toContain('i-quit');
  expect(site.read('html/2026-01-31-a.html')).toContain('<a href="2026-01-31-b.html">b.md</a>');
  expect(site.read('gopher/article-a.txt').split('Older')[0]).toMatch(/See:\s+b\.md\[1\].*article-b/s);
});

test.each([
  ['Tea.\n\nShown %% hidden %% shown.', [3]],
  ['%%\nHidden.\n\nAll 100% of it.\n%%', [1]],
  ['Write `%% this %%`, or \\%% this \\%%, or 100%% of 5%%.', []],
])('an Obsidian comment is a warning: %j', async (text, lines) => {
  expect((await render(text)).problems.map(({ line }) => line)).toEqual(lines);
});

test("future: 'hold' keeps a post until its time, with no change to any file", async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2030-01-01T11:00Z') });
  onTestFinished(() => vi.useRealTimers());
  const site = makeSite({ future: 'hold', posts: [post('a', { date: '2030-01-01 12:00' }), post('b')] });
  for (let build = 0; build < 2; build++)
    expect((await site.build()).problems).toMatchObject([{ severity: 'notice', message: /"a" waits/ }]);
  expect(site.read('html/atom.xml')).not.toContain('Post a');
  vi.setSystemTime(new Date('2030-01-01T12:01Z'));
  expect((await site.build()).problems).toEqual([]);
  expect(site.read('html/atom.xml')).toContain('Post a');
});

describe.each(['jpeg', 'png', 'webp', 'avif'])('a %s photo with its place in it', (format) => {
  const XMP = '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:Description exif:GPSLatitude="51,30.1N"/></x:xmpmeta>';
  const photo = () =>
    sharp({ create: { width: 30, height: 20, channels: 3, noise: { type: 'gaussian' }, background: 'red' } })
      .withMetadata({ orientation: 6 })
      .withExifMerge({ IFD0: { Copyright: 'Mine' }, IFD3: { GPSLatitude: '51/1 30/1 1/1', GPSMapDatum: 'HERE-84' } })
      .withXmp(XMP)
      .toFormat(format)
      .toBuffer();
  const tellsPlace = async (bytes) => {
    const { exif, xmp } = await sharp(bytes).metadata();
    return /HERE-84|51,30/.test(`${exif}${xmp}`);
  };
  const name = `p.${format}`;
  const published = (site, folder = 'html') => readFileSync(site.path(`output/${folder}/${name}`));

  test.each([`![](${name})`, `<a href="${name}">x</a>`])('loses that alone, when linked by %s', async (text) => {
    const original = await photo();
    const { site } = await render(text, { files: { [`data/${name}`]: original } });
    expect(await tellsPlace(original)).toBe(true);
    const seen = (bytes) => sharp(bytes).rotate().raw().toBuffer({ resolveWithObject: true });
    for (const tree of ['html', 'gemini/articles', 'gopher']) {
      expect(await tellsPlace(published(site, tree))).toBe(false);
      expect(await seen(published(site, tree))).toEqual(await seen(original));
      expect(String((await sharp(published(site, tree)).metadata()).exif)).toContain('Mine');
    }
  });

  test('keeps it on request, and in static/ with a notice', async () => {
    const original = await photo();
    const config = { images: { keepLocation: true } };
    expect(published((await render(`![](${name})`, { config, files: { [`data/${name}`]: original } })).site)).toEqual(
      original,
    );
    const { site, problems } = await render('Text.', { files: { [`static/${name}`]: original } });
    expect(published(site)).toEqual(original);
    expect(problems).toMatchObject([{ severity: 'notice', file: `static/${name}` }]);
  });
});
