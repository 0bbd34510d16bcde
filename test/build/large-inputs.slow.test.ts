// That these finish at all. `make bench-scale` measures how their cost grows.
import { statSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeSite, post, render } from '../support/site.ts';

test('a post of 1 MB and a table of 10,000 rows reach every tree whole', async () => {
  const rows = Array.from({ length: 10_000 }, (_, n) => `| [row${n}](https://a.example/${n}) | ${n} |\n`).join('');
  const { html, gemini, gopher } = await render(
    `${'A *few* words and a [link](a.md).\n\n'.repeat(30_000)}| a | b |\n|-|-|\n${rows}`,
  );
  for (const text of [html, gemini, gopher])
    expect([text.match(/few/g).length, text.match(/a\.example/g).length]).toEqual([30_000, 10_000]);
});

test('5,000 tags each get their pages', async () => {
  const posts = Array.from({ length: 50 }, (_, n) =>
    post(`p${n}`, { tags: Array.from({ length: 100 }, (__, t) => `t${n}-${t}`) }),
  );
  const { files } = await makeSite({ posts }).build();
  expect(files.filter(({ path }) => /^(tag-)?t\d+-\d+/.test(path))).toHaveLength(15_000);
});

test('a large static file is built, checked and deployed without being held in memory', async () => {
  const size = 400 * 1024 * 1024;
  const site = makeSite(
    { deploy: { web: { tree: 'html', to: 'copy' } } },
    { 'static/big.iso': '', 'peak.cjs': 'process.on("exit", () => console.log(process.resourceUsage().maxRSS))' },
  );
  truncateSync(site.path('static/big.iso'), size);
  for (const args of [['deploy'], ['deploy', '--verify'], ['check']]) {
    const { status, stdout } = await site.cli(args, { env: { NODE_OPTIONS: `--require ${site.path('peak.cjs')}` } });
    expect(status).toBe(0);
    expect(Number(stdout.trim().split('\n').at(-1)) * 1024).toBeLessThan(size * 0.6);
  }
  expect(statSync(site.path('copy/big.iso')).size).toBe(size);
});

test('15 MB of prose with one definition list is built', async () => {
  const { gemini } = await render(`${`${'A few words of prose. '.repeat(45)}\n\n`.repeat(15_000)}Tea\n: Leaf`);
  expect(gemini.endsWith('Tea\n* Leaf')).toBe(true);
});
