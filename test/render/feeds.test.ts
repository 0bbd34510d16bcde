import { describe, expect, test } from 'vitest';
import { readHtml, readXml } from '../support/readers.ts';
import { makeSite, post } from '../support/site.ts';

const XML_FEEDS = [
  'html/atom.xml',
  'html/rss.xml',
  'html/rss-gopher.xml',
  'gemini/atom.xml',
  'gemini/rss.xml',
  'gopher/atom.xml',
  'gopher/rss.xml',
];

test('a strict parser reads back the same strings', async () => {
  const odd = `R&D &amp; <b> "q" 's ]]> ]]> $& \ue0000\ue000 茶`;
  const entry = post('a', { title: `${odd}\x1b\uffff`, summary: odd, author: odd, tags: ['R&D', odd] });
  const site = makeSite(
    { title: odd, description: odd, posts: [entry] },
    { 'data/a.md': '[l](https://a.example/?x=1&y=2) `]]> ]]>` \x1b' },
  );
  await site.build();
  for (const name of XML_FEEDS) {
    const { texts, all } = readXml(site.read(name));
    const isAtom = name.includes('atom');
    expect(texts('title')).toEqual([odd, odd]);
    expect(isAtom ? all('category').map(({ attributes }) => attributes.term) : texts('category')).toEqual(['R&D', odd]);
    expect(texts(isAtom ? 'entry/author/name' : 'dc:creator')).toEqual([odd]);
    expect(isAtom ? texts('summary')[0] : readHtml(texts('item/description')[0]).text).toBe(odd);
    const [content] = texts(isAtom ? 'content' : 'content:encoded');
    const { text } = isAtom && !name.startsWith('html') ? { text: content } : readHtml(content);
    const links = name.startsWith('html') ? readHtml(content).links : text.match(/https:\S+/g);
    expect(links).toEqual(['https://a.example/?x=1&y=2']);
    expect(text).toContain(']]> ]]>');
  }
  expect(JSON.parse(site.read('html/feed.json'))).toMatchObject({
    version: 'https://jsonfeed.org/version/1.1',
    feed_url: 'https://example.org/~u/feed.json',
    items: [{ title: odd, summary: odd, authors: [{ name: odd }], tags: ['R&D', odd] }],
  });
});

test('an entry keeps its id and publication date through an update', async () => {
  const site = makeSite({ posts: [post('a')] });
  const identity = () => [
    ...['entry/id', 'published'].map(readXml(site.read('html/atom.xml')).texts),
    ...['guid', 'pubDate'].map(readXml(site.read('html/rss.xml')).texts),
  ];
  await site.build();
  const before = identity();
  site.configure({ posts: [post('a', { title: 'New', updated: '2026-03-01' })] });
  await site.build();
  expect(identity()).toEqual(before);
  expect(before[3]).toEqual(['Sat, 31 Jan 2026 00:00:00 GMT']);
  expect(readXml(site.read('html/atom.xml')).texts('updated')).toEqual([
    '2026-03-01T00:00:00.000Z',
    '2026-03-01T00:00:00.000Z',
  ]);
});

test.each([
  ['html/atom.xml', 'https://example.org/~u/p.png', 'https://example.org/~u/2026-01-31-a.html#note'],
  ['gemini/atom.xml', 'gemini://example.org/~u/articles/p.png', 'gemini://example.org/~u/articles/a.gmi#note'],
  ['gopher/atom.xml', 'gopher://example.org/I/~u/p.png', 'gopher://example.org/0/~u/article-a.txt'],
  ['html/rss-gopher.xml', 'gopher://example.org/I/~u/p.png', 'gopher://example.org/0/~u/article-a.txt'],
])('%s has whole addresses in its own protocol', async (name, picture, note) => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': '![p](p.png) [n](#note)', 'data/p.png': '' });
  await site.build();
  const [content] = readXml(site.read(name)).texts(name.includes('atom') ? 'content' : 'item/description');
  expect(name.startsWith('html') ? readHtml(content).links : content.match(/\w+:\/\/\S+/g)).toEqual([picture, note]);
});

test('feeds can be short, hold summaries, and follow tags', async () => {
  const posts = [post('a', { summary: 'Short.', tags: ['tea'] }), post('b'), post('c', { tags: ['tea'] })];
  const site = makeSite({ posts, feeds: { items: 2, content: 'summary', tags: true } });
  await site.build();
  expect(readXml(site.read('html/rss.xml')).texts('item/description')).toEqual(['Short.', '<p>Text of b.</p>\n']);
  expect(site.read('html/atom.xml')).not.toContain('Text of a');
  for (const name of ['html/tag-tea.atom.xml', 'gemini/tea/atom.xml', 'gopher/tea/atom.xml']) {
    expect(readXml(site.read(name)).texts('entry/title')).toEqual(['Post a', 'Post c']);
  }
  expect(site.read('html/tag-tea.html')).toContain('href="tag-tea.atom.xml"');
});

