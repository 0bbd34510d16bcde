import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { makeSite, post, REPOSITORY, snapshot } from '../support/site.ts';

const withConfig = (text) => {
  const site = makeSite();
  site.write({ 'data/articles.ts': `export default {\n    title: 'T',\n    url: 'https://a.example/',\n${text}\n};` });
  return site;
};

test('the sample never changes, since a pull would merge it into the live pages of every clone', () => {
  const sample = snapshot(`${REPOSITORY}data`);
  expect(hash('sha256', JSON.stringify(sample))).toBe(
    'cb86c8edcc4937506876363f043a6a225f825ef3d665209a6c4baf9df3cc703e',
  );
});

test('a key that is given twice is named, however it is laid out', async () => {
  const { problems } = await withConfig("    posts: [],\n    discover: { posts: [] },\n    'posts':\n[],").build();
  expect(problems).toMatchObject([{ line: 4, message: expect.stringContaining('posts is given twice') }]);
  expect((await withConfig('posts: [],\ndiscover: {\nposts: [] },').build()).problems).toEqual([]);
});

test.each(['2024-03-01', '2024-08-09', '2024-11-12'])('the date %s is told to have quotes', async (date) => {
  const errors = await withConfig(`posts: [{ id: 'articles', title: 'A', date: ${date} }],`).errors();
  expect(errors).toContainEqual(expect.objectContaining({ line: 4, fix: expect.stringContaining('in quotes') }));
});

test('a missing include has its line', async () => {
  const site = makeSite({}, { 'templates/html/home.eta': "One\n<%~ include('nope') %>\nThree" });
  expect(await site.errors()).toMatchObject([{ file: 'templates/html/home.eta', line: 2 }]);
});

test('check finds a file that a stylesheet lacks', async () => {
  const css = '/* url(old.png) */\na { background: url(gone.png), url("here.png?v=1"), url(data:x) }';
  const site = makeSite({}, { 'static/custom.css': css, 'static/here.png': '' });
  const { problems } = JSON.parse((await site.cli(['check', '--json'])).stdout);
  expect(problems).toMatchObject([{ severity: 'warning', file: 'static/custom.css', line: 2 }]);
});

test('a bundle holds what it imports, and finds that file’s pictures', async () => {
  const files = {
    'static/custom.css': "@import '/own.css';\n@import './css/b.css';\np { background: url(/top.png) }",
    'static/css/b.css': 'a { background: url(dot.png); cursor: url(hand.cur), auto }',
    ...Object.fromEntries(['css/dot.png', 'css/hand.cur', 'top.png', 'own.css'].map((name) => [`static/${name}`, ''])),
  };
  const site = makeSite({ url: 'https://example.org/', assets: { bundle: true } }, files);
  await site.build();
  expect(site.read('html/custom.css')).toMatch(/@import "\/own.css".*css\/dot.png.*css\/hand.cur.*url\(\/top.png\)/s);
  expect((await site.cli(['check', '--strict'])).stderr).toBe('');
});

test('after-post follows the text of each post, in each tree', async () => {
  const site = makeSite(
    { posts: [post('a')], pages: [{ id: 'p', title: 'P' }] },
    { 'templates/after-post.eta': '<%~ it.paragraph("Thanks for reading " + it.post.id) %>\n' },
  );
  await site.build();
  const having = Object.entries(site.output()).filter(([, text]) => /Text of a.*Thanks for reading a/s.test(text));
  expect(having.map(([name]) => name)).toEqual([
    'gemini/articles/a.gmi',
    'gopher/article-a.txt',
    'html/2026-01-31-a.html',
  ]);
});
