import { expect, test } from 'vitest';
import { makeSite, post } from '../support/site.ts';

async function geminiPost(template, fields = {}, config = {}) {
  const site = makeSite({ posts: [post('a', fields)], ...config }, { 'templates/gemini/post.eta': template });
  await site.build();
  return site.read('gemini/articles/a.gmi');
}

test('a gemtext template keeps its lines, and has no entities and no "undefined"', async () => {
  expect(
    await geminiPost('# <%= it.title %>\n=> /a.gmi<%= it.nothing %><%~ it.post.summary %>', { title: "Tom's Q&A" }),
  ).toBe("# Tom's Q&A\n=> /a.gmi\n");
});

test('a value never starts a gemtext line of another type', async () => {
  expect(await geminiPost('<%= it.post.summary %>\n## <%= it.title %>', { title: '#1', summary: '=> x\n```' })).toBe(
    ' => x\n ```\n## #1\n',
  );
});

test('a line of code leaves no blank line', async () => {
  expect(
    await geminiPost('<% for (const n of [1, 2]) { %>\n  <% if (n) { %>\n* <%= n %>\n  <% } %>\n<% } %>\nend'),
  ).toBe('* 1\n* 2\nend\n');
});

test('HTML templates escape values', async () => {
  const site = makeSite({ posts: [post('a', { title: '<b>"x"', summary: '<i>', tags: ['<u>'] })] });
  await site.build();
  for (const [name, text] of Object.entries(site.output()))
    if (name.endsWith('.html')) expect(text).not.toMatch(/<[biu]>|"x"/);
});

test.each([
  ['one\ntwo\n<%= it.no.such %>', 3, /reading 'such'.*post "a"/],
  ['one\n<%= it.title', 2, /unclosed tag/],
  ['one\n\n<% const = 1 %>\nfour', 3, /Unexpected token/],
])('a broken partial is named with its line: %j', async (partial, line, message) => {
  const site = makeSite(
    { posts: [post('a'), post('b')] },
    { 'templates/html/byline.eta': partial, 'templates/html/home.eta': '' },
  );
  expect(await site.errors()).toMatchObject([
    { file: 'templates/html/byline.eta', line, message: expect.stringMatching(message) },
  ]);
});

test.each([
  ['templates/gemini/post.eta', {}],
  ['data/a.md', { eta: true }],
])('a fault in a helper is placed in the helper, with its caller %s', async (caller, fields) => {
  const site = makeSite(
    { posts: [post('a', fields)] },
    {
      'data/my (lib).ts': '\n\nexport const shout = (text: string) => text.toUpper();',
      [caller]: "\n<%= it.helpers.shout('a') %>",
    },
  );
  site.configure({ posts: [post('a', fields)] }, "helpers: require('./my (lib).ts'),");
  expect(await site.errors()).toMatchObject([
    {
      file: 'data/my (lib).ts',
      line: 3,
      message: expect.stringContaining(`not a function, when called from ${caller}:2`),
    },
  ]);
});

test('a post can choose a template, with a layout and a shared partial', async () => {
  const files = {
    'templates/html/photo.eta': "<% layout('frame') %>\n<%~ include('caption') %>",
    'templates/html/frame.eta': '[<%~ it.body %>]',
    'templates/caption.eta': '<%= it.post.extra.camera %>',
  };
  const site = makeSite({ posts: [post('a', { template: 'photo', extra: { camera: 'Pinhole' } })] }, files);
  await site.build();
  expect(site.read('html/2026-01-31-a.html')).toBe('[Pinhole]');
  expect(site.read('gemini/articles/a.gmi')).toContain('Text of a');
  site.configure({ posts: [post('a', { template: 'foto' })] });
  expect((await site.errors())[0].message).toMatch(/"foto".*post "a"/);
});

test("one page's changes to a list do not reach the next", async () => {
  const template = '<%= it.site.posts.reverse()[0].id %> <%= it.site.extra.list.pop() %>';
  const site = makeSite(
    { posts: [post('a'), post('b')], extra: { list: [1, 2] } },
    { 'templates/gemini/post.eta': template },
  );
  await site.build();
  expect([site.read('gemini/articles/a.gmi'), site.read('gemini/articles/b.gmi')]).toEqual(['b 2\n', 'b 2\n']);
});

test.each([
  [{}, '2026-01-31', 'January 31, 2026 2026-01-31T00:00:00.000Z'],
  [{ language: 'fr' }, '2026-01-31', '31 janvier 2026 2026-01-31T00:00:00.000Z'],
  [
    { language: 'de', dateFormat: '%DayName, %DayNumber.%MonthNumber.%Year' },
    '2026-01-31',
    'Samstag, 31.01.2026 2026-01-31T00:00:00.000Z',
  ],
  [{ timeZone: 'America/Los_Angeles' }, '2026-01-31', 'January 31, 2026 2026-01-31T08:00:00.000Z'],
  [
    { timeZone: 'Asia/Tokyo', dateFormat: { month: 'short', day: 'numeric' } },
    '2026-01-31T20:00Z',
    'Feb 1 2026-01-31T20:00:00.000Z',
  ],
  [{ timeZone: 'America/Santiago' }, '2026-09-06', 'September 6, 2026 2026-09-06T04:00:00.000Z'],
])('dates follow %j', async (config, date, expected) => {
  expect(await geminiPost('<%= it.post.date %> <%= it.post.date.iso %>', { date }, config)).toBe(`${expected}\n`);
});

test("a layout and its partials get the page's blocks, and each name starts at its own user", async () => {
  const site = makeSite(
    { posts: [post('a')] },
    {
      'templates/gemini/post.eta':
        "<% layout('./frames/outer') %><% block('end', () => { %>Bye<% }) %><%~ include('./part') %>",
      'templates/gemini/part.eta': 'Text',
      'templates/gemini/frames/outer.eta': "<%~ it.body %> <%~ include('./part', { mark: '!' }) %>",
      'templates/gemini/frames/part.eta': "<%~ block('end') %><%= it.mark %>",
    },
  );
  await site.build();
  expect(site.read('gemini/articles/a.gmi')).toBe('Text Bye!\n');
});

test('a page without a layout may include the head, and the other pages keep it', async () => {
  const site = makeSite(
    { pages: [{ id: 'landing', title: 'Landing', template: 'landing' }] },
    {
      'templates/head.eta': '<meta name="own">',
      'templates/html/head.eta': "<%~ include('../head') %>",
      'templates/html/landing.eta': "<%~ include('head') %><%~ it.content %>",
    },
  );
  await site.build();
  for (const name of ['landing', 'index']) expect(site.read(`html/${name}.html`).match(/name="own"/g)).toHaveLength(1);
});

test('a value cannot end an attribute in single quotes, or add a field or a line to a menu item', async () => {
  const site = makeSite(
    { title: "It's" },
    {
      'templates/html/home.eta': "<a title='<%= it.title %>'>",
      'templates/gopher/home.eta': String.raw`<%~ it.link('https://a.example/\tb\nc', 'Label') %>`,
    },
  );
  await site.build();
  expect(site.read('html/index.html')).toBe("<a title='It&#39;s'>");
  expect(site.read('gopher/gophermap')).toBe('hLabel\tURL:https://a.example/bc\texample.org\t70\n');
});