test('Gemini lists can be subscribed to, and only posts look like entries', async () => {
  const site = makeSite({ posts: [post('a', { tags: ['tea'] })], pages: [{ id: 'p', title: '2020-01-01 and after' }] });
  await site.build();
  expect(site.read('gemini/index.gmi').match(/^=> \S+ \d{4}-.*/gm)).toEqual(['=> articles/a.gmi 2026-01-31 Post a']);
  expect(site.read('gemini/tea/index.gmi')).toMatch(
    /^# Notes: Posts tagged tea\n\n=> \.\.\/articles\/a\.gmi 2026-01-31 Post a\n/,
  );
});

test.each([
  ['Asia/Tokyo', '2024-03-01T00:00:00+09:00', 'Fri, 01 Mar 2024 00:00:00 +0900'],
  ['America/St_Johns', '2024-03-01T00:00:00-03:30', 'Fri, 01 Mar 2024 00:00:00 -0330'],
])('every date has the offset of %s', async (timeZone, iso, rfc) => {
  const site = makeSite({ timeZone, posts: [post('a', { date: '2024-03-01' })] });
  await site.build();
  for (const name of XML_FEEDS) {
    const { texts } = readXml(site.read(name));
    const dates = ['updated', 'published', 'pubDate', 'lastBuildDate'].flatMap(texts);
    expect(dates).toEqual(name.includes('atom') ? [iso, iso, iso] : [rfc, rfc]);
  }
  expect(JSON.parse(site.read('html/feed.json')).items).toMatchObject([{ date_published: iso, date_modified: iso }]);
});

test('in RSS, plain text keeps its paragraphs, lines and columns', async () => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': 'One\\\n<two\n\n- a\n  - b' });
  await site.build();
  expect(readXml(site.read('gemini/rss.xml')).texts('item/description')).toEqual([
    '<p>One<br>\n&lt;two</p>\n<pre>* a\n   - b</pre>',
  ]);
});

describe('the library’s fault is corrected', () => {
  const made = async (fields, text = 'Words.') => {
    const site = makeSite({ posts: [post('a', fields)] }, { 'data/a.md': text, 'data/a.mp3': 'mp3' });
    await site.build();
    const [atom, rss, plain] = ['html/atom.xml', 'html/rss.xml', 'gemini/atom.xml'].map((name) =>
      readXml(site.read(name)),
    );
    return { site, atom, rss, plain };
  };

  test('when it takes &amp; for an escape', async () => {
    const { atom, rss } = await made({ author: 'A &amp; B', tags: ['&amp;'] });
    expect([atom.texts('entry/author/name'), rss.texts('category')]).toEqual([['A &amp; B'], ['&amp;']]);
  });

  test('when it guards only the first ]]>', async () => {
    const { plain } = await made({ title: ']]> a ]]>' }, '`]]>]]>]]>`');
    expect([plain.texts('entry/title'), plain.texts('content')]).toEqual([[']]> a ]]>'], ['`]]>]]>]]>`']]);
  });

  test('when it leaves < in an attribute', async () => {
    const { atom } = await made({ tags: ['<![CDATA[ <b>'] });
    expect(atom.all('category')).toMatchObject([{ attributes: { term: '<![CDATA[ <b>' } }]);
  });

  test.each(['HTTP://Example.org:80?p=1&amp;q', 'tag:example.org,2020:é'])(
    'when it rewrites the id %s',
    async (feedId) => {
      const { atom, rss } = await made({ feedId });
      expect([atom.texts('entry/id'), rss.texts('guid')]).toEqual([[feedId], [feedId]]);
    },
  );

  test('when it calls plain text HTML, and not inside a post', async () => {
    const { plain } = await made({ summary: 'a < b' }, '`<content type="html"><id>`');
    expect(['entry/title', 'summary', 'content'].flatMap(plain.all).map(({ attributes }) => attributes.type)).toEqual([
      undefined,
      undefined,
      'text',
    ]);
    expect(plain.texts('content')).toEqual(['`<content type="html"><id>`']);
  });

  test('when it calls a sound an image, or leaves it out of JSON', async () => {
    const { atom, site } = await made({}, '![S](a.mp3)');
    expect(atom.all('entry/link').at(-1).attributes).toMatchObject({ rel: 'enclosure', type: 'audio/mpeg' });
    expect(JSON.parse(site.read('html/feed.json')).items[0].attachments).toMatchObject([{ mime_type: 'audio/mpeg' }]);
  });

  test('when it names no language, and no namespace for an author', async () => {
    const { site } = await made({});
    expect(site.read('html/atom.xml')).toContain('<feed xml:lang="en" ');
    expect(site.read('html/rss.xml')).toMatch(/<rss [^>]*xmlns:dc=/);
  });
});
