import { expect, test } from 'vitest';
import { batchesOf } from '../../src/build/threads/workload.ts';
import { loadSite } from '../../src/load/load-site.ts';
import { createRenderer } from '../../src/render/renderer.ts';
import { makeSite, post } from '../support/site.ts';

const postsOf = (count) => Array.from({ length: count }, (_, n) => post(`p${n}`));

test('batches hold each job once and in order, and a long text has one to itself', async () => {
  const { root } = makeSite({ posts: postsOf(72) }, { 'data/p36.md': 'word '.repeat(30_000) });
  const renderer = createRenderer(await loadSite({ root }));
  const batches = batchesOf(renderer.jobs, renderer);
  expect(batches.flat().map(({ id }) => id)).toEqual(renderer.jobs.map(({ id }) => id));
  expect(batches.filter(([{ entry }]) => entry).map(({ length }) => length)).toEqual([32, 4, 1, 32, 3]);
  expect(batches.filter((batch) => batch.some(({ entry }) => !entry) && batch.length > 1)).toEqual([]);
});

test('every bad text of a batch is reported, and the output stays as it was', async () => {
  const site = makeSite({ posts: postsOf(8) });
  await site.build();
  const before = site.output();
  const tooDeep = `Fine.\n\n${'>'.repeat(300)} x`;
  site.write({ 'data/p1.md': 'New.', 'data/p2.md': tooDeep, 'data/p3.md': 'New.', 'data/p4.md': tooDeep });
  expect(await site.errors()).toMatchObject([
    { file: 'data/p2.md', line: 3 },
    { file: 'data/p4.md', line: 3 },
  ]);
  expect(site.output()).toEqual(before);
});

test('a warning stays with the text that caused it', async () => {
  const site = makeSite({ posts: postsOf(4) }, { 'data/p2.md': '[x](gone.md)' });
  expect((await site.build()).problems).toMatchObject([{ file: 'data/p2.md', line: 1 }]);
  site.write({ 'data/p2.md': 'Mended.' });
  expect((await site.build()).problems).toEqual([]);
});

test('a text that cannot be read is named', async () => {
  const site = makeSite({ posts: postsOf(3) });
  const plugin = `plugins: [{ name: 'P', transformSource(text) {
    const { mkdirSync, rmSync } = process.getBuiltinModule('node:fs');
    rmSync(${JSON.stringify(site.path('data/p1.md'))}, { recursive: true });
    mkdirSync(${JSON.stringify(site.path('data/p1.md'))});
    return text;
  } }],`;
  site.configure({ posts: postsOf(3) }, plugin);
  const { status, stderr } = await site.cli(['build']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('data/p1.md')]);
});

test('progress counts jobs, from none to all', async () => {
  const steps = [];
  await makeSite({ posts: postsOf(40) }).build({ onProgress: (done, total) => steps.push([done, total]) });
  const [[first, total]] = steps;
  const counts = steps.map(([done]) => done);
  expect([first, counts.at(-1), total > 40]).toEqual([0, total, true]);
  expect(counts).toEqual([...new Set(counts)].sort((a, b) => a - b));
});
