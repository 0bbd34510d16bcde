import { chmodSync, cpSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSite } from '../../src/load/load-site.ts';
import { askGopher, crawl, freePort } from '../support/clients.ts';
import { startGophernicus, startMollyBrown } from '../support/programs.ts';
import { lostFrom, menuItems } from '../support/readers.ts';
import { makeSite, post, REPOSITORY, temporaryFolder, triptych, writeFiles } from '../support/site.ts';

async function serveOnRealServers(site, hole = {}) {
  const [gemini, gopher] = [await freePort(), await freePort()];
  const urls = { gemini: `gemini://localhost:${gemini}/`, gopher: `gopher://localhost:${gopher}/1/` };
  renameSync(site.path('data/articles.ts'), site.path('data/original.ts'));
  site.write({
    'data/articles.ts': `import site from './original.ts';
export default { ...site, gemini: { ...site.gemini, url: '${urls.gemini}' },
  gopher: { ...site.gopher, ...${JSON.stringify(hole)}, url: '${urls.gopher}' } };`,
  });
  expect((await site.cli(['build'])).status).toBe(0);
  await startMollyBrown(site.path('output/gemini'), gemini);
  await startGophernicus(site.path('output/gopher'), gopher);
  return { ...urls, gopherPort: gopher };
}

async function expectWholeSiteReachable(site, form = 'text') {
  const urls = await serveOnRealServers(site, { posts: form });
  const [capsule, hole] = await Promise.all([crawl(urls.gemini), crawl(urls.gopher)]);
  expect([...capsule.dead, ...hole.dead]).toEqual([]);
  const byPath = ({ pages }) =>
    new Map([...pages].map(([url, body]) => [decodeURIComponent(new URL(url).pathname), body]));
  const [gemini, gopher] = [byPath(capsule), byPath(hole)];
  const { posts, tags } = await loadSite({ root: site.root });
  expect(posts.length).toBeGreaterThan(0);
  expect([...tags.keys()].filter(({ slug }) => !gemini.has(`/${slug}/`) || !gopher.has(`/1/${slug}/`))).toEqual([]);
  const lost = posts.flatMap(({ id, date }) => {
    const page = readFileSync(site.path(`output/html/${date.day}-${id}.html`), 'utf8');
    const article = page
      .slice(page.indexOf('<article'), page.lastIndexOf('</article>'))
      .replace(/<footer class="byline">.*/, '');
    const inHole = gopher.get(form === 'menu' ? `/1/article-${id}/` : `/0/article-${id}.txt`);
    return lostFrom(article, gemini.get(`/articles/${id}.gmi`), inHole).map((loss) => `${id}: ${loss}`);
  });
  expect(lost).toEqual([]);
  return [...gemini.keys(), ...gopher.keys()];
}

// CRAWL_SITE names the folder of another site to put through the same crawl.
test.each(['text', 'menu'])(
  'every post and tag of the sample is whole on Molly Brown and, as %s, on gophernicus',
  {
    timeout: 600_000,
  },
  async (form) => {
    const site = makeSite();
    cpSync(`${process.env.CRAWL_SITE ?? REPOSITORY}/data`, site.path('data'), { recursive: true });
    await expectWholeSiteReachable(site, form);
  },
);

test('so are the archive, the front page and the notes', async () => {
  const site = makeSite(
    {
      gemini: { homePosts: 1 },
      gopher: { homePosts: 1 },
      notes: { tinylog: true, twtxt: true },
      footer: '[Home](/)',
      pages: [{ id: 'index' }],
      posts: [post('a'), post('b', { title: undefined }), post('c')],
    },
    { 'data/c.md': '=touch ran\n\n\\* [a](a.md)' },
  );
  expect(await expectWholeSiteReachable(site, 'menu')).toEqual(
    expect.arrayContaining(['/articles/', '/tinylog.gmi', '/twtxt.txt', '/1/_posts_/', '/0/article-c.txt']),
  );
  expect(existsSync(site.path('output/gopher/article-c/ran'))).toBe(false);
});

test('so are odd ids, tags and files', async () => {
  const posts = [post('thé vert', { tags: ['R&D', 'C#', '.NET', 'a b', '茶', '50%', 'what?'] }), post('b')];
  const files = {
    'data/b.md': '[t](<thé vert.md>) ![p](<my pot.png>) [z](/a.zip)',
    'data/my pot.png': 'png',
    'static/a.zip': 'zip',
  };
  await expectWholeSiteReachable(makeSite({ posts }, files));
});

test('gophernicus shows directives as text, and runs nothing', async () => {
  const site = makeSite({}, { 'templates/gopher/home.eta': '<%~ it.description %>' });
  const lines = ['# News', '- one', '* two', '=> about.gmi', '...more', '=touch ran', '~', '!title'];
  site.configure({ description: lines.join('\n') });
  const { gopherPort } = await serveOnRealServers(site);
  expect(menuItems(await askGopher(gopherPort, '/\r\n')).map(({ label }) => label)).toEqual(lines);
  expect(existsSync(site.path('output/gopher/ran'))).toBe(false);
});

test('the example site crawls clean on both', async () => {
  const site = makeSite();
  cpSync(`${REPOSITORY}/examples/garden`, site.root, {
    recursive: true,
    filter: (path) => !/\/(output|\.cache)$/.test(path),
  });
  const urls = await serveOnRealServers(site);
  for (const { pages, dead } of [await crawl(urls.gemini), await crawl(urls.gopher)]) {
    expect(dead).toEqual([]);
    for (const part of ['/series/basics/atom.xml', '/years/2026/page-2/', '/fr/', '/teas/Assam', 'rows.w200.jpg'])
      expect([...pages.keys()].join()).toContain(part);
  }
});

test('an imported hole answers every selector that the old one did, and keeps its front menu', async () => {
  const [before, after] = [await freePort(), await freePort()];
  const [old, root] = [temporaryFolder(), temporaryFolder()];
  const front = 'My hole\n1About\t/about\n==== Writing ====\n0Tea\t/2020-01-02-tea.txt\n0Music\t/music.md\n';
  writeFiles(old, {
    gophermap: front,
    'about/gophermap': '0Me\tme.txt\n',
    'about/me.txt': 'Me.',
    '2020-01-02-tea.txt': 'Tea.',
    'music.md': '# Music\n\nSome *songs*.',
  });
  chmodSync(old, 0o755);
  await triptych(['import', old, root]);
  const config = join(root, 'data/articles.ts');
  writeFileSync(config, readFileSync(config, 'utf8').replace('gopher://example.org/', `gopher://localhost:${after}/`));
  expect((await triptych(['build', '--root', root])).status).toBe(0);
  await startGophernicus(old, before);
  await startGophernicus(join(root, 'output/gopher'), after);
  const [oldHole, newHole] = [
    await crawl(`gopher://localhost:${before}/1/`),
    await crawl(`gopher://localhost:${after}/1/`),
  ];
  const selectors = ({ pages }) => [...pages.keys()].map((url) => new URL(url).pathname.replace(/\/$/, ''));
  expect(selectors(oldHole)).toHaveLength(5);
  expect(selectors(newHole)).toEqual(expect.arrayContaining(selectors(oldHole)));
  expect(newHole.dead).toEqual([]);
  expect(await askGopher(after, '/\r\n')).toMatch(
    /i +My hole.*1About\t.*i +==== Writing ====.*0Tea\t.*0Music\t\/music.md/s,
  );
});
