import {
  chmodSync,
  cpSync,
  existsSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
} from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../../src/index.ts';
import { FUZZ_TIMEOUT, runs } from '../support/arbitraries.ts';
import { makeSite, post, REPOSITORY, run, snapshot, temporaryFolder } from '../support/site.ts';
import { manyPosts, workOf } from '../support/work.ts';

async function expectAsIfClean(site, options = {}) {
  const { problems } = await site.build(options);
  const root = temporaryFolder();
  for (const folder of ['data', 'static', 'templates'])
    if (existsSync(site.path(folder))) cpSync(site.path(folder), `${root}/${folder}`, { recursive: true });
  const clean = await build({ root, ...options });
  expect(site.output()).toEqual(snapshot(clean.output));
  expect(problems).toEqual(clean.problems);
}

const pick = (list, n) => list[n % list.length];
const TEXTS = [
  'One.',
  '[b](b.md) [c](c.md#x)',
  '![p](p.png) [s](/s.txt)',
  '[t](/tag-tea.html) [gone](gone.md)',
  '# Post a\n\n[^1]\n\n[^1]: [a](a.md)',
  'First [d](d.md).\n\n<!--more-->\n\n<b id="x">Rest</b> ![s](s.mp3)',
  '[[Post b]] [[T3]] ![[p.png]]',
  'All.\n\n<!-- only: gemini -->\n[a](a.md)\n<!-- /only -->\nEnd.',
  '---\ndraft: true\n---\nHeld.',
];
const TEMPLATES = [
  'by',
  '<%= it.site.posts.map((p) => p.title) %>',
  '<%~ it.site.pages[0]?.content %>',
  '<%= it.site.tags.map((t) => t.posts.length) %>',
  '<%= it.href("c.md") %>',
  '<%~ it.previous?.content %>',
  '<%= JSON.stringify(it.site.data.shelf) %>',
  '<%= Object.keys(it.site.data) %>',
];

