import { existsSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readXml } from '../support/readers.ts';
import { COMMAND, makeSite, post, run, snapshot, temporaryFolder, writeFiles } from '../support/site.ts';

async function cleanBuildOf(site) {
  for (const folder of ['output', '.cache']) rmSync(site.path(folder), { recursive: true, force: true });
  await site.build();
  return site.output();
}

test('a renamed post and a drafted tag leave no trace, even without the cache', async () => {
  const site = makeSite({ posts: [post('before'), post('withheld', { tags: ['lonely'] })] });
  await site.build();
  rmSync(site.path('.cache'), { recursive: true, force: true });
  site.configure({ posts: [post('after'), post('withheld', { tags: ['lonely'], draft: true })] });
  await site.build();
  expect(JSON.stringify([site.output(), readdirSync(site.path('output'), { recursive: true })])).not.toMatch(
    /before|withheld|lonely/,
  );
  await site.build({ drafts: true });
  expect(site.read('gemini/articles/withheld.gmi')).toContain('Draft');
});

test('a post dated in the future is published', async () => {
  const site = makeSite({ posts: [post('a', { date: '2999-01-01' })] });
  await site.build();
  expect(site.has('html/2999-01-01-a.html')).toBe(true);
});

test('a site without posts is valid, and a post without tags shows none', async () => {
  const site = makeSite();
  expect((await site.build()).problems).toEqual([]);
  expect(readXml(site.read('html/atom.xml')).texts('title')).toEqual(['Notes']);
  site.configure({ posts: [post('a')] });
  await site.build();
  for (const name of ['html/2026-01-31-a.html', 'gemini/articles/a.gmi', 'gopher/article-a.txt'])
    expect(site.read(name)).not.toContain('Tag');
});

