// Times a build of each kind of large input at two sizes, ten times apart.
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { median, printTable, remove, scratchFolder, TRIPTYCH, timed, write } from './measure.js';
import { seededPosts, writeTriptychSite } from './posts.js';

const root = join(scratchFolder(), 'site');
const [post] = seededPosts(1);
const numbers = (count) => Array.from({ length: count }, (_, n) => n);
const text = (body, settings) => writeTriptychSite(root, [{ ...post, body }], settings);
const longPost = (size) => seededPosts(1, size / 240)[0].body;
const table = (rows) =>
  `| a | b |\n|-|-|\n${numbers(rows)
    .map((n) => `| [row](https://example.org/${n}) | ${n} |\n`)
    .join('')}`;
const sampler = readFileSync(new URL('../examples/garden/data/sampler.md', import.meta.url), 'utf8');
const everyConstruct = (size) => sampler.replace(/^!.*|\{#\w+\}/gm, '').repeat(size / sampler.length);
const micromark = { markdown: { parser: 'micromark' } };

const CASES = [
  ['a post of 1 MB', 1e6, (size) => text(longPost(size))],
  ['the same, micromark only', 1e6, (size) => text(longPost(size), micromark)],
  ['500 kB of every construct', 5e5, (size) => text(everyConstruct(size), { markdown: { math: true, emoji: true } })],
  ['a table of 10,000 rows', 10_000, (rows) => text(table(rows))],
  ['the same, micromark only', 10_000, (rows) => text(table(rows), micromark)],
  [
    '5,000 tags',
    5000,
    (count) =>
      writeTriptychSite(
        root,
        seededPosts(count / 10, 1).map((one, n) => ({ ...one, tags: numbers(10).map((t) => `t${n}-${t}`) })),
      ),
  ],
  [
    'a static file of 1 GB',
    1e9,
    (size) => {
      text('');
      write(join(root, 'static/big'), '');
      truncateSync(join(root, 'static/big'), size);
    },
  ],
];

const rows = [['Input', 'A tenth of it', 'All of it', 'Ratio']];
for (const [name, size, prepare] of CASES) {
  const seconds = [];
  for (const part of [size / 10, size]) {
    const runs = [];
    for (let run = 0; run < 3; run++) {
      remove(root);
      prepare(part);
      runs.push(await timed([...TRIPTYCH, 'build'], { cwd: root, env: { PATH: process.env.PATH } }));
    }
    seconds.push(median(runs));
  }
  rows.push([name, ...seconds.map((one) => `${one.toFixed(2)} s`), (seconds[1] / seconds[0]).toFixed(1)]);
}
printTable(rows);
