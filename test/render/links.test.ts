import { expect, test } from 'vitest';
import { gemtextLinks, readHtml, readXml } from '../support/readers.ts';
import { makeSite, post, render } from '../support/site.ts';

const references = (text) => [...text.matchAll(/^\[\d+\] (\S+)$/gm)].map(([, url]) => url);
const linksOf = ({ html, gemini, gopher }) => ({
  html: readHtml(html).links,
  gemini: gemtextLinks(gemini),
  gopher: references(gopher),
});

test("links lead to each protocol's own file, under the base once", async () => {
  const result = await render('[b](b.md#end) ![p](/p.png) [q](/~u/p.png) [x](https://a.example/README.md).', {
    config: { posts: [post('b')] },
    files: { 'static/p.png': 'png' },
  });
  expect(linksOf(result)).toEqual({
    html: ['2026-01-31-b.html#end', 'p.png', 'p.png', 'https://a.example/README.md'],
    gemini: ['b.gmi', '../p.png', 'https://a.example/README.md'],
    gopher: [
      'gopher://example.org/0/~u/article-b.txt',
      'gopher://example.org/I/~u/p.png',
      'https://a.example/README.md',
    ],
  });
  expect(result.problems).toEqual([]);
  for (const tree of ['html', 'gemini', 'gopher']) expect(result.site.read(`${tree}/p.png`)).toBe('png');
});

test('an address of one tree leads to its counterpart in the others', async () => {
  const result = await render(
    '[h](/) [t](/tag-tea.html) [b](2026-01-31-b.html) [l](/index-titles.html) [f](/atom.xml) [g](../tea/).',
    { config: { posts: [post('b', { tags: ['tea'] })] } },
  );
  expect(linksOf(result).html).toEqual([
    'index.html',
    'tag-tea.html',
    '2026-01-31-b.html',
    'index-titles.html',
    'atom.xml',
    'tag-tea.html',
  ]);
  expect(linksOf(result).gemini).toEqual(['../', '../tea/', 'b.gmi', '../atom.xml']);
  expect(result.problems).toEqual([]);
});

test('what a tree lacks is linked on the web, and an unknown path gets a warning', async () => {
  const posts = [post('web', { trees: ['html'] }), post('gem', { trees: ['gemini'] })];
  const result = await render('[w](web.md) [g](gem.md) `/gone.html`\n\nAnd last of all there is [n](/gone.html).', {
    config: { posts },
  });
  const [web, gone, gem] = [
    'https://example.org/~u/2026-01-31-web.html',
    'https://example.org/~u/gone.html',
    'gemini://example.org/~u/articles/gem.gmi',
  ];
  expect(linksOf(result)).toEqual({
    html: ['2026-01-31-web.html', gem, 'gone.html'],
    gemini: [web, 'gem.gmi', gone],
    gopher: [web, gem, gone],
  });
  expect(result.problems).toMatchObject([
    { severity: 'warning', file: 'data/a.md', line: 3, message: expect.stringContaining('/gone.html') },
  ]);
  expect(await result.site.errors({ strict: true })).toMatchObject([{ severity: 'error', file: 'data/a.md', line: 3 }]);
});

test('gemini: and gopher: links work in pages and feeds, and script links do not', async () => {
  const result = await render(
    '[g](gemini://a.example/) [h](gopher://a.example/1/) [j](javascript:void(0)) [k](JaVaScRiPt:x) [d](data:text/html,x).',
  );
  const working = ['gemini://a.example/', 'gopher://a.example/1/'];
  expect(linksOf(result)).toEqual({ html: working, gemini: working, gopher: working });
  expect(readHtml(readXml(result.site.read('html/atom.xml')).texts('entry/content')[0]).links).toEqual(working);
});

test('a file beside a post is published only in the trees that link to it', async () => {
  const files = {
    'data/trip/day.md': '![m](<my map.png>)',
    'data/trip/my map.png': 'png',
    'data/trip/unused.png': 'png',
  };
  const site = makeSite({ posts: [post('trip/day', { trees: ['html', 'gemini'] })] }, files);
  await site.build();
  expect(Object.keys(site.output()).filter((name) => name.endsWith('.png'))).toEqual([
    'gemini/articles/trip/my map.png',
    'html/trip/my map.png',
  ]);
  expect(site.read('gemini/articles/trip/day.gmi')).toContain('=> my%20map.png Image: m');
  expect(site.read('html/2026-01-31-trip-day.html')).toContain('src="trip/my%20map.png"');
});

test('addresses in raw HTML are resolved, except in comments and scripts', async () => {
  const raw = `<p><a title="href=b.md" href='b.md'>b</a><img srcset="p.png 1x, /p.png 2x" src=p.png><!-- <a href="no.md"> --><script>x = '<a href="no.md">'</script></p>`;
  const { html, problems } = await render(raw, { config: { posts: [post('b')] }, files: { 'data/p.png': '' } });
  expect(html).toBe(raw.replace("href='b.md'", 'href="2026-01-31-b.html"').replace('/p.png 2x', 'p.png 2x'));
  expect(problems).toEqual([]);
});

