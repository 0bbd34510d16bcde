import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadSite } from '../../src/load/load-site.ts';
import { makeSite, post, render } from '../support/site.ts';

const UNUSUAL_MARKS = [
  '---\nprivate: true\n---\n',
  'Private: true\n\n',
  '---\ndraft:true\n---\n',
  '# T\n\n---\ndraft: true\n---\n',
  '# T\n\n---\ntags:\n  - tea\ndraft: true\n---\n',
  '---\ntitle:T\ndraft:true\ntags:\n- tea\n---\n',
  '<!-- vim: tw=72 -->\n---\ndraft: true\n---\n',
  `<!-- ${'A long licence. '.repeat(30)}\n-->\n\n+++\ndraft = true\n+++\n`,
  '<!-- draft: true -->\n',
  '<!-- publish: false -->\n',
  '<!--\ntitle: T\npublished: false\n-->\n',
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

  test.each([
    ['darft: true', 'draft'],
    ['drafts: true', 'draft'],
    ['isDraft: true', 'draft'],
    ['privat: yes', 'private'],
    ['publised: false', 'published'],
    ['published: flase', 'published: false'],
    ['status: drfat', 'status: draft'],
  ])('that says %s is held back, with a warning', async (line, meant) => {
    const files = { 'data/a.md': `---\ndate: 2026-01-31\n${line}\n---\nSecret.` };
    for (const site of [makeSite({ posts: [post('a')] }, files), makeSite({ discover: '*.md' }, files)]) {
      expect((await site.build()).problems).toMatchObject([
        { severity: 'warning', line: 3, fix: `Did you mean "${meant}"?` },
      ]);
      expect(Object.values(site.output()).join()).not.toContain('Secret');
    }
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
  ['Tea.\n\nShown %% hidden %% shown.', 'Tea.\n\nShown shown.', [3]],
  ['%%\nHidden.\n\n# All 100% of it.\n%%\n\nShown.', 'Shown.', [1]],
  ['Shown.\n\n%% Hidden, and never\n\nclosed.', 'Shown.', [3]],
  ['Write `%% a %%`, or \\%% a \\%%, or 100%% of 5%%.', 'Write `%% a %%`, or %% a %%, or 100%% of 5%%.', []],
])('an Obsidian comment is left out, and named: %j', async (text, shown, lines) => {
  const { site, gemini, problems } = await render(text);
  expect([gemini, problems.map(({ line }) => line)]).toEqual([shown, lines]);
  expect(Object.values(site.output()).join()).not.toMatch(/hidden[ .,]/i);
});

test.each([
  ['md', '<!--\n# Secret\n-->\n\nText.', 'a'],
  ['md', '~~~\n# Secret\n~~~\n\n    # Secret\n\n#tea\n\n## The *real* `one` {#id}', 'The real one'],
  ['md', '<div>\n<!--\n\n# Secret\n\n<!-- -->\n</div>', 'a'],
  ['md', '<!-- only: gemini -->\n# Secret\n<!-- /only -->\n\nTea <!-- Secret -->\n===', 'Tea'],
  ['md', '%%\n# Secret\n%%\n\n# Tea', 'Tea'],
  ['gmi', '```\n# Secret\n```\n#Tea', 'Tea'],
  [
    'html',
    '<!-- <h1>Secret</h1> --><script>"<title>Secret</title>"</script><h1>Tea &amp; <i>pot</i></h1>',
    'Tea & pot',
  ],
])('a found %s text %j has the title %j', async (extension, text, title) => {
  const site = makeSite({ discover: '2026*' }, { [`data/2026-01-31-a.${extension}`]: text });
  expect((await loadSite({ root: site.root })).posts).toMatchObject([{ title }]);
});

test('the copies that sync tools and editors leave are named, and their other litter is skipped', async () => {
  const copies = [
    'data/2026-01-31-a (conflicted copy 2024-03-01).md',
    'data/2026-01-31-a.sync-conflict-20240301-101010-ABCDEFG.md',
    'data/2026-01-31-a_BACKUP_123.md',
    'static/cv.html.bak',
  ];
  const litter = ['~$cv.docx', 'desktop.ini', '.~lock.cv.odt#', '.stversions/cv.pdf', '__MACOSX/a', 'cv.html.swp'];
  const files = [...copies, ...litter.map((name) => `static/${name}`)].map((name) => [name, 'Secret.']);
  const site = makeSite({ discover: '*.md' }, { 'data/2026-01-31-a.md': 'Shown.', ...Object.fromEntries(files) });
  const { problems } = await site.build({ strict: true });
  expect(problems.map(({ file }) => file)).toEqual(copies);
  expect(Object.values(site.output()).join()).not.toContain('Secret');
  expect(site.read('html/2026-01-31-a.html')).toContain('Shown.');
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

describe('a place outside the Exif data', () => {
  const plain = () => sharp({ create: { width: 8, height: 8, channels: 3, background: 'red' } });
  const published = async (name, bytes) => {
    const { site, problems } = await render(`[Photo](${name})`, { files: { [`data/${name}`]: bytes } });
    return { problems, text: readFileSync(site.path(`output/html/${name}`), 'latin1') };
  };

  test.each([
    '<rdf:Description drone-dji:GpsLongtitude="HERE" drone-dji:Latitude="HERE" dc:rights="Mine"/>',
    '<rdf:Description dc:rights="Mine"><Iptc4xmpCore:Location>HERE</Iptc4xmpCore:Location></rdf:Description>',
    '<Iptc4xmpExt:LocationShown rdf:parseType="Resource"><a:b>HERE</a:b></Iptc4xmpExt:LocationShown><dc:rights>Mine</dc:rights>',
  ])('goes from XMP: %s', async (xmp) => {
    const photo = await plain().withXmp(`<x:xmpmeta xmlns:x="adobe:ns:meta/">${xmp}</x:xmpmeta>`).jpeg().toBuffer();
    const { text } = await published('p.jpe', photo);
    expect([photo.includes('HERE'), text.includes('HERE'), text.includes('Mine')]).toEqual([true, false, true]);
  });

  test('goes from IPTC', async () => {
    const iptc = 'Photoshop 3.0\x008BIM\x04\x04\0\0\0\0\0\x12\x1c\x02\x5c\0\x04HERE\x1c\x02\x74\0\x04Mine';
    const jpeg = (await plain().jpeg().toBuffer()).toString('latin1');
    const photo = `${jpeg.slice(0, 2)}\xff\xed\0${String.fromCharCode(iptc.length + 2)}${iptc}${jpeg.slice(2)}`;
    expect((await published('p.jpg', Buffer.from(photo, 'latin1'))).text).toBe(photo.replace('HERE', '    '));
  });

  test.each([
    ['p.nef', 'MM\0*'],
    ['p.jxl', '\0\0\0\x10brobExif'],
  ])('of %s cannot be removed, so the file is named', async (name, bytes) => {
    expect((await published(name, bytes)).problems).toMatchObject([{ severity: 'notice', file: `data/${name}` }]);
  });
});

test('an HTML comment stays on its own web page, and is in no list, feed or other tree', async () => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': 'Shown <!-- Secret --> here.\n\n<!-- Secret -->\n' });
  await site.build();
  const holding = Object.entries(site.output()).filter(([, text]) => text.includes('Secret'));
  expect(holding.map(([name]) => name)).toEqual(['html/2026-01-31-a.html']);
});
