// Seeded random input. `make fuzz` runs more of it. The test's time-out and the heap limit are the caps.
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { oneLine } from '../src/base/text/clean.ts';
import { decodeText } from '../src/base/text/decode.ts';
import { check } from '../src/check/check.ts';
import { knownKeys } from '../src/deploy/sftp/known-hosts.ts';
import { readHeader } from '../src/document/front-matter.ts';
import { parseGemtext } from '../src/document/gemtext.ts';
import { readLisp } from '../src/import/kinds/cl-yag/lisp.ts';
import { SiteError } from '../src/index.ts';
import { PreviewState } from '../src/preview/state.ts';
import { geminiReply } from '../src/protocols/gemini/server.ts';
import { readMenu } from '../src/protocols/gopher/read-menu.ts';
import { gopherReply } from '../src/protocols/gopher/server.ts';
import { readDate } from '../src/site/config/dates.ts';
import { extendedMarkdown, FUZZ_TIMEOUT, hostileText, markdown, markdownSoup, runs } from './support/arbitraries.ts';
import { gemtextLinks, lostFrom, menuItems, readHtml, readXml } from './support/readers.ts';
import { makeSite, post, render } from './support/site.ts';

function expectValidFiles(site) {
  for (const name of Object.keys(site.output()).filter((one) => !one.startsWith('.'))) {
    const text = site.read(name);
    if (name.endsWith('.xml')) readXml(text);
    if (name.endsWith('.json')) JSON.parse(text);
    if (/^(gemini|gopher)/.test(name)) expect(text, name).not.toMatch(/[\0-\x08\x0b-\x1f\x7f]/);
    if (name.endsWith('.txt')) expect(text, name).not.toMatch(/(^|\n)\.\n/);
    if (name.endsWith('.gmi')) {
      expect(text.split('\n').filter((line) => line.startsWith('```')).length % 2, name).toBe(0);
      for (const url of gemtextLinks(text)) expect(url, name).toMatch(/^[!-~]+$/);
    }
    if (!name.endsWith('gophermap')) continue;
    for (const item of menuItems(text))
      expect(item, name).toMatchObject({
        type: expect.stringMatching(/[i01h]/),
        port: expect.stringMatching(/^\d+$/),
        rest: [],
      });
    for (const line of text.split('\n')) expect(Buffer.byteLength(line)).toBeLessThanOrEqual(1000);
  }
}

test('a random document gives valid files, and no tree loses a word or a link', FUZZ_TIMEOUT, async () => {
  const property = fc.asyncProperty(markdown, async (text) => {
    const { site, html, gemini, gopher } = await render(text);
    expectValidFiles(site);
    expect(lostFrom(html, gemini, gopher)).toEqual([]);
  });
  await fc.assert(property, runs(80));
});

const EVERY_EXTENSION = { markdown: { math: true, emoji: true, smartPunctuation: true } };

test('with every extension on, each word that was typed is in every tree', FUZZ_TIMEOUT, async () => {
  const property = fc.asyncProperty(extendedMarkdown, async ({ text, typed }) => {
    const { site, html, gemini, gopher } = await render(text, { config: EVERY_EXTENSION });
    expectValidFiles(site);
    for (const tree of [readHtml(html).text, gemini, gopher])
      expect(typed.filter((word) => !tree.includes(word))).toEqual([]);
  });
  await fc.assert(property, runs(80));
});

test('random punctuation and control characters give valid files from every kind of source', FUZZ_TIMEOUT, async () => {
  const text = fc.tuple(markdownSoup, hostileText, markdownSoup).map((parts) => `x${parts.join('')}`);
  const property = fc.asyncProperty(text, fc.constantFrom('md', 'html', 'txt'), async (source, extension) => {
    expectValidFiles((await render(source, { extension, config: EVERY_EXTENSION })).site);
  });
  await fc.assert(property, runs(80));
});

test('random metadata stays text in pages, attributes, feeds, menus and paths', FUZZ_TIMEOUT, async () => {
  const shapeOf = (site) => ({
    tags: readHtml(site.read('html/2026-01-31-a.html')).tags,
    links: ['index.gmi', 'articles/a.gmi'].map((name) => gemtextLinks(site.read(`gemini/${name}`)).length),
    items: menuItems(site.read('gopher/gophermap')).filter(({ type }) => type !== 'i').length,
    files: Object.keys(site.output()).length,
  });
  const siteWith = async (title, description, author, tag) => {
    const site = makeSite({
      title,
      description,
      posts: [post('a', { title, summary: description, author, tags: [tag] })],
    });
    await site.build();
    return site;
  };
  const plain = shapeOf(await siteWith('a', 'b', 'c', 'd'));
  const visible = hostileText.map((text) => `${text}x`);
  const property = fc.asyncProperty(visible, visible, visible, visible, async (title, ...others) => {
    const site = await siteWith(title, ...others);
    expectValidFiles(site);
    expect(shapeOf(site)).toEqual(plain);
    expect(readXml(site.read('html/atom.xml')).texts('title')).toEqual([oneLine(title), oneLine(title)]);
    expect(readdirSync(site.root).sort()).toEqual(['.cache', 'data', 'output']);
    expect((await check({ root: site.root })).filter(({ message }) => !message.includes('255 bytes'))).toEqual([]);
  });
  await fc.assert(property, runs(40));
});

