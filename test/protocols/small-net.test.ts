// What makes a capsule and a hole read as if they were made by hand.
import { describe, expect, test } from 'vitest';
import { check } from '../../src/check/check.ts';
import { gemtextLinks, menuItems, readXml } from '../support/readers.ts';
import { makeSite, post, render, SETTINGS } from '../support/site.ts';

const gemini = (options) => ({ gemini: { ...SETTINGS.gemini, ...options } });
const gopher = (options) => ({ gopher: { ...SETTINGS.gopher, ...options } });
const BANNER = `${'#  a  banner '.repeat(5)}of letter`;

async function built(config, files) {
  const site = makeSite(config, files);
  expect((await site.build()).problems).toEqual([]);
  expect(await check({ root: site.root })).toEqual([]);
  return site;
}

describe('gemtext', () => {
  test.each([
    ['- [Alice](gemini://a.example/) - tea notes', '=> gemini://a.example/ Alice - tea notes'],
    ['- <https://a.example/>: tea', '=> https://a.example/ tea'],
    ['Read gopher://a.example/0/x today.', 'Read gopher://a.example/0/x today.\n\n=> gopher://a.example/0/x'],
    ['https://a.example/ or [it](https://a.example/)', 'https://a.example/ or it[1]\n\n=> https://a.example/ [1] it'],
    ['<details><summary>More</summary>\n\nText\n\n</details>', '### More\n\nText'],
    ['- a\n  1. b\n  2. c', '* a\n   1. b\n   2. c'],
  ])('from %j', async (text, expected) => expect((await render(text)).gemini).toBe(expected));

  const TEXT =
    '![Map](https://m.example/m.png)\n\nGo over there and ask [Ann](gemini://ann.example/).\n\n[Bo](gemini://bo.example/)';

  test.each(['block', 'end'])('a marker is its link’s place on the page, with links at the %s', async (links) => {
    const files = { 'templates/gemini/post.eta': '=> / Top\n```\n=> not a link\n```\n<%~ it.content %>' };
    const page = (await render(TEXT, { config: gemini({ links }), files })).gemini;
    const number = gemtextLinks(page).indexOf('gemini://ann.example/') + 1;
    expect(page).toContain(`and ask Ann[${number}].`);
    expect(page).toContain(`\n\n=> gemini://ann.example/ [${number}] Ann`);
  });

  test.each([
    ['letters', 'and ask Ann[a].\n\n=> gemini://ann.example/ [a] Ann'],
    ['none', 'and ask Ann.\n\n=> gemini://ann.example/ Ann'],
  ])('markers may be %s', async (markers, expected) => {
    expect((await render(TEXT, { config: gemini({ markers }) })).gemini).toContain(expected);
  });

  test('a script’s address stays on Gemini in a post that is only there', async () => {
    const site = makeSite({ posts: [post('a', { trees: ['gemini'] })] }, { 'data/a.md': '[Sign](/cgi-bin/book)' });
    await site.build();
    expect(site.read('gemini/articles/a.gmi')).toContain('=> ../cgi-bin/book Sign');
  });
});

test('a gemtext source’s links stand in place on Gopher, and its bare addresses are links on the web', async () => {
  const text = 'See also[1], or gopher://g.example/.\n=> gemini://x.example/ [1] the thing';
  const { html, gopher } = await render(text, { extension: 'gmi' });
  expect(gopher).toBe('See also[1], or gopher://g.example/.\n\n[1] the thing\n  gemini://x.example/');
  expect(html).toContain('<a href="gopher://g.example/">');
});

test('a plain text shows its title once, and its addresses are links', async () => {
  const { html, ...plain } = await render('Post a\n======\n\nSee https://a.example/.', { extension: 'txt' });
  expect(html).toContain('See <a href="https://a.example/">');
  expect(plain).toMatchObject({
    gemini: '```Post a\nSee https://a.example/.\n```\n\n=> https://a.example/',
    gopher: 'See https://a.example/.',
  });
});

