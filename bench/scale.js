// Times a build of each kind of large input at two sizes, ten times apart.
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { measured, printMachine, printTable, remove, scratchFolder, TRIPTYCH, write } from './measure.js';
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

function writeWordPressExport(count) {
  const paragraph = `Some <em>ordinary</em> words, with <a href="https://example.org/">a link</a>. ${'Thé for two. '.repeat(16)}\n\n`;
  const item = (n) =>
    `<item><title>Post ${n}</title><link>https://localhost/p${n}/</link><wp:post_name>p${n}</wp:post_name>
    <wp:post_type>post</wp:post_type><wp:status>publish</wp:status><wp:post_date>2020-01-02</wp:post_date>
    <content:encoded><![CDATA[${paragraph.repeat(65)}]]></content:encoded></item>`;
  const head = '<link>https://localhost</link><wp:wxr_version>1.2</wp:wxr_version>';
  write(join(root, 'export.xml'), `<rss><channel>${head}${numbers(count).map(item).join('')}</channel></rss>`);
}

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
  ['50,000 short posts', 50_000, (count) => writeTriptychSite(root, seededPosts(count, 2))],
  ['importing 5,000 WordPress posts, 100 MB', 5000, writeWordPressExport, ['import', 'export.xml', 'new']],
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

const rows = [['Input', 'A tenth of it', 'All of it']];
for (const [name, size, prepare, args = ['build']] of CASES) {
  const row = [name];
  for (const part of [size / 10, size]) {
    remove(root);
    prepare(part);
    const { seconds, megabytes } = await measured([...TRIPTYCH, ...args], {
      cwd: root,
      env: { PATH: process.env.PATH },
    });
    row.push(`${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
  }
  rows.push(row);
}
printTable(rows);
printMachine();