const EDITS = {
  text: (site, _, id, n) => site.write({ [`data/${id}.md`]: pick(TEXTS, n) }),
  sameSizeAndTime(site, _, id, n) {
    const path = site.path(`data/${id}.md`);
    const { atime, mtime } = statSync(path);
    site.write({ [`data/${id}.md`]: readFileSync(path, 'utf8').replace(/.$/s, String(n)) });
    utimesSync(path, atime, mtime);
  },
  metadata(_, config, id, n) {
    const changes = [
      { title: `T${n}` },
      { tags: ['tea'] },
      { tags: ['Tea', 'x'] },
      { tags: [] },
      { summary: `S${n}` },
      { draft: true },
      { draft: false },
      { trees: ['gemini'] },
      { trees: undefined },
      { updated: '2026-05-05' },
    ];
    Object.assign(config.posts.find((entry) => entry.id === id) ?? {}, pick(changes, n));
  },
  address: (_, config, id, n) =>
    Object.assign(config.posts.find((entry) => entry.id === id) ?? {}, { date: `202${n}-01-01` }),
  addOrRemove(_, config, id) {
    const others = config.posts.filter((entry) => entry.id !== id);
    config.posts = others.length < config.posts.length ? others : [post(id), ...others];
  },
  config(_, config, __, n) {
    const changes = [
      { title: 'Other' },
      { url: 'https://other.example/' },
      { gemini: undefined },
      { gopher: { url: 'gopher://h.example/', dialect: 'gph', width: 40 } },
      { feeds: { items: 1, tags: true } },
      { language: 'fr' },
      { pages: [] },
      { html: { homePosts: 1 } },
    ];
    Object.assign(config, pick(changes, n));
  },
  page: (site, _, __, n) => site.write({ 'data/about.md': pick(TEXTS, n) }),
  template: (site, _, __, n) => site.write({ 'templates/html/byline.eta': pick(TEMPLATES, n) }),
  file: (site, _, id, n) =>
    n < 3
      ? rmSync(site.path(id < 'c' ? 'data/p.png' : 'static/s.txt'), { force: true })
      : site.write({ [id < 'c' ? 'data/p.png' : 'static/s.txt']: String(n) }),
  output(site, _, id, n) {
    const name = `output/${pick(Object.keys(site.output()).slice(1), n * 7 + id.charCodeAt(0))}`;
    if (n % 2) rmSync(site.path(name));
    else site.write({ [name]: 'tampered' });
  },
  cache(site, _, __, n) {
    for (const name of Object.keys(snapshot(site.path('.cache')))) truncateSync(site.path(`.cache/${name}`), n * 100);
  },
  note(_, config, id, n) {
    const changes = [{ title: undefined }, { title: undefined, link: 'https://example.org/x' }, { title: 'Titled' }];
    Object.assign(config.posts.find((entry) => entry.id === id) ?? {}, pick(changes, n));
    config.notes = { tinylog: n < 7, twtxt: n > 2 };
  },
  series(_, config, id, n) {
    const entry = config.posts.find((one) => one.id === id) ?? {};
    entry.extra = n % 3 ? { series: pick(['Tea', 'Pots'], n) } : undefined;
    config.collections = n > 5 ? { series: { groupBy: 'series' } } : {};
  },
  dataFile(site, _, id, n) {
    const name = id < 'd' ? 'data/shelf.yaml' : 'data/other.json';
    if (n < 2) rmSync(site.path(name), { force: true });
    else site.write({ [name]: `[${n}]` });
  },
  backlink: (site, _, id, n) =>
    site.write({ [`data/${id}.md`]: `See [this](${pick(['a', 'b', 'c', 'about'], n)}.md).` }),
  frontPage(site, config, _, n) {
    site.write({ 'data/index.md': pick(TEXTS, n) });
    config.pages = [...config.pages.filter(({ id }) => id !== 'index'), ...(n < 8 ? [{ id: 'index' }] : [])];
  },
  schedule(_, config, id, n) {
    Object.assign(config.posts.find((entry) => entry.id === id) ?? {}, { date: `210${n}-01-01` });
    config.future = 'hold';
  },
  clock: (_, __, ___, n) => vi.setSystemTime(`210${n}-06-01`),
  menus(_, config, id, n) {
    const changes = [
      { menu: [{ label: 'One', to: `${id}.md` }] },
      { menu: undefined },
      { gopher: { url: 'gopher://h.example/', posts: 'menu', homePosts: 1 } },
      { footer: `See [this](${id}.md).` },
      { search: true },
    ];
    Object.assign(config, pick(changes, n));
  },
};

test('after any edits, the result is that of a clean build', FUZZ_TIMEOUT, async () => {
  onTestFinished(() => vi.useRealTimers());
  const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.constantFrom('a', 'b', 'c', 'd'), fc.nat(9));
  const property = fc.asyncProperty(
    fc.nat(9),
    fc.array(edit, { minLength: 4, maxLength: 10 }),
    async (start, edits) => {
      vi.useRealTimers();
      const config = {
        posts: ['a', 'b', 'c'].map((id) => post(id, { extra: { series: 'Tea' } })),
        pages: [{ id: 'about', title: 'About' }],
        backlinks: start % 2 === 0,
      };
      const texts = Object.fromEntries(['a', 'b', 'c', 'd'].map((id, n) => [`data/${id}.md`, pick(TEXTS, start + n)]));
      const site = makeSite(config, { ...texts, 'templates/html/byline.eta': pick(TEMPLATES, start) });
      await site.build();
      for (const [name, id, n] of edits) {
        EDITS[name](site, config, id, n);
        site.configure(config);
        await expectAsIfClean(site, { drafts: n === 9 });
      }
    },
  );
  await fc.assert(property, runs(30));
});

test.each([
  ['a series', {}, (_, config) => Object.assign(config.posts[0], { title: 'Renamed' })],
  ['a backlink', {}, (site) => site.write({ 'data/a.md': '[d](d.md)' })],
  [
    'a wiki link',
    { 'data/d.md': '[[Renamed]]' },
    (_, config) => Object.assign(config.posts[0], { aliases: ['Renamed'] }),
  ],
  [
    'a data file',
    { 'data/shelf.yaml': 'one', 'templates/html/byline.eta': '<%= it.site.data.shelf %>' },
    (site) => site.write({ 'data/shelf.yaml': 'two' }),
  ],
])('a page follows a change to %s, though its own entry and neighbours stay the same', async (_, files, edit) => {
  const posts = ['a', 'b', 'c', 'd'].map((id) => post(id, { extra: { series: 'Tea' } }));
  const config = { posts, backlinks: true };
  const site = makeSite(config, files);
  await site.build();
  const before = site.read('html/2026-01-31-d.html');
  edit(site, config);
  site.configure(config);
  await expectAsIfClean(site);
  expect(site.read('html/2026-01-31-d.html')).not.toBe(before);
});

