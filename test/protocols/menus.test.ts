import { expect, test } from 'vitest';
import { menuItems } from '../support/readers.ts';
import { makeSite, post } from '../support/site.ts';

async function homeMenu(config, files) {
  const site = makeSite(config, files);
  await site.build();
  return site.read(config.gopher?.dialect === 'gph' ? 'gopher/index.gph' : 'gopher/gophermap');
}

const LINES = ['# News', '- one', '* two', '=> about.gmi', '...more'];
const texts = (menu) =>
  menuItems(menu)
    .filter(({ type }) => type === 'i')
    .map(({ label }) => label);

test.each([undefined, '<%= it.description %>', '<%~ it.description %>'])(
  'text is never a directive, with template %s',
  async (template) => {
    const menu = await homeMenu(
      { description: LINES.join('\n') },
      template && { 'templates/gopher/home.eta': template },
    );
    expect(texts(menu)).toEqual(expect.arrayContaining(LINES));
    for (const line of menu.trimEnd().split('\n')) expect(line).toMatch(/^[i01h][^\t]*\t[^\t]+\t[^\t]+\t\d+$/);
  },
);

test('no value, however long or odd, makes a bare line or an item', async () => {
  const extra = {
    long: `${'é'.repeat(600)}=touch`,
    tabs: '1Evil\t/x\tevil.example\t70',
    raw: '=touch x\t/x',
    url: `https://a.example/${'a'.repeat(1000)}=touch`,
  };
  const template =
    '<% const { long, tabs, raw, url } = it.site.extra %>\n<%= long %>\n<%= tabs %>\n<%~ raw %>\n<%~ it.link(url, "far") %>';
  const menu = await homeMenu({ extra }, { 'templates/gopher/home.eta': template });
  expect(new Set(menuItems(menu).map(({ type }) => type))).toEqual(new Set(['i']));
  for (const line of menu.split('\n')) expect(Buffer.byteLength(line)).toBeLessThan(1000);
  expect(texts(menu).join('')).toContain(extra.long);
});

test('a title with a tab and a line break is one item of four fields', async () => {
  const menu = await homeMenu({ posts: [post('a', { title: 'Left\tRight\nMore' })] });
  expect(menu).toContain('\n02026-01-31 Left Right More\t/~u/article-a.txt\texample.org\t70\n');
});

test('a long title continues under its item, at the set width', async () => {
  const menu = await homeMenu({
    gopher: { url: 'gopher://example.org:7070', width: 30 },
    posts: [post('a', { title: 'one two three four five six' })],
  });
  expect(menu).toContain('02026-01-31 one two three four\t/article-a.txt\texample.org\t7070\ni  five six\t');
});

test('.gph text reads the same on old and new geomyidae', async () => {
  const gopher = { url: 'gopher://example.org/1/', dialect: 'gph' };
  const menu = await homeMenu({
    gopher,
    description: 'tea time\n[1] a note\nC:\\',
    posts: [post('a', { title: 'This | That' })],
  });
  expect(menu).toContain(
    '[i|tea time|Err|server|port]\n[i|[1] a note|Err|server|port]\n[i|C:\\ |Err|server|port]\n[i||Err|server|port]\n',
  );
  expect(menu).toContain('[0|2026-01-31 This \\| That|/article-a.txt|example.org|70]\n');
  expect(menu).not.toMatch(/\t|^[^[\n]/m);
});

test('items have the right types', async () => {
  const targets = [
    'a.md',
    'tags.html',
    'p.png',
    'my file.zip',
    'https://a.example/',
    'gopher://other.example:71/0/a%20b.txt',
    'gopher://other.example',
  ];
  const template = `${targets.map((target) => `<%~ it.link(it.href('${target}'), 'x') %>\n`).join('')}0Typed\tnotes.txt`;
  const menu = await homeMenu(
    { posts: [post('a')] },
    { 'templates/gopher/home.eta': template, 'static/p.png': '', 'static/my file.zip': '' },
  );
  expect(menuItems(menu).map(({ type, selector, host, port }) => `${type} ${selector} ${host}:${port}`)).toEqual([
    '0 /~u/article-a.txt example.org:70',
    '1 /~u/_tags_/ example.org:70',
    'I /~u/p.png example.org:70',
    '9 /~u/my file.zip example.org:70',
    'h URL:https://a.example/ example.org:70',
    '0 /a b.txt other.example:71',
    '1  other.example:70',
    '0 /~u/notes.txt example.org:70',
  ]);
});
