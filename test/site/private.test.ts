import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { makeSite, post, render } from '../support/site.ts';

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
