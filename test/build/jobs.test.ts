import { expect, test } from 'vitest';
import { makeSite, post } from '../support/site.ts';

const postsOf = (count) => Array.from({ length: count }, (_, n) => post(`p${n}`));

test('every bad text is reported, and the output stays as it was', async () => {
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
