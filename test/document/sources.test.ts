import { readFileSync, rmSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { loadSite } from '../../src/load/load-site.ts';
import { readDate } from '../../src/site/config/dates.ts';
import { makeSite, post, render } from '../support/site.ts';

const discovering = (files, config = {}) => makeSite({ discover: '**/*.md', ...config }, files);

describe('discovery', () => {
  test.each([
    '---\ntitle: Tea\ndate: 2026-01-31\ntags: [a, b]\ndraft: yes\nmood: calm\n---\n',
    '\n\n---  \nTITLE: Tea\nDate: 20260131\nTags: a b\nDraft: True\nMood: calm\n...\n',
    '+++\ntitle = "Tea"\ndate = 2026-01-31\ndraft = true\n[taxonomies]\ntags = ["a", "b"]\n[extra]\nmood = "calm"\n+++\n',
    '{ "title": "Tea", "date": "2026/1/31", "tags": "a, b", "draft": true, "mood": "calm" }\n',
    'Title: Tea\nDate: January 31, 2026\nTags: a, b\nDraft: true\nMood: calm\n\n',
    ':title Tea\n:date 31 January 2026\n:tags a b\n:draft true\n:mood calm\n\n',
    'title: Tea\ndate: 2026-01-31\ntags:\n  - a\n  - b\ndraft: true\nmood: calm\n-*-*-*-\n',
  ])('reads the header %j', async (header) => {
    const site = discovering({ 'data/deep/tea.md': `${header}Body [x](gone.md)` });
    expect((await loadSite({ root: site.root })).posts).toEqual([]);
    const [{ id, title, date, tags, extra }] = (await loadSite({ root: site.root, drafts: true })).posts;
    expect([id, title, date.day, tags.map(({ name }) => name), extra.mood]).toEqual([
      'deep/tea',
      'Tea',
      '2026-01-31',
      ['a', 'b'],
      'calm',
    ]);
    expect((await site.build({ drafts: true })).problems).toMatchObject([{ line: header.split('\n').length }]);
    expect(site.read('gemini/articles/deep/tea.gmi')).toContain(
      'The webmaster\n\n=> https://example.org/~u/gone.md Body x\n',
    );
  });

  test("an entry wins over its file's metadata, and names and headings fill the gaps", async () => {
    const files = {
      'data/a.md': '---\ntitle: Theirs\nauthor: A guest\ndate: 2020-01-01\n---\n',
      'data/2021-02-03-b.md': '# Heading\n\nNote: prose.',
      'data/undated.md': '',
      'data/p/about.md': '# About',
    };
    const site = discovering(files, {
      discover: { posts: '*.md', pages: 'data/p/*.md' },
      posts: [{ id: 'a', title: 'Mine' }],
    });
    const { posts, pages, problems } = await loadSite({ root: site.root });
    expect(posts).toMatchObject([
      { id: 'b', title: 'Heading', date: { day: '2021-02-03' } },
      { title: 'Mine', author: 'A guest', date: { day: '2020-01-01' } },
    ]);
    expect([pages, problems]).toMatchObject([[{ id: 'p/about' }], [{ severity: 'warning', file: 'data/undated.md' }]]);
  });

  const LAUGHS = `a0: &a0 [x, x]\n${Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n')}`;

  test.each([
    ['---\ntitle: T\ndate: 03/04/2026\n---', 3, /ambiguous/],
    ['+++\ndate = 2026-02-30\n+++', 2, /impossible/],
    ['---\ndate: 2026-01-31\ndraft: perhaps\n---', 3, /draft: cannot be "perhaps"/],
    ['---\ntitle: a: b\n---', 2, /not valid YAML/],
    ['---\ndraft: true\n\nText', 1, /never closed/],
    [`---\n${LAUGHS}\n---`, 2, /aliases expand/],
  ])('names the line of a bad header: %#', async (text, line, message) => {
    expect(await discovering({ 'data/a.md': text }).errors()).toMatchObject([
      { file: 'data/a.md', line, message: expect.stringMatching(message) },
    ]);
  });

  test('front matter that is not asked for is left out, with a notice', async () => {
    expect(await render('---\ntitle: Other\n---\nBody')).toMatchObject({
      gemini: 'Body',
      problems: [{ severity: 'notice' }],
    });
    expect((await render('Title: no\n\n---\nA heading\n---')).gemini).toContain('Title: no');
  });
});

describe('files as they are saved', () => {
  const TEXT = '---\ntitle: Thé “vert” – 5 €\ndate: 2026-01-31\n---\nÇa, c’est l’été.\n\n```\na\nb\n```\n';
  const outputOf = async (files) => {
    const site = discovering(files);
    await site.build();
    return site.output();
  };

  test.each([
    ['thé.md', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
    ['thé.md', TEXT.replaceAll('\n', '\r').replace('\r', '\r\n')],
    ...['utf-16le', 'utf-16be'].flatMap((form) =>
      [true, false].map((addBOM) => ['thé.md', iconv.encode(TEXT, form, { addBOM })]),
    ),
    ['thé.md', iconv.encode(TEXT, 'windows-1252')],
    ['the\u0301.md', TEXT],
    ['thé.MD', TEXT],
    ['thé.markdown', TEXT],
  ])('give the site of a clean file: %# %s', async (name, content) => {
    expect(await outputOf({ [`data/${name}`]: content })).toEqual(await outputOf({ 'data/thé.md': TEXT }));
  });

  test.each([
    ['windows-1251', 'Зелёный чай'],
    ['shift_jis', 'お茶を飲む'],
    ['windows-1250', 'Zażółć gęślą'],
    ['windows-1250', 'Dobrý večer, příteli'],
    ['windows-1254', 'Çay şekerli mi, değil mi'],
    ['macintosh', 'it’s a café'],
  ])('in %s are refused, and read once that is named', async (encoding, text) => {
    const site = makeSite({ posts: [post('a')] }, { 'data/a.md': iconv.encode(`One\n${text}`, encoding) });
    expect(await site.errors()).toMatchObject([
      { file: 'data/a.md', line: 2, fix: expect.stringContaining('encoding:') },
    ]);
    site.configure({ posts: [post('a')], encoding });
    await site.build();
    expect(site.read('gemini/articles/a.gmi')).toContain(text);
  });

  test('that mix UTF-8 with other bytes are refused', async () => {
    const site = makeSite(
      { posts: [post('a')] },
      { 'data/a.md': Buffer.concat([Buffer.from('café '), Buffer.from([0xe9])]) },
    );
    expect((await site.errors())[0].message).toContain('cannot be told safely');
  });
});

test.each([
  ...[
    '2026-01-31',
    '20260131',
    20260131,
    '2026/1/31',
    '31 January 2026',
    'January 31, 2026',
    'Sat, 31st Jan. 2026',
    '31.01.2026',
    '1/31/2026',
    new Date('2026-01-31'),
  ].map((date) => [date, '2026-01-31T00:00']),
  ...[
    '2026-01-31T14:05',
    '2026-01-31 14:05:00.5Z',
    '31 January 2026 15:05 +0100',
    'January 31, 2026 at 2:05 PM',
    'Sat, 31 Jan 2026 14:05:00 GMT',
    '2026-01-31 09:05:00 -05:00',
    '20260131T140500Z',
  ].map((date) => [date, '2026-01-31T14:05']),
])('the date %j is %s', (input, expected) => {
  expect(new Date(readDate(input).time).toISOString().slice(0, 16)).toBe(expected);
});

test.each([
  ['03/04/2026', 'ambiguous'],
  ['2026-02-30', 'impossible'],
  ['2026-13-01', 'impossible'],
  ['2026-01-31 25:00', 'impossible'],
  ['2026-01-31 10:00 CST', 'not a date'],
  ['31 Brumaire 2026', 'not a date'],
])('the date %s is %s', (input, cause) => expect(readDate(input)).toContain(cause));

describe.each(['auto', 'micromark'])('with parser %s', (parser) => {
  test.each([
    ['x'.repeat(16 * 1024 * 1024 + 1), /16 MiB/],
    [`${'>'.repeat(50_000)} a`, /nests more than/],
    [`${'- '.repeat(50_000)}a`, /nests more than/],
    [Array.from({ length: 1000 }, (_, n) => `${'  '.repeat(n)}- a`).join('\n'), /nests more than/],
    [`${'['.repeat(100_000)}a`, /nests more than/],
    [`${'*a '.repeat(300)}b${' a*'.repeat(300)}`, /nests more than/],
  ])('a text past the limits is refused by name: %#', async (text, message) => {
    const site = makeSite(
      { posts: [post('a'), post('b')], markdown: { parser } },
      { 'data/a.md': text, 'data/b.md': 'x'.repeat(140_000) },
    );
    expect(await site.errors()).toMatchObject([{ file: 'data/a.md', message: expect.stringMatching(message) }]);
  });
});

test('HTML and plain-text sources reach all three trees', async () => {
  const page =
    '<!doctype html><title>T</title><body>\n<h1>Post a</h1>\n<p>See <a href="b.md">b</a>\nnow.<ul><li>one</ul></body>';
  expect(await render(page, { extension: 'html', config: { posts: [post('b')] } })).toMatchObject({
    html: '\n<p>See <a href="2026-01-31-b.html">b</a>\nnow.<ul><li>one</ul>',
    gemini: '=> b.gmi See b now.\n\n* one',
  });
  expect(await render('  *as* <is>\n# typed', { extension: 'txt' })).toMatchObject({
    html: '<pre role="group" aria-label="Post a"><code>  *as* &lt;is&gt;\n# typed\n</code></pre>',
    gemini: '```Post a\n  *as* <is>\n# typed\n```',
    gopher: '  *as* <is>\n# typed',
  });
});

describe('a converter', () => {
  const SCRIPT = `const fs = require('fs'), [from = 0, to = 1] = process.argv.slice(2), text = fs.readFileSync(from, 'utf8');
fs.appendFileSync('runs', 'x');
if (text === 'bad') { console.error('line 1: no such thing'); process.exit(3); }
fs.writeFileSync(to, '<h2>' + text + '</h2><p><a href="https://a.example/">Link</a></p>');`;
  const id = "it's $(touch pwned) &";
  const siteWith = (...args) =>
    makeSite(
      {
        posts: [post(id)],
        converters: { demo: { command: [process.execPath, 'convert.cjs', ...args], extensions: ['.org'] } },
      },
      { 'convert.cjs': SCRIPT, [`data/${id}.org`]: 'Tea' },
    );

  test.each([[[]], [['%IN']], [['%IN', '%OUT']]])(
    'with arguments %j reaches all trees, and runs once for each text',
    async (args) => {
      const site = siteWith(...args);
      await site.build();
      expect(site.read(`gemini/articles/${id}.gmi`)).toContain('## Tea\n\n=> https://a.example/ Link');
      rmSync(site.path('output'), { recursive: true });
      await site.build();
      expect(readFileSync(site.path('runs'), 'utf8')).toBe('x');
    },
  );

  test('that fails shows its own message', async () => {
    const site = siteWith();
    site.write({ [`data/${id}.org`]: 'bad' });
    expect((await site.errors())[0]).toMatchObject({
      file: `data/${id}.org`,
      message: expect.stringContaining('(status 3): line 1: no such thing'),
    });
    site.configure({
      posts: [post('a', { converter: 'none', source: `${id}.org` })],
      converters: { none: { command: ['no-such-program'] } },
    });
    expect((await site.errors())[0].message).toContain('no-such-program, which is not installed');
  });
});
