import { expect, test } from 'vitest';
import { makeSite, post, SETTINGS } from '../support/site.ts';

const said = (problems) =>
  problems.map(({ severity, file, line, fix }) => `${severity} ${file}${line ? ':N' : ''} ${fix}`);

test.each([
  [{}, { 'templates/html/psot.eta': '' }, /^notice templates\/html\/psot.eta .*"templates\/html\/post.eta"/],
  [{}, { 'templates/post.eta': '' }, /^notice templates\/post.eta .*"templates\/html\/post.eta"/],
  [
    { collections: { s: { groupBy: 'seris' } }, posts: [post('a', { extra: { series: 'S' } })] },
    {},
    /^notice data\/articles.ts:N Did you mean "series"/,
  ],
  [{ html: { styles: ['mine.css'] } }, { 'static/mine.css': '' }, /^notice data\/articles.ts:N .*custom.css/],
  [{ html: { styles: ['style.css', 'gone.css'] } }, {}, /^warning data\/articles.ts:N/],
  [{ menu: [{ label: 'Gone', to: '/gone.md' }] }, {}, /^warning data\/articles.ts:N/],
  [{ posts: [post('a', { feedId: 'old.html' })] }, {}, /^notice data\/articles.ts:N .*whole old address/],
  [
    { discover: '*.md' },
    { 'data/a.md': '---\ndate: 2026-01-01\ntemplate: pots\n---\nA' },
    /^notice data\/a.md .*"post"/,
  ],
])('%j with %j is remarked on', async (config, files, remark) => {
  expect(said((await makeSite(config, files).build()).problems)).toEqual([expect.stringMatching(remark)]);
});

test.each([
  [{ posts: [post('a', { description: 'D' })] }, /Did you mean "summary"/],
  [{ highlight: true }, /Did you mean "markdown.highlight"/],
  [{ posts: [post('a', { template: 'gone' })] }, /^error data\/articles.ts:N Create/],
])('%j is an error that says what to do', async (config, remark) => {
  expect(said(await makeSite(config).errors())).toEqual([expect.stringMatching(remark)]);
});

test('partials that are used, front matter’s template and a favicon need no remark', async () => {
  const site = makeSite(
    { discover: '*.md' },
    {
      'data/a.md': '---\ndate: 2026-01-01\ntemplate: photo\n---\nA',
      'templates/html/photo.eta': "<%~ include('parts/frame') %>",
      'templates/html/parts/frame.eta': "<%= it.absolute('/favicon.svg') %>",
      'templates/footer.eta': 'For all trees',
      'static/favicon.svg': '',
    },
  );
  expect((await site.build()).problems).toEqual([]);
  expect(site.read('html/2026-01-01-a.html')).toBe(`${SETTINGS.url}favicon.svg`);
  expect(site.read('html/index.html')).toMatch(/<link rel="icon" href="favicon.svg">.*For all trees/s);
});

test('a deploy says when it would publish the placeholder addresses', async () => {
  const site = makeSite({ url: 'https://example.org/', deploy: { web: { tree: 'html', to: 'live' } } });
  expect((await site.cli(['deploy', '--dry-run'])).stderr).toMatch(/articles.ts:\d+: notice: .*example.org/);
});

test('many warnings of one kind are a few examples and a count, unless all are asked for', async () => {
  const text = Array.from({ length: 200 }, (_, n) => `[x](gone-${n}.md)`).join('\n\n');
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': `${text}\n\nVec<T>` });
  const { stderr } = await site.cli(['build']);
  expect([stderr.match(/gone-/g).length, /197 more/.test(stderr), stderr.includes('<T>')]).toEqual([3, true, true]);
  expect((await site.cli(['build', '--verbose'])).stderr.match(/gone-/g)).toHaveLength(200);
  expect(JSON.parse((await site.cli(['check', '--json'])).stdout).problems).toHaveLength(201);
});

test('the home page shows the opening of a long post, which also describes its page', async () => {
  const long = `## Head\n\nFirst *words*. ${'More. '.repeat(50)}\n\n${'Later. '.repeat(200)}`;
  const site = makeSite({ posts: [post('a'), post('b')] }, { 'data/a.md': long, 'data/b.md': 'One.\n\nTwo.' });
  await site.build();
  expect(site.read('html/index.html')).toMatch(/^(?!.*(Later|Head)).*First.*Read on.*One.*Two(?!.*Read on)/s);
  expect(site.read('html/2026-01-31-a.html')).toMatch(/name="description" content="First words. (More. ){20,25}More…"/);
});

test('a list that is pasted twice is remarked on', async () => {
  const { problems } = await makeSite({}, {}, 'pages: [],\npages: [],').build();
  expect(problems).toMatchObject([{ severity: 'notice', fix: 'Join the two.' }]);
});

test('a link to the file of a former id finds the renamed post', async () => {
  const site = makeSite({ posts: [post('a'), post('new', { formerIds: 'old' })] }, { 'data/a.md': '[Old](old.md)' });
  expect((await site.build()).problems).toEqual([]);
  expect(site.read('gemini/articles/a.gmi')).toContain('=> new.gmi Old');
});
