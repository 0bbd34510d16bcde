import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { gemtextLinks, readHtml, readXml } from '../support/readers.ts';
import { makeSite, post, render, SETTINGS } from '../support/site.ts';

test('every folder above a page or a linked file has an index, which lists what is below it', async () => {
  const site = makeSite(
    {
      permalinks: { gopher: { post: ':year/:month/:id.txt' } },
      posts: [post('tea'), post('trips/japan')],
      pages: [{ id: 'docs/deep/api', title: 'The API' }],
    },
    { 'data/tea.md': '![A pot](img/pot.png)', 'data/img/pot.png': '', 'data/img/unlinked.png': '' },
  );
  await site.build();
  const files = Object.keys(site.output()).filter((name) => /^(?:gemini|gopher)\//.test(name));
  const indexOf = (name) => `${posix.dirname(name)}/${name.startsWith('gemini') ? 'index.gmi' : 'gophermap'}`;
  const reached = files.flatMap((name) => [name, posix.dirname(name)]).filter((name) => name.includes('/'));
  expect(reached.map(indexOf).filter((name) => !files.includes(name))).toEqual([]);
  expect(site.read('gemini/articles/index.gmi')).toContain(
    '=> tea.gmi 2026-01-31 Post tea\n=> trips/japan.gmi 2026-01-31 Post trips/japan\n',
  );
  expect(site.read('gemini/docs/deep/index.gmi')).toContain('=> api.gmi The API\n');
  expect(gemtextLinks(site.read('gemini/articles/img/index.gmi'))).toEqual(['pot.png', '../../']);
  expect(site.read('gopher/2026/gophermap')).toContain('02026-01-31 Post tea\t/~u/2026/01/tea.txt\t');
  expect(await site.cli(['check', '--strict'])).toMatchObject({ status: 0 });
});

test.each([
  ['a file of its own', {}, { 'static/_gemini/articles/index.gmi': 'Mine\n' }, 'Mine\n'],
  ['a tag of that name', { posts: [post('a', { tags: ['articles'] })] }, {}, expect.stringContaining('Posts tagged')],
  ['an index of another name', {}, { 'static/_gemini/articles/index.gemini': '' }, undefined],
  ['a server that lists it', { gemini: { ...SETTINGS.gemini, serverPaths: 'articles/' } }, {}, undefined],
])('the index gives way to %s', async (_, config, files, expected) => {
  const site = makeSite({ posts: [post('a')], ...config }, { 'static/_gemini/files/a.txt': '', ...files });
  await site.build();
  expect([site.output()['gemini/articles/index.gmi'], site.has('gemini/files/index.gmi')]).toEqual([expected, false]);
});

test('a link means a page before it means a folder’s index', async () => {
  const { html, gemini } = await render('[x](/articles)', {
    config: { pages: [{ id: 'articles', title: 'Mine' }] },
    files: { 'data/articles.md': 'Mine.' },
  });
  expect([readHtml(html).links, gemtextLinks(gemini)]).toEqual([['articles.html'], ['../articles.gmi']]);
  expect(await render('=> /articles/ All', { extension: 'gmi' })).toMatchObject({ problems: [], gemini: '=> ./ All' });
});

test('a tag named articles makes room for the archive', async () => {
  const site = makeSite({ gemini: { ...SETTINGS.gemini, homePosts: 1 }, posts: [post('a', { tags: ['articles'] })] });
  await site.build();
  expect(site.read('gemini/articles/index.gmi')).toContain('All posts');
  expect(site.read('gemini/articles/a.gmi')).toContain('=> ../articles_/ Tag: articles');
});

test('separate notes leave the home pages and the main feeds to the essays, and have their own', async () => {
  const notes = Array.from({ length: 25 }, (_, n) => ({
    id: `n${n}`,
    date: `2026-02-${String(n + 1).padStart(2, '0')}`,
  }));
  const site = makeSite({ notes: { separate: true }, posts: [post('essay'), ...notes] });
  await site.build();
  for (const [tree, index] of Object.entries({ html: 'index.html', gemini: 'index.gmi', gopher: 'gophermap' })) {
    expect(site.read(`${tree}/${index}`)).toMatch(/all-notes\/.*Post essay/s);
    expect(site.read(`${tree}/${index}`)).not.toContain('Text of n');
    expect(readXml(site.read(`${tree}/atom.xml`)).texts('entry/title')).toEqual(['Post essay']);
    expect(site.read(`${tree}/all-notes/${index}`).match(/Text of \w+/g)).toHaveLength(25);
    expect(readXml(site.read(`${tree}/all-notes/atom.xml`)).texts('entry/title')).toHaveLength(20);
  }
  expect(site.read('gemini/articles/essay.gmi')).not.toContain('Newer');
});