test('a random file name reaches a converter as one argument', FUZZ_TIMEOUT, async () => {
  const name = fc
    .array(fc.constantFrom(...`$&;|'"*-= é`, '$(x)', '`x`', '%OUT', '%IN', '$&'), { minLength: 1 })
    .map((parts) => `${parts.join('')}.x`);
  const command = ['sh', '-c', 'test $# = 1 && cat "$1"', 'sh', '%IN'];
  const property = fc.asyncProperty(name, async (source) => {
    const site = makeSite(
      { converters: { c: { command, extensions: ['x'] } }, posts: [post('a', { source })] },
      { [`data/${source}`]: 'Found' },
    );
    await site.build();
    expect(site.read('gemini/articles/a.gmi')).toContain('Found');
  });
  await fc.assert(property, runs(15));
});

const HOLE = { type: '1', selector: '/', host: 'h', port: '70' };
const PARSERS = {
  gemtext: [(text) => parseGemtext(text), ['=>', '```', '#', '* ', '>', ' ', '\t', '\n', 'a']],
  Lisp: [
    (text) => readLisp(text, 'f'),
    ['(', ')', '"', '\\', ';', '#|', '|#', '#+', '#-', '#\\', "'", ',', ':a', '1', ' ', '\n', '#'],
  ],
  headers: [
    (text) => readHeader(text, 'f'),
    [
      '---\n',
      '+++\n',
      ';;;\n',
      '-*-*-*-\n',
      'title',
      ': ',
      ':',
      ' = ',
      '{',
      '}',
      '"',
      '[',
      '&a ',
      '*a',
      '#',
      ' ',
      '\n',
      '  ',
    ],
  ],
  known_hosts: [
    (text) => knownKeys(text, 'a'.repeat(60)),
    ['@revoked', '|1|', '|', '*', '*a', '?', '!', ',', 'a', ' ', '\n', '='],
  ],
  menus: [(text) => readMenu(text, 'index.gph', HOLE), ['[', ']', '|', '\\', '\t', '1', 'server', '\n']],
  dates: [(text) => readDate(text), ['2026', '-', '01', '/', 'Jan', ' ', ':', 'T', 'Z', '+', 'pm', ',']],
  encodings: [
    (text) => decodeText(Buffer.from(text, 'latin1'), 'f'),
    ['\xff\xfe', '\xfe\xff', '\xef\xbb\xbf', '\0', '\xd8', '\xe9', 'a', '\r'],
  ],
};

describe.each(Object.entries(PARSERS))('the reader of %s gives a result or a clear error', (_, [parse, pieces]) => {
  const expectAnswer = (text) => {
    try {
      expect(parse(text)).not.toBeInstanceOf(Error);
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      expect(error.problems).toMatchObject([{ file: 'f', fix: expect.any(String) }]);
    }
  };
  const soup = (maxLength) =>
    fc
      .array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...pieces) }, { weight: 1, arbitrary: hostileText }), {
        maxLength,
        size: 'max',
      })
      .map((parts) => parts.join(''));

  test('for random input', FUZZ_TIMEOUT, () => fc.assert(fc.property(soup(30), expectAnswer), runs(1000)));

  test('for long repetitions', FUZZ_TIMEOUT, () => {
    const property = fc.property(soup(3), soup(2), soup(2), (start, repeated, end) =>
      expectAnswer(start + repeated.repeat(300_000 / (repeated.length + 1)) + end),
    );
    fc.assert(property, { ...runs(30), endOnFailure: true });
  });
});

test('any request to the preview gets one reply, and no file but an output', FUZZ_TIMEOUT, async () => {
  const [site, state] = [makeSite({ posts: [post('a')] }), new PreviewState()];
  await state.rebuild({ root: site.root });
  const outputs = Object.keys(site.output()).map((name) => site.path(`output/${name}`));
  const piece = fc.oneof(
    fc.constantFrom(
      '/',
      '..',
      '%2e',
      '%2f',
      '%',
      'articles',
      'a.gmi',
      '_tags_',
      'URL:',
      '?',
      '@',
      '.triptych-files.json',
    ),
    hostileText,
  );
  const property = fc.property(fc.constantFrom('', 'gemini://localhost/'), fc.array(piece), (start, parts) => {
    const line = start + parts.join('').replaceAll('\n', '');
    const [gemini, gopher] = [geminiReply(line, state), gopherReply(line, state)];
    expect(gemini.header).toMatch(/^\d\d [ -~]+$/);
    for (const file of [gemini.file, gopher.file]) expect([undefined, ...outputs]).toContain(file);
  });
  fc.assert(property, runs(2000));
});
