import { cpSync, readFileSync, rmSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { build } from '../../src/index.ts';
import { resolvePeer } from '../../src/site/plugins/peer.ts';
import { makeSite, post, REPOSITORY, render, snapshot, temporaryFolder, writeFiles } from '../support/site.ts';
import { STORES, siteOn } from '../support/stores.ts';

test('the example site follows each kind of edit as a clean build would', async () => {
  const copyOf = (folder) => {
    const root = temporaryFolder();
    cpSync(folder, root, { recursive: true, filter: (path) => !/\/(output|\.cache)$/.test(path) });
    return root;
  };
  const root = copyOf(`${REPOSITORY}/examples/garden`);
  const replace = (name, from, to) =>
    writeFiles(root, { [name]: readFileSync(`${root}/${name}`, 'utf8').replace(from, to) });
  const edits = [
    () => replace('data/teas.yaml', 'Assam', 'Nilgiri'),
    () => replace('data/garden.toml', '2025', '1999'),
    () => replace('data/infusion.md', 'Une', '[[Rain]] Une'),
    () => replace('data/articles.ts', "title: 'Rain'", "title: 'Drizzle'"),
    () => replace('data/articles.ts', "aliases: ['Brewing'], ", ''),
    () => replace('data/articles.ts', 'part: 1', 'part: 3'),
    () => replace('data/articles.ts', 'minutes * 60', 'minutes * 61'),
    () => replace('data/articles.ts', ", translationOf: 'steeping'", ''),
    () => replace('theme/static/_colours.scss', '#2f6b3a', '#123456'),
    () => replace('static/units.js', '60_000', '1'),
    () =>
      sharp({ create: { width: 400, height: 100, channels: 3, background: 'red' } }).toFile(`${root}/data/rows.jpg`),
  ];
  replace('data/articles.ts', /(aliases: \['Brewing'\],)\s+/, '$1 ');
  await build({ root, strict: true });
  for (const edit of edits) {
    await edit();
    const [incremental, clean] = [await build({ root }), await build({ root: copyOf(root) })];
    expect(incremental.written, String(edit)).toBeGreaterThan(0);
    expect(snapshot(incremental.output), String(edit)).toEqual(snapshot(clean.output));
    expect(incremental.problems).toEqual(clean.problems);
  }
});

test('backlinks and data follow edits in a site without plugins too', async () => {
  const site = makeSite(
    { backlinks: true, posts: [post('a'), post('b'), post('c')] },
    { 'data/n.json': '1', 'templates/html/byline.eta': 'n=<%= it.site.data.n %>' },
  );
  await site.build();
  site.write({ 'data/c.md': '[[Post a]]', 'data/n.json': '2' });
  await site.build();
  expect(site.read('html/2026-01-31-a.html')).toMatch(/n=2.*Linked from: <a href="2026-01-31-c.html">/s);
  site.configure({
    backlinks: true,
    posts: [post('a', { title: 'Renamed' }), post('b', { title: 'Post a' }), post('c')],
  });
  await site.build();
  expect([
    site.read('gemini/articles/a.gmi').includes('Linked from'),
    site.read('gemini/articles/b.gmi').includes('Linked from'),
  ]).toEqual([false, true]);
});

test('unknown, ambiguous and drafted wiki links are broken, and escaped ones are text', async () => {
  const posts = [
    post('b', { title: 'Twin' }),
    post('c', { title: 'twin' }),
    post('d', { title: 'Soon', draft: true }),
    post('e', { title: 'C# tips' }),
  ];
  const { gemini, html, problems } = await render(
    '[[Nowhere]]\n[[Twin]]\n[Soon]()\n[x](Twin)\n\\[[Text]] `[[code]]` [[C# tips]] [[e#Two words]]',
    { config: { posts } },
  );
  expect(gemini).toMatch(/^\[\[Nowhere\]\] \[\[Twin\]\] Soon x \[\[Text\]\] `\[\[code\]\]` C# tips\[1\]/);
  expect(html).toContain('href="2026-01-31-e.html#two-words"');
  expect(problems.map(({ line, message }) => `${line} ${message}`)).toEqual([
    '1 the link to "Nowhere" names no published entry',
    '2 the link to "Twin" could mean "b" or "c"',
    '3 the link to "Soon" names no published entry',
    expect.stringContaining('"Twin" could mean more than one entry'),
  ]);
});

test('a passage takes its footnotes and files along, and is text inside code', async () => {
  const text = '```\n<!-- only: html -->\n```\n\n<!-- only: gemini -->\n![p](p.png)[^1]\n<!-- /only -->\n\n[^1]: Aside';
  const { site, html, gemini } = await render(text, { files: { 'data/p.png': '' } });
  expect([
    html.includes('only: html'),
    html.includes('Aside'),
    gemini.includes('Aside'),
    site.has('html/p.png'),
  ]).toEqual([true, false, true, false]);
});

test.each([
  ['outputs: () => [{ path: "../x", content: "" }],', {}, /result of the outputs function, at \[0\] path/],
  ['outputs: (site) => site.no.such,', {}, /outputs function failed: .*'such'/],
  ['outputs: (site) => site.data.bad,', { 'data/bad.yaml': 'a: [' }, /not valid YAML/],
  [
    'outputs: () => [{ tree: "html", path: "index.html", content: "" }],',
    {},
    /home page and "index.html" from the outputs function both need/,
  ],
  ['plugins: [{ name: "Mine", transform() { throw new Error("no") } }],', {}, /Mine failed.*: no/],
  ['plugins: [{ name: "Mine", transformSource: async (text) => text }],', {}, /Mine failed.*a promise/],
  ['plugins: [{ name: "Mine", async transform() { throw new Error("no") } }],', {}, /Mine failed.*a promise/],
  ['plugins: [{ name: "Mine", formats: { md: (text) => text } }],', {}, /not an mdast tree/],
  [
    'plugins: [{ name: "Mine", transform: (root) => void root.children.push({ type: "paragraph" }) }],',
    {},
    /paragraph node without its children/,
  ],
  ['extra: ((a) => Object.assign(a, { a }))({}),', {}, /extra: holds itself/],
  ['permalinks: { html: ":yaer/:id" },', {}, /:yaer is not known/],
  ['theme: "no-such-theme",', {}, /theme "no-such-theme" was not found/],
  ['', { 'static/a.scss': 'p {\n color: $none }' }, /Undefined variable/],
  ['', { 'static/a.less': 'p { color: @none }' }, /@none is undefined/],
  ['', { 'data/a.md': '<!-- only: gemnii -->' }, /"gemnii" is not a tree/],
  ['', { 'data/a.md': 'A <!-- only: html -->b<!-- /only -->' }, /not alone on its line/],
  ['', { 'data/a.md': '<!-- only: html -->' }, /never ends/],
])('a mistake in %j %j gets a message', async (code, files, message) => {
  expect((await makeSite({ posts: [post('a')] }, files, code).errors())[0].message).toMatch(message);
});

test('a missing package is named, with the command that installs it', () => {
  expect(() => resolvePeer(temporaryFolder(), 'no-such-package/file', 'search')).toThrow(
    /search needs the package no-such-package\n.*npm install no-such-package$/,
  );
});

test('a theme can be a package, and the site overrides it', async () => {
  const theme = {
    'node_modules/a-theme/static/style.css': 'theme',
    'node_modules/a-theme/templates/gemini/home.eta': 'Theme',
  };
  const site = makeSite({ theme: 'a-theme' }, { ...theme, 'templates/gemini/home.eta': 'Site' });
  await site.build();
  expect([site.read('html/style.css'), site.read('gemini/index.gmi')]).toEqual(['theme', 'Site\n']);
  rmSync(site.path('templates'), { recursive: true });
  await site.build();
  expect(site.read('gemini/index.gmi')).toBe('Theme\n');
});

test('no extension can put a bare line in a menu', async () => {
  const code =
    'outputs: () => [{ tree: "gopher", path: "x/", content: "=touch a" }], plugins: [{ name: "P", transformOutput: (text) => text + "\\n=touch b" }],';
  const site = makeSite({}, {}, code);
  await site.build();
  for (const name of ['gopher/gophermap', 'gopher/x/gophermap']) expect(site.read(name)).not.toMatch(/^=/m);
  expect(site.read('gopher/x/gophermap')).toBe('i=touch a\t-\tnull.host\t1\ni=touch b\t-\tnull.host\t1\n');
});

test('hashed assets go to S3 as immutable', async () => {
  const store = await STORES.s3();
  const { sent } = await siteOn(store, { assets: { hash: true } }).deploy();
  expect((await store.head(sent.find((path) => /^style\.\w{10}\.css$/.test(path)))).CacheControl).toContain(
    'immutable',
  );
  expect((await store.head('index.html')).CacheControl).toBeUndefined();
});

test('inspect prints what the build sees, and writes nothing', async () => {
  const site = makeSite(
    { posts: [post('a', { tags: ['tea'] })] },
    { 'data/n.json': '[1]', 'data/a.md': '![p](p.png)', 'data/p.png': '' },
  );
  const before = snapshot(site.root);
  expect(JSON.parse((await site.cli(['inspect'])).stdout)).toMatchObject({
    tags: { tea: 1 },
    data: { n: [1] },
    outputs: expect.arrayContaining(['gemini/tea/index.gmi']),
  });
  expect(JSON.parse((await site.cli(['inspect', 'a'])).stdout)).toMatchObject({
    date: '2026-01-31',
    outputs: ['html/2026-01-31-a.html', 'gemini/articles/a.gmi', 'gopher/article-a.txt'],
    linkedFiles: expect.arrayContaining(['html/p.png']),
  });
  expect(snapshot(site.root)).toEqual(before);
});

test('a wiki link works in a table, and to a heading of its own text', async () => {
  const { html } = await render('## Hot water\n\n| h |\n|-|\n| [[b\\|two]] [[#Hot water]] |', {
    config: { posts: [post('b')] },
  });
  expect(html).toContain('<a href="2026-01-31-b.html">two</a> <a href="#hot-water">Hot water</a>');
});

test('an extra index name is written for every folder: collections, languages and entries too', async () => {
  const site = makeSite({
    gemini: { url: 'gemini://example.org/', extraIndex: 'index.gemini' },
    collections: { all: {} },
    languages: { fr: {} },
    posts: [post('a', { permalink: { gemini: 'a/' }, language: 'fr' })],
  });
  await site.build();
  for (const folder of ['all', 'fr', 'a'])
    expect(site.read(`gemini/${folder}/index.gemini`)).toBe(site.read(`gemini/${folder}/index.gmi`));
});
