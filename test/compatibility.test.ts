// What the releases promised. Add to this file, but change nothing in it or in its fixtures: see docs/architecture.md.
import { cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS, COMMON_FLAGS } from '../src/cli/commands.ts';
import { makeSite, post, REPOSITORY, run, snapshot, temporaryFolder, triptych, writeFiles } from './support/site.ts';

const RECORD = 'output/.triptych-files.json';
const MANIFEST = 'capsule/.triptych-manifest.json';

/** The site, with the record of its last build and the capsule that it was deployed to. */
function storedSite() {
  const root = temporaryFolder();
  cpSync(join(REPOSITORY, 'test/fixtures/format-1'), root, { recursive: true });
  const read = (name) => readFileSync(join(root, name), 'utf8');
  const recorded = JSON.parse(read(RECORD)).files;
  writeFiles(root, Object.fromEntries(recorded.map((name) => [`output/${name}`, 'From the last build'])));
  return {
    root,
    read,
    recorded,
    has: (name) => existsSync(join(root, name)),
    edit: (name, from, to) => writeFiles(root, { [name]: read(name).replace(from, to) }),
    cli: (...args) => triptych([...args, '--root', root]),
  };
}

test('a format 1 site builds without a warning, at the addresses that it had', async () => {
  const site = storedSite();
  expect(await site.cli('build', '--strict')).toMatchObject({ status: 0, stderr: '' });
  expect(JSON.parse(site.read(RECORD)).files).toEqual(expect.arrayContaining(site.recorded));
  expect(Object.values(snapshot(join(site.root, 'output')))).not.toContain('From the last build');
});

test('its template sees the context that it saw', async () => {
  const site = storedSite();
  await site.cli('build');
  const context = (name) => JSON.parse(site.read(name).split('```')[1]);
  const seen = context('capsule/articles/tea.gmi');
  // The one corrected result: the newer post, `the`, is in French, and so is not this English one's neighbour.
  const corrected = JSON.parse(JSON.stringify(seen).replace('"first","the"]', '"first",null]'));
  expect(context('output/gemini/articles/tea.gmi')).toMatchObject(corrected);
});

test('a format 1 record tells our files from the user’s', async () => {
  const site = storedSite();
  writeFiles(site.root, { 'output/html/mine.txt': 'Mine' });
  expect((await site.cli('clean')).status).toBe(0);
  expect(snapshot(join(site.root, 'output'))).toEqual({ 'html/mine.txt': 'Mine' });
});

test('a format 1 manifest tells what to keep, and what to delete', async () => {
  const site = storedSite();
  writeFiles(site.root, { 'capsule/mine.txt': 'Mine' });
  site.edit('data/articles.ts', /\n *discover:.*/, '');
  const [target] = JSON.parse((await site.cli('deploy', 'capsule', '--json')).stdout).targets;
  expect(target.deleted).toEqual(['articles/found/found.gmi']);
  expect(target.unchanged).toBeGreaterThan(0);
  expect([site.has('capsule/articles/found/found.gmi'), site.has('capsule/mine.txt')]).toEqual([false, true]);
});

test.each([
  ['data/articles.ts', 'build', 'output'],
  [RECORD, 'build', 'output'],
  [RECORD, 'clean', 'output'],
  [MANIFEST, 'deploy capsule --allow-deletes', 'capsule'],
])('a newer %s stops %s, and %s stays as it is', async (name, command, folder) => {
  const site = storedSite();
  site.edit(name, /(version"?: ?)1/, (_, key) => `${key}99`);
  const before = snapshot(join(site.root, folder));
  expect(await site.cli(...command.split(' '))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/newer Triptych.*format 99.*Upgrade/s),
  });
  expect(snapshot(join(site.root, folder))).toEqual(before);
});

test('the commands and flags', () => {
  const names = (flags) => Object.entries(flags).map(([name, { value }]) => `--${name}${value ? '=' : ''}`);
  const lines = Object.entries(COMMANDS).map(([name, { operands, flags }]) => [name, ...operands, ...names(flags)]);
  expect([names(COMMON_FLAGS), ...lines].map((words) => words.join(' '))).toEqual([
    '--root= --verbose --help',
    'init DIR --template= --use=',
    'new TITLE --tags= --date= --id= --draft --page --gemtext --note',
    'serve --follow --host= --http-port= --gemini-port= --gopher-port=',
    'check --external --live --timeout= --drafts --strict --json',
    'build --drafts --strict',
    'deploy [TARGET...] --dry-run --verify --force --allow-deletes --strict --json',
    'import OLD NEW --encoding= --built=',
    'inspect [ID] --drafts',
    'templates [NAME...]',
    'upgrade --use=',
    'clean',
  ]);
});

test('the exports', async () => {
  const script = "console.log(Object.keys(await import('triptych')).join(' '))";
  const { stdout } = await run(process.execPath, ['--input-type=module', '-e', script], { cwd: REPOSITORY });
  expect(stdout).toBe('SiteError build defineSite\n');
});