describe('the page index', () => {
  const files = { 'data/index.md': `\`\`\`A teapot\n${BANNER}\n\`\`\`\n\nHello.`, 'data/b.md': '[Home](index.md)' };

  test('opens each home page, with its banner whole, and follows edits', async () => {
    const site = await built({ description: 'Tea', pages: [{ id: 'index' }], posts: [post('b')] }, files);
    expect(site.read('gemini/index.gmi')).toMatch(`# Notes\n\n## Tea\n\n\`\`\`A teapot\n${BANNER}\n\`\`\`\n\nHello.`);
    expect(site.read('gopher/gophermap')).toContain(`i${BANNER}\t`);
    expect(site.read('html/index.html')).toContain('aria-label="A teapot"');
    expect(site.read('gopher/article-b.txt')).toContain('Home\n  gopher://example.org/1/~u/\n');
    expect(site.has('gopher/index.txt')).toBe(false);
    site.write({ 'data/index.md': 'Changed.' });
    await site.build();
    for (const home of ['html/index.html', 'gemini/index.gmi', 'gopher/gophermap'])
      expect(site.read(home)).toContain('Changed.');
  });

  test('keeps an address that release 1.0 gave it', async () => {
    const site = await built(
      { pages: [{ id: 'index', title: 'Index', trees: ['gopher'] }] },
      { 'data/index.md': 'Hello.' },
    );
    expect(site.read('gopher/index.txt')).toContain('Hello.');
  });
});

test('a banner in a menu’s template is not wrapped, though prose is', async () => {
  const site = await built({}, { 'templates/gopher/home.eta': `${BANNER}\n${'word '.repeat(20).trim()}` });
  expect(menuItems(site.read('gopher/gophermap')).map(({ label }) => label.length)).toEqual([74, 64, 34]);
});

test('the footer ends every page, and a reply link every post', async () => {
  const site = await built({ footer: 'By *me*.', email: 'me@example.org', posts: [post('a', { tags: ['t'] })] });
  const pages = Object.keys(site.output()).filter((name) => /\.(html|gmi)$|gophermap|article-/.test(name));
  expect(pages.filter((name) => !/By (<em>|\*)me/.test(site.read(name)))).toEqual([]);
  expect(pages.filter((name) => site.read(name).includes('me@example.org'))).toEqual([
    'gemini/articles/a.gmi',
    'gopher/article-a.txt',
    'html/2026-01-31-a.html',
  ]);
});

test('homePosts keeps the home pages short, with an archive behind them', async () => {
  const site = await built({ ...gemini({ homePosts: 1 }), ...gopher({ homePosts: 1 }), posts: [post('a'), post('b')] });
  expect(site.read('gemini/index.gmi')).toContain('=> articles/a.gmi 2026-01-31 Post a\n\n=> articles/ All posts');
  expect(site.read('gopher/gophermap')).not.toContain('Post b');
  for (const archive of ['gemini/articles/index.gmi', 'gopher/_posts_/gophermap'])
    expect(site.read(archive)).toMatch(/Post a.*Post b/s);
});

test('a Gopher post ends with its neighbours', async () => {
  const site = await built({ posts: [post('a'), post('b'), post('c')] });
  expect(site.read('gopher/article-b.txt')).toMatch(/\nOlder: Post c\n.*article-c.txt\nNewer: Post a\n/);
});