test('a page that lists the data files follows a new one', async () => {
  const site = makeSite({ posts: [post('a')] }, { 'templates/html/byline.eta': '<%= Object.keys(it.site.data) %>' });
  await site.build();
  site.write({ 'data/shelf.json': '1' });
  await site.build();
  expect(site.read('html/2026-01-31-a.html')).toContain('shelf');
});

test('the warning about a link changes when its text becomes a draft', async () => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': '[b](b.md)', 'data/b.md': 'Unlisted.' });
  await site.build();
  site.configure({ posts: [post('a'), post('b', { draft: true })] });
  await expectAsIfClean(site);
});

test('the work follows the change, not the size of the site', async () => {
  const posts = manyPosts(60);
  const site = makeSite({ posts }, {}, 'dateFormat: (date) => String(date.getUTCFullYear()),');
  expect((await workOf(site)).byWorkers).toBe(0);
  expect((await workOf(site)).jobs).toBe(0);
  site.write({ 'data/p40.md': 'Edited.' });
  expect((await workOf(site)).jobs).toBe(1);
  site.configure({ posts: [post('new', { tags: ['t1'] }), ...posts] });
  // The post, its neighbour, its tag, the three other lists, the capsule's folder, the feeds and the sitemap.
  expect((await workOf(site)).jobs).toBe(9);
});

test('an edit to the newest post parses that text alone, though the feeds, the home page and the index show others', async () => {
  const code = 'plugins: [{ name: "Spy", transform: (_, { entry }) => void globalThis.parsed.push(entry.id) }],';
  const site = makeSite({ posts: [post('new', { date: '2026-06-01' }), ...manyPosts(60)], search: true }, {}, code);
  vi.stubGlobal('parsed', []);
  onTestFinished(() => vi.unstubAllGlobals());
  await site.build();
  const before = site.output();
  vi.stubGlobal('parsed', []);
  site.write({ 'data/new.md': 'Oolong.' });
  await site.build();
  expect(globalThis.parsed).toEqual(['new']);
  const after = site.output();
  const changed = Object.keys(before).filter((name) => name.includes('search') && after[name] !== before[name]);
  expect(changed).toEqual(['html/search-index/1-0.js', expect.stringMatching(/search-index\/text-/)]);
  await expectAsIfClean(site);
});

test('the cache keeps nothing of a post that is gone', async () => {
  const config = { posts: [post('a', { tags: ['x'] }), post('b')], feeds: { tags: true } };
  const site = makeSite(config, { 'data/a.md': 'Regretted.' });
  await site.build();
  site.configure({ ...config, posts: [post('b')] });
  await site.build();
  expect(Object.values(snapshot(site.path('.cache'))).join()).not.toContain('Regretted');
});

test('nothing that another version of Triptych cached is used', async () => {
  const copy = temporaryFolder();
  for (const name of ['bin', 'dist', 'assets', 'static', 'templates', 'package.json'])
    cpSync(`${REPOSITORY}/${name}`, `${copy}/${name}`, { recursive: true });
  symlinkSync(`${REPOSITORY}/node_modules`, `${copy}/node_modules`);
  const converters = { up: { command: ['sh', '-c', 'printf x >> runs; cat'], extensions: ['up'] } };
  const site = makeSite({ posts: [post('a')], converters }, { 'data/a.up': 'Text.' });
  const conversionsAfterBuild = async () => {
    await run(process.execPath, [`${copy}/bin/triptych.cjs`, 'build', '--root', site.root]);
    return readFileSync(site.path('runs')).length;
  };
  expect([await conversionsAfterBuild(), await conversionsAfterBuild()]).toEqual([1, 1]);
  utimesSync(`${copy}/dist/cli.cjs`, 0, 0);
  expect(await conversionsAfterBuild()).toBe(2);
});