test('a link publishes nothing private', async () => {
  const files = {
    'data/secret.md': 'SECRET',
    'data/unlisted.md': 'SECRET',
    'data/.env': 'SECRET',
    'outside.txt': 'SECRET',
  };
  const text =
    '[a](secret.md) [b](unlisted.md) [c](.env) [d](../outside.txt) [e](articles.ts) [f](/%2e%2e/outside.txt)';
  const { site, problems } = await render(text, { config: { posts: [post('secret', { draft: true })] }, files });
  expect(problems.filter(({ severity }) => severity === 'warning')).toHaveLength(6);
  expect(JSON.stringify(site.output())).not.toMatch(/SECRET|export default|secret\.(html|gmi|txt)/);
});

test('static/_gemini and static/_gopher go to those trees alone', async () => {
  const site = makeSite(
    {},
    {
      'static/_gemini/g.txt': 'g',
      'static/_gopher/caps.txt': 'c',
      'static/.well-known/w.txt': 'w',
      'static/robots.txt': 'mine',
      'static/style.css': 'p{}',
    },
  );
  await site.build();
  expect(Object.keys(site.output()).filter((name) => name.endsWith('.txt'))).toEqual([
    'gemini/g.txt',
    'gopher/caps.txt',
    'html/.well-known/w.txt',
    'html/robots.txt',
  ]);
  expect([site.read('html/robots.txt'), site.read('html/style.css')]).toEqual(['mine', 'p{}']);
});

test('the whole web address of another post leads to the reader’s tree, unless it is shown', async () => {
  const [b, web] = ['https://example.org/~u/2026-01-31-b.html', 'https://example.org/~u/2026-01-31-web.html'];
  const staying = [web, 'https://example.org/~u/2026-01-31-a.html', 'https://example.org/~u/'];
  const text = `Read [b](${b}#end), [c](http://example.org/~u/old.html), <${b}>, ${staying.map((url) => `[x](${url})`)}.`;
  const posts = [post('b'), post('c', { redirectFrom: ['old.html'] }), post('web', { trees: ['html'] })];
  const result = await render(text, { config: { posts } });
  expect(linksOf(result)).toEqual({
    html: [`${b}#end`, 'http://example.org/~u/old.html', b, ...staying],
    gemini: ['b.gmi', 'c.gmi', b, ...staying],
    gopher: ['gopher://example.org/0/~u/article-b.txt', 'gopher://example.org/0/~u/article-c.txt', ...staying],
  });

  result.site.configure({ posts: [post('a'), post('b', { trees: ['html'] })] });
  await result.site.build();
  expect(gemtextLinks(result.site.read('gemini/articles/a.gmi'))[0]).toBe(`${b}#end`);
});

test('gemtext’s addresses are Gemini’s: //host, the capsule’s other posts, and its server’s own paths', async () => {
  const text =
    '=> //other.example/x.gmi X\n=> gemini://example.org/~u/articles/b.gmi B\n=> /cgi-bin/book?sign Book\n=> ../files/ Files';
  const gemini = { url: 'gemini://example.org/~u/', serverPaths: ['cgi-bin/*', 'files/'] };
  const result = await render(text, { extension: 'gmi', config: { gemini, posts: [post('b')] } });
  const [other, book, files] = ['other.example/x.gmi', 'example.org/~u/cgi-bin/book?sign', 'example.org/~u/files/'].map(
    (rest) => `gemini://${rest}`,
  );
  expect(readHtml(result.html).links).toEqual([other, '2026-01-31-b.html', book, files]);
  expect(gemtextLinks(result.gemini)).toEqual([
    other,
    'gemini://example.org/~u/articles/b.gmi',
    '../cgi-bin/book?sign',
    '../files/',
  ]);
  expect(result.gopher.match(/\w+:\/\/\S+/g)).toEqual([other, 'gopher://example.org/0/~u/article-b.txt', book, files]);
  expect(await result.site.cli(['check', '--strict'])).toMatchObject({ status: 0, stderr: '' });
});

test('a script on the hole’s server is a menu, and keeps its query', async () => {
  const gopher = { url: 'gopher://example.org/1/~u/', serverPaths: 'cgi-bin/*' };
  const { html, site } = await render('[Book](/cgi-bin/book?sign)', { config: { gopher } });
  expect(readHtml(html).links).toEqual(['gopher://example.org/1/~u/cgi-bin/book?sign']);
  expect((await site.cli(['check', '--strict'])).stderr).toBe('');
});

test.each(['vbscript:run', 'blob:https://a.example/1', '< javascript:run()>'])('%s is never a link', async (url) => {
  const { html, gemini, gopher, problems } = await render(`A [label](${url}) here.`);
  expect([html, gemini, gopher, problems]).toEqual(['<p>A label here.</p>', 'A label here.', 'A label here.', []]);
});

test('two paths that differ only in letter case are refused', async () => {
  const site = makeSite({ pages: [{ id: 'about', title: 'About' }] }, { 'static/About.html': '' });
  expect(await site.errors()).toMatchObject([{ message: expect.stringContaining('both need html/About.html') }]);
});