test.each([
  ['gophermap', 'gophermap', (type, label, selector) => `${type}${label}\t${selector}\texample.org\t70\n`],
  ['gph', 'index.gph', (type, label, selector) => `[${type}|${label}|${selector}|example.org|70]\n`],
])('a post as a menu in %s has real items, and keeps its text and its id', async (dialect, index, item) => {
  const wide = 'a line of code that is much wider than the sixty-seven columns of a menu';
  const site = await built(
    { ...gopher({ posts: 'menu', dialect }), posts: [post('a'), post('b')] },
    {
      'data/a.md': `There is more to see in [b](b.md).\n\n=run\tthis\n\n![Pot](p.gif)\n\n> <https://a.example/>\n\n    ${wide}`,
      'data/p.gif': '',
    },
  );
  const menu = site.read(`gopher/article-a/${index}`);
  for (const one of [
    item('1', '[1] b', '/~u/article-b/'),
    item('g', 'Image: Pot', '/~u/p.gif'),
    item('h', 'https://a.example/', 'URL:https://a.example/'),
    item('0', 'Plain text', '/~u/article-a.txt'),
    wide,
  ])
    expect(menu).toContain(one);
  expect(menu).toMatch(/^(i|\[i\|)=run this/m);
  expect(site.read(`gopher/${index}`)).toContain(item('1', '2026-01-31 Post a', '/~u/article-a/'));
  expect(readXml(site.read('gopher/atom.xml')).texts('entry/id')[0]).toBe('gopher://example.org/0/~u/article-a.txt');
});

test('gopher.ascii transliterates texts, menus and feeds before they are wrapped', async () => {
  const site = await built(
    { ...gopher({ ascii: true, width: 40 }), title: 'Thé', posts: [post('a', { title: 'Чай…', tags: ['é'] })] },
    { 'data/a.md': `${'Straße… '.repeat(20)}\n\n．\n\n[é](https://a.example/é)` },
  );
  const text = site.read('gopher/article-a.txt');
  expect(text).toMatch(/^Chay\.\.\.\n=======\n.*\n(Strasse\.\.\. ?){3}\n.*\n\. \n/s);
  for (const name of ['article-a.txt', 'gophermap', 'atom.xml', 'rss.xml'])
    expect(site.read(`gopher/${name}`)).toMatch(/^[\t\n -~]+$/);
  expect(site.read('gemini/articles/a.gmi')).toContain('Straße');
});

describe('feeds', () => {
  const files = { 'data/a.md': '## Head\n\nFirst *words* of `<b>`.\n\nSecond.' };
  const entryOf = (site, tree) => readXml(site.read(`${tree}/atom.xml`)).all('entry/content');

  test('of the capsule and the hole hold plain text', async () => {
    const site = await built({ posts: [post('a')] }, files);
    for (const tree of ['gemini', 'gopher']) {
      expect(entryOf(site, tree)).toMatchObject([
        { attributes: { type: 'text' }, text: expect.stringContaining('First *words* of `<b>`') },
      ]);
      expect(readXml(site.read(`${tree}/rss.xml`)).texts('item/description')[0]).toContain('*words* of `&lt;b&gt;`');
    }
  });

  test('may hold less, tree by tree', async () => {
    const site = await built(
      { feeds: { content: { gemini: 'summary', gopher: 'titles' } }, posts: [post('a')] },
      files,
    );
    expect(entryOf(site, 'html')[0].text).toContain('<p>Second.</p>');
    expect(entryOf(site, 'gemini')[0].text).toBe('First *words* of `<b>`.');
    expect(entryOf(site, 'gopher')).toEqual([]);
  });
});

describe('a post without a title', () => {
  const note = (id, date, fields) => ({ id, date, ...fields });
  const config = {
    timeZone: 'Europe/Paris',
    notes: { tinylog: true, twtxt: true },
    posts: [note('n', '2026-06-01 09:30'), note('l', '2026-01-01 10:00', { link: 'https://l.example/' }), post('a')],
  };
  const files = { 'data/n.md': 'The *kettle* is [on](https://k.example/).\n\n## Later\n\nOff.', 'data/l.md': 'Good.' };

  test('makes a tinylog and a twtxt file', async () => {
    const site = await built(config, files);
    expect(site.read('gemini/tinylog.gmi')).toBe(`# Notes

author: The webmaster

## 2026-06-01 09:30 +0200
The *kettle* is on.
=> https://k.example/ on
### Later
Off.

## 2026-01-01 10:00 +0100
Good.
=> https://l.example/
`);
    for (const tree of ['html', 'gemini', 'gopher'])
      expect(site.read(`${tree}/twtxt.txt`).split('\n').slice(2)).toEqual([
        '2026-01-01T09:00:00Z\tGood. https://l.example/',
        '2026-06-01T07:30:00Z\tThe kettle is on <https://k.example/>. Later Off.',
        '',
      ]);
  });

  test('is named by its opening words, in old templates too, and follows an edit', async () => {
    const site = await built(config, { ...files, 'templates/gopher/post.eta': '<%= it.post.title %>' });
    expect(site.read('gopher/article-n.txt')).toBe('The kettle is on. Later Off.\n');
    site.write({ 'data/n.md': `<!-- only: html -->\nWeb only.\n<!-- /only -->\n${'Long words '.repeat(9)}` });
    await site.build();
    expect(site.read('gemini/index.gmi')).toContain(`2026-06-01 ${'Long words '.repeat(5)}Long…\n`);
  });

  test('comes from `new --note`, with the time', async () => {
    const site = makeSite({ timeZone: 'Asia/Kolkata', posts: [] });
    for (const words of ['Some words', 'Some words']) expect((await site.cli(['new', '--note', words])).status).toBe(0);
    await site.build({ strict: true });
    const times = readXml(site.read('html/atom.xml')).texts('entry/published');
    expect(times).toHaveLength(2);
    expect(Math.abs(Date.now() - Date.parse(times[0]))).toBeLessThan(600_000);
    expect(site.read('html/index.html')).toMatch(/<article class="[^"]*note[^"]*">\n.*<p>Some words<\/p>/s);
  });
});

test("pasted colour codes stay out of a note's name", async () => {
  const site = makeSite({ posts: [post('a', { title: undefined })] }, { 'data/a.md': '\x1b[32mGreen\x1b[0m tea.' });
  await site.build();
  expect(site.read('gemini/index.gmi')).toContain('2026-01-31 Green tea.\n');
});