test('a skipped job still warns, and a wrong mode is put right', async () => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': '[x](gone.md)' });
  await site.build();
  expect(await site.errors({ strict: true })).toMatchObject([{ file: 'data/a.md', line: 1 }]);
  chmodSync(site.path('output/gopher/gophermap'), 0o755);
  await site.build();
  expect(statSync(site.path('output/gopher/gophermap')).mode & 0o777).toBe(0o644);
});

test.each([
  ['an import', 'import { text } from "./text.ts";', (text) => ({ 'data/text.ts': `export const text = '${text}';` })],
  [
    'a file',
    'import { readFileSync } from "node:fs"; const text = readFileSync(new URL("text", import.meta.url), "utf8");',
    (text) => ({ 'data/text': text }),
  ],
])('a function is run again when %s that it closes over changes', async (_, prelude, filesWith) => {
  const site = makeSite({ posts: [post('a')] }, {}, 'dateFormat: () => text,');
  site.write({ 'data/articles.ts': prelude + readFileSync(site.path('data/articles.ts')) });
  for (const text of ['FIRST', 'SECOND']) {
    site.write(filesWith(text));
    await site.build();
    expect(site.read('gemini/articles/a.gmi')).toContain(text);
  }
});

const IN_BYLINE = (expression) => ({ 'templates/html/byline.eta': `<%= ${expression} %>` });

test.each([
  [
    "a function in an output's data",
    (x) => [
      `const x = '${x}';`,
      'outputs: () => [{ tree: "html", path: "o", template: "o", data: { f: () => x } }],',
      { 'templates/html/o.eta': '<%= it.data.f() %>' },
    ],
  ],
  [
    'a method',
    (x) => [`class M { f() { return '${x}'; } }`, 'extra: { m: new M() },', IN_BYLINE('it.site.extra.m.f()')],
  ],
  [
    'a function in an entry',
    (x) => [
      '',
      `posts: [...['${x}'].map((x) => ({ id: 'a', title: 'A', date: '2026-01-01', extra: { f: () => x } }))],`,
      IN_BYLINE('it.post.extra.f()'),
    ],
  ],
  [
    'a derived file',
    (x) => [
      `const x = '${x}';`,
      'plugins: [{ name: "P", derive: (file) => file.endsWith(".up") ? { from: "data/a.md", make: async () => Buffer.from(x) } : undefined }],',
      { 'data/a.md': '[x](a.up)' },
    ],
  ],
  [
    'a stylesheet outside static/',
    (x) => ['', '', { 'static/style.scss': '@use "../styles/c";', 'styles/_c.scss': `.${x} { top: 0 }` }],
  ],
  [
    'the list of static files',
    (x) => [
      '',
      "posts: [{ id: 'a', title: 'A', date: '2026-01-01', eta: true }],",
      { [`static/${x}`]: '', 'data/a.md': '<%= [...it.site.staticFiles.keys()].join("+") %>' },
    ],
  ],
  [
    "a helper behind a text's backlinks",
    (x) => [
      '',
      `backlinks: true, helpers: { to: () => '${x}' }, pages: ['first', 'second'].map((id) => ({ id, title: id })), posts: [{ id: 'a', title: 'A', date: '2026-01-01', eta: true }],`,
      { 'data/first.md': '', 'data/second.md': '', 'data/a.md': '[x](<%= it.helpers.to() %>)' },
    ],
  ],
])('a change to %s is not missed', async (_, versionWith) => {
  const site = makeSite();
  for (const value of ['first', 'second']) {
    const [prelude, code, files] = versionWith(value);
    site.write(files);
    site.configure({ posts: [post('a')] }, code);
    site.write({ 'data/articles.ts': prelude + readFileSync(site.path('data/articles.ts')) });
    // Files that have only just changed are never trusted, which would hide the fault.
    await sleep(100);
    expect((await site.build()).written).toBeGreaterThan(0);
  }
  const incremental = site.output();
  rmSync(site.path('.cache'), { recursive: true });
  await site.build();
  expect(incremental).toEqual(site.output());
});
