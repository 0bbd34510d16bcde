import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { makeSite } from '../support/site.ts';
import { manyPosts, workOf } from '../support/work.ts';

test.runIf(availableParallelism() > 1).each(['auto', 'micromark'])(
  'worker threads give the same files and errors with parser %s',
  async (parser) => {
    const posts = manyPosts(1500);
    const files = {
      'templates/html/byline.eta': '<%= it.post.date %> <%= it.post.extra.fails && it.no.such %>',
      ...Object.fromEntries(
        posts.map(({ id }) => [`data/${id}.md`, `${'Some *text*. '.repeat(20)}[x](p7.md) ![p](p.png)`]),
      ),
      'data/p.png': '',
    };
    const site = makeSite(
      { posts, markdown: { parser } },
      files,
      'dateFormat: (date) => "year " + date.getUTCFullYear(),',
    );
    expect((await workOf(site)).byWorkers).toBeGreaterThan(0);
    // A dry run renders on this thread alone.
    const deploy = { copy: { tree: 'html', to: 'copy' } };
    site.configure({ posts, markdown: { parser }, deploy });
    await site.cli(['deploy']);
    expect((await site.cli(['deploy', '--dry-run'])).stdout).toMatch(/^copy: would send 0 files/);
    expect(site.read('html/2026-01-31-p1400.html')).toContain('year 2026');

    const before = site.output();
    site.configure({
      title: 'New',
      markdown: { parser },
      posts: posts.map((entry, n) => ({ ...entry, extra: { fails: n > 700 } })),
    });
    expect(await site.errors()).toMatchObject([{ message: expect.stringContaining('post "p701"') }]);
    expect(site.output()).toEqual(before);
  },
);