test.each(['.', '..', 'data', 'static/out'])('output %s is refused before any write', async (output) => {
  const site = makeSite({ output });
  const before = snapshot(site.root);
  expect((await site.errors())[0].message).toMatch(/overlaps the site's sources/);
  expect((await site.cli(['clean'])).status).toBe(1);
  expect(snapshot(site.root)).toEqual(before);
});

test.each([
  ['output', 'data'],
  ['output/html', 'data'],
  ['output/gopher', 'templates'],
  ['output/gemini/articles', 'data'],
])('%s as a link to %s is refused', async (link, target) => {
  const site = makeSite({ posts: [post('a')] });
  const before = snapshot(site.path('data'));
  mkdirSync(site.path(`${link}/..`), { recursive: true });
  symlinkSync(site.path(target), site.path(link));
  expect((await site.errors())[0].message).toMatch(/overlaps the site's sources/);
  expect(snapshot(site.path('data'))).toEqual(before);
  expect(existsSync(site.path('templates'))).toBe(false);
});

test('in a linked web root, only our own files are ever removed', async () => {
  const webRoot = temporaryFolder();
  const foreign = { '.git/HEAD': 'ref', 'img/theirs.png': 'x', 'notes.txt': 'mine' };
  writeFiles(webRoot, foreign);
  const site = makeSite({ posts: [post('a')] }, { 'output/.gitkeep': '', 'static/img/ours.png': '' });
  symlinkSync(webRoot, site.path('output/html'));
  await site.build();
  site.configure({ posts: [post('b')] });
  await site.build();
  expect(readdirSync(webRoot).filter((name) => name.startsWith('2026'))).toEqual(['2026-01-31-b.html']);
  expect((await site.cli(['clean'])).status).toBe(0);
  expect(snapshot(webRoot)).toEqual(foreign);
  expect(readdirSync(site.path('output'))).toEqual(['.gitkeep', 'html']);
});

test('an edited record cannot lead a removal out of the trees', async () => {
  const record = JSON.stringify({ version: 1, files: ['html/../../data/a.md', '../data/a.md', 'mine.txt'] });
  const site = makeSite({ posts: [post('a')] }, { 'output/.triptych-files.json': record, 'output/mine.txt': '' });
  await site.build();
  expect([existsSync(site.path('data/a.md')), site.has('mine.txt')]).toEqual([true, true]);
});

test('a file of ours can become a folder and back, but never one of the user', async () => {
  const site = makeSite({}, { 'static/x': 'file' });
  for (const name of ['x', 'x/y', 'x']) {
    rmSync(site.path('static'), { recursive: true });
    site.write({ [`static/${name}`]: name });
    await site.build();
    expect(site.read(`html/${name}`)).toBe(name);
  }
  site.write({ 'output/html/z/mine.txt': '', 'static/z': '', 'static/x': 'changed' });
  const before = site.output();
  expect(await site.errors()).toMatchObject([{ file: 'output/html/z/mine.txt' }]);
  expect(site.output()).toEqual(before);
});

test('a failed build leaves the last output as it was', async () => {
  const site = makeSite({ posts: [post('a'), post('b')] });
  await site.build();
  const before = site.output();
  site.write({
    'data/a.md': 'Changed.',
    'templates/gopher/post.eta': '<% if (it.post.id === "b") throw new Error("no") %>',
  });
  await site.errors();
  expect(site.output()).toEqual(before);
});

test('unchanged files keep their mtime, and changed ones are replaced, not rewritten', async () => {
  const site = makeSite({ posts: [post('a'), post('b')] }, { 'static/s.txt': 's' });
  await site.build();
  const stat = (name) => statSync(site.path(`output/${name}`));
  for (const name of Object.keys(site.output())) utimesSync(site.path(`output/${name}`), 1000, 1000);
  const inode = stat('gemini/articles/a.gmi').ino;
  site.write({ 'data/a.md': 'Changed.' });
  await site.build();
  for (const name of ['gemini/articles/b.gmi', 'html/s.txt', 'gopher/gophermap'])
    expect(stat(name).mtimeMs).toBe(1_000_000);
  expect(stat('gemini/articles/a.gmi').ino).not.toBe(inode);
});

test.each(['077', '000'])('files are 0644 and folders 0755 under umask %s', async (umask) => {
  const site = makeSite({ posts: [post('a', { tags: ['t'] })] }, { 'static/deep/er/run.sh': '' });
  await run(
    'sh',
    ['-c', `chmod 700 static/deep/er/run.sh; umask ${umask}; "$0" "$1" build`, process.execPath, COMMAND],
    { cwd: site.root },
  );
  const names = ['.', ...readdirSync(site.path('output'), { recursive: true })];
  expect(new Set(names.map((name) => statSync(site.path(`output/${name}`)).mode.toString(8)))).toEqual(
    new Set(['40755', '100644']),
  );
});

test.each(
  Object.entries({
    'a partial': (site) => site.write({ 'templates/html/byline.eta': 'by' }),
    'the base URL': (site) => site.configure({ posts: [post('a')], url: 'https://other.example/' }),
    'a text whose mtime is restored': (site) => {
      site.write({ 'data/a.md': 'Text of z.\n' });
      utimesSync(site.path('data/a.md'), 1000, 1000);
    },
    'a deleted output': (site) => rmSync(site.path('output/gemini/articles'), { recursive: true }),
  }),
)('after %s, the bytes are those of a clean build', async (_, change) => {
  const site = makeSite({ posts: [post('a')] });
  utimesSync(site.path('data/a.md'), 1000, 1000);
  await site.build();
  change(site);
  expect((await site.build()).written).toBeGreaterThan(0);
  expect(site.output()).toEqual(await cleanBuildOf(site));
});

test("a byte-order mark, CRLF, the machine's zone and its locale change nothing", async () => {
  const files = {
    'data/a.md': '# Post a\n\n```\nx\n```\nup  \ndown\n',
    'data/b.gmi': '# T\n=> a.md A\n',
    'templates/gopher/page.eta': 'a\n<% if (1) { %>\nb\n<% } %>\n',
  };
  const site = makeSite({ posts: [post('a'), post('b')], pages: [{ id: 'p', title: 'P' }] }, files);
  const clean = await cleanBuildOf(site);
  site.write(
    Object.fromEntries(
      Object.entries(snapshot(site.root))
        .filter(([name]) => /^(data|templates)/.test(name))
        .map(([name, text]) => [name, `\ufeff${text.replaceAll('\n', '\r\n')}`]),
    ),
  );
  expect((await site.cli(['build'], { env: { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8' } })).status).toBe(0);
  expect(site.output()).toEqual(clean);
});

test('a source that is reached through a link, or lies in the theme, is never written over', async () => {
  const site = makeSite(
    {},
    { 'www/photos/p.jpg': 'only copy', 'static/a': '', 'output/.gitkeep': '', 'th/static/b': '' },
  );
  symlinkSync(site.path('www/photos'), site.path('static/photos'));
  site.configure({ deploy: { web: { tree: 'html', to: 'www' } } });
  expect((await site.cli(['deploy'])).stderr).toContain('overlaps');
  rmSync(site.path('output/html'), { recursive: true });
  symlinkSync(site.path('www'), site.path('output/html'));
  for (const command of ['build', 'clean']) expect((await site.cli([command])).stderr).toContain('overlaps');
  expect(snapshot(site.path('www'))).toEqual({ 'photos/p.jpg': 'only copy' });
  site.configure({ theme: './th', output: 'th/static' });
  expect((await site.errors())[0].message).toContain('overlaps');
});

test("someone else's file at an address of the site is kept aside", async () => {
  const site = makeSite({}, { 'output/html/robots.txt': 'by hand' });
  expect((await site.build()).problems).toMatchObject([{ severity: 'notice', file: 'output/html/robots.txt' }]);
  await site.cli(['clean']);
  expect(site.output()).toEqual({ 'replaced/html/robots.txt': 'by hand' });
});

test('a name that could not be recorded is refused', async () => {
  expect((await makeSite({}, { 'static/a\\b': '' }).errors())[0].message).toContain('backslash');
});