test('the exported types', () => {
  const index = join(REPOSITORY, 'src/index.ts');
  const names = [...readFileSync(index, 'utf8').matchAll(/^export (?:type )?(.*) from '(.*)'/gm)].flatMap(
    ([, list, file]) =>
      list === '*'
        ? readFileSync(join(dirname(index), file), 'utf8').match(/(?<=^export (?:type|interface) )\w+/gm)
        : (list.match(/\b[A-Z]\w+/g) ?? []),
  );
  const promised = `BuildOptions BuildResult CollectionConfig CollectionData ConverterConfig DateFormat DateInput
    DateView DerivedFile EntryInfo ExtraOutput FeedLink FeedsConfig FileOutput Format GeminiConfig
    GopherConfig Helper HtmlConfig MarkdownConfig Mirror PageConfig PageKind PageOutput ParseContext
    PerTree PictureView Plugin PostConfig PostView Problem SiteConfig SiteData SiteError SiteInfo SiteView TagView
    TargetConfig TemplateContext TextContext TextReader Tree Words`;
  expect(names.sort()).toEqual(promised.split(/\s+/));
});

test('format 1 news reaches `after`, and newer news stops the deploy', async () => {
  const site = storedSite();
  const news = 'capsule/.triptych-news.json';
  await site.cli('deploy', 'capsule');
  site.edit('data/articles.ts', "to: 'capsule'", "to: 'capsule', after: ['cat']");
  cpSync(join(REPOSITORY, 'test/fixtures/news-1.json'), join(site.root, news));
  site.edit(news, '"version":1', '"version":99');
  expect((await site.cli('deploy', 'capsule')).stderr).toMatch(/newer Triptych.*format 99/);
  site.edit(news, '"version":99', '"version":1');
  expect([(await site.cli('deploy', 'capsule')).stderr, site.has(news)]).toEqual([
    'articles/gone.gmi\natom.xml\n',
    false,
  ]);
});

test('what release 1.1 added: its keys, its addresses and its manifest', async () => {
  const root = temporaryFolder();
  cpSync(join(REPOSITORY, 'test/fixtures/release-1.1'), root, { recursive: true });
  const { stdout } = await triptych(['deploy', 'hole', '--strict', '--json', '--allow-deletes', '--root', root]);
  expect(JSON.parse(stdout).targets).toMatchObject([{ deleted: ['gone.cgi'] }]);
  expect(statSync(join(root, 'hole/a.cgi')).mode & 0o777).toBe(0o755);
  const promised = {
    'html/index.html': /custom.css.*rel="me".*The pot.*Welcome in.*A short note.*Steeped by hand/s,
    'html/2026-01-31-pot.html': /pot.png.*<mfrac>.*🍵.*mailto:me@leaves.example/s,
    'html/2026-01-31-kettle.html': /url=2026-01-31-pot.html/,
    'html/atom.xml': /<id>https:\/\/leaves.example\/2026-01-31-kettle.html</,
    'html/tea.xml': /<rss.*example.org\/story/s,
    'html/words.txt': /A short note/,
    'html/twtxt.txt': /^2026-02-01T09:30:00Z\tA short note/m,
    'html/search.html': /search-index.js/,
    'gemini/tinylog.gmi': /^## 2026-02-01 09:30/m,
    'gemini/articles/pot.gmi': /a book\[a\]/,
    'gemini/articles/index.gmi': /Théière/,
    'gopher/article-pot.txt': /Theiere/,
    'gopher/article-pot/gophermap': /^h.*URL:https:\/\/example.org\/book/m,
  };
  for (const [name, pattern] of Object.entries(promised))
    expect(readFileSync(join(root, 'output', name), 'utf8'), name).toMatch(pattern);
  expect(existsSync(join(root, 'output/gemini/articles/later.gmi'))).toBe(false);
});

test.each([
  ['_id: abc', 'html/2026-01-31-abc.html'],
  ['permalink: https://old.example/b.html', 'html/b.html'],
  ['tags: ["#tea"]', 'html/tag-_23tea.html'],
])('front matter with %s keeps the address %s', async (line, address) => {
  const site = makeSite({ discover: '*.md' }, { 'data/a.md': `---\ndate: 2026-01-31\n${line}\n---\nText.` });
  await site.build({ strict: true });
  expect(site.has(address)).toBe(true);
});

test('front matter that holds a post back, names a title by its file, or asks for a list’s template', async () => {
  const dated = (line) => `---\ndate: 2026-01-31\n${line}\n---\nText.`;
  const files = { 'data/a.md': dated('_status: draft'), 'data/1984.md': dated('template: moved') };
  const site = makeSite({ discover: '*.md' }, files);
  await site.build({ strict: true });
  expect(site.has('gemini/articles/a.gmi')).toBe(false);
  expect(site.read('gemini/articles/1984.gmi')).toMatch(/^# 1984\n.*Text\./s);
});

test('a site’s own templates whose names are now built in', async () => {
  const site = makeSite(
    { posts: [post('a')], pages: [{ id: 'all', title: 'All', template: 'archive' }] },
    {
      'templates/html/post.eta': "<% layout('layout') %><%~ include('footer') %>",
      'templates/html/footer.eta': 'End of <%= it.post.title %>',
      'templates/gemini/post.eta': "<%~ include('archive') %>",
      'templates/archive.eta': 'Mine',
    },
  );
  await site.build({ strict: true });
  expect(site.read('html/2026-01-31-a.html').match(/End of Post a/g)).toHaveLength(1);
  expect(site.read('html/index.html')).not.toContain('End of');
  expect(site.read('gemini/articles/a.gmi')).toBe('Mine\n');
  for (const name of ['gemini/all.gmi', 'gopher/all.txt'])
    expect(site.read(name).match(/Text of all|Home/g)).toEqual(['Text of all', 'Home']);
});
