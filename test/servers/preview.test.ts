import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { crawl } from '../support/clients.ts';
import { ANY_PORTS, eventually, serve } from '../support/preview.ts';
import { openBrowser, program, startTerminal } from '../support/programs.ts';
import { COMMAND, makeSite, post, REPOSITORY, run, temporaryFolder, triptych } from '../support/site.ts';
import { manyPosts } from '../support/work.ts';

const LONG = 'A paragraph.\n\n'.repeat(100);
const twoPosts = () =>
  makeSite(
    { posts: [post('a', { summary: 'S' }), post('b')] },
    { 'data/a.md': `First words. [Onward](b.md)\n\n${LONG}` },
  );

test('a page reloads where it was, and shows an error until it is mended', async () => {
  const site = twoPosts();
  const page = await openBrowser();
  await page.goto(`${(await serve(site)).web}2026-01-31-a.html`);
  await page.evaluate(() => scrollTo(0, 900));
  site.write({ 'data/a.md': `Second words.\n\n${LONG}` });
  await page.getByText('Second words.').waitFor();
  await eventually(() => page.evaluate(() => scrollY)).toBe(900);
  site.write({ 'templates/html/byline.eta': '<%= it.no.such %>' });
  expect(await page.getByRole('alert').textContent()).toContain('templates/html/byline.eta:1');
  site.write({ 'templates/html/byline.eta': 'Mended' });
  await page.getByText('Mended').waitFor();
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a save reloads its own page once, and the home page too', async () => {
  const site = twoPosts();
  const preview = await serve(site);
  const page = await openBrowser();
  await page.goto(`${preview.web}2026-01-31-b.html`);
  let loads = 0;
  page.on('load', () => loads++);
  appendFileSync(site.path('data/b.md'), '\nSecond words.');
  await page.getByText('Second words.').waitFor();
  await eventually(() => preview.page('atom.xml')).toContain('Second words.');
  await page.waitForTimeout(500);
  expect(loads).toBe(1);
  await page.goto(preview.web.href);
  site.write({ 'data/b.md': 'Third words.' });
  await page.getByText('Third words.').waitFor();
});

test("a search of a large site fetches only a word's share of the index, from a disk too", async () => {
  const posts = manyPosts(250);
  const site = makeSite(
    { posts, search: true },
    { 'data/p3.md': 'Oolong 烏龍 café.', 'data/p240.md': 'Oolong again.' },
  );
  await site.build();
  const page = await openBrowser();
  const fetched = [];
  page.on('request', (request) => request.url().includes('search-index/') && fetched.push(request.url()));
  await page.goto(`file://${site.path('output/html/search.html')}?q=OOL`);
  const found = async () => (await page.locator('#search a').allTextContents()).sort();
  await eventually(found).toEqual(['Post p240', 'Post p3']);
  expect([fetched.length, readdirSync(site.path('output/html/search-index')).length]).toEqual([5 + 2, 20 + 250]);
  await page.getByRole('searchbox').fill('oolong 龍 Café');
  await eventually(found).toEqual(['Post p3']);
  await page.getByRole('searchbox').fill('CAFE 烏龍');
  await eventually(() => page.locator('#search mark').allTextContents()).toEqual(['烏龍', 'café']);
  expect(await page.locator('.excerpt').textContent()).toBe('Oolong 烏龍 café.');
  await page.getByRole('searchbox').fill('龍烏');
  await eventually(found).toEqual([]);
});

test('the three panels update on a save, move together, and follow the post being edited', async () => {
  const site = twoPosts();
  const page = await openBrowser();
  const panel = (name) => page.frameLocator(`iframe[name=${name}]`);
  const allShow = async (text) => {
    for (const name of ['html', 'gemini', 'gopher'])
      await eventually(() => panel(name).locator('body').textContent()).toContain(text);
  };
  await page.goto(`${(await serve(site, { args: ['--follow'] })).web}_triptych/`);
  await panel('gopher').getByRole('link', { name: 'Post a' }).click();
  await allShow('First words.');
  site.write({ 'data/a.md': 'Second words. [Onward](b.md)' });
  await allShow('Second words.');
  await panel('html').getByRole('link', { name: 'Onward' }).click();
  await allShow('Text of b.');
  await panel('gemini').getByRole('link', { name: 'Newer: Post a' }).click();
  await allShow('Second words.');
  site.write({ 'data/b.md': 'Third words.' });
  await allShow('Third words.');
});

test('lynx and amfora can browse the preview', async () => {
  const { web, gemini, gopher } = await serve(twoPosts());
  const lynx = async (url) => (await run(program('lynx'), ['-dump', String(url)])).stdout;
  expect(await lynx(web)).toContain('Post a');
  expect(await lynx(/gopher:\S+article-a.txt/.exec(await lynx(gopher))[0])).toContain('First words. Onward[1]');

  const home = temporaryFolder();
  const env = { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8' };
  const tmux = (...args) =>
    execFileSync(program('tmux'), ['-S', join(home, 'tmux'), ...args], { env, encoding: 'utf8' });
  tmux('new-session', '-d', program('amfora'), gemini.href);
  onTestFinished(() => tmux('kill-server'));
  await eventually(() => tmux('capture-pane', '-p')).toMatch(/\[2\] +2026-01-31 Post a/);
  tmux('send-keys', '2');
  await eventually(() => tmux('capture-pane', '-p')).toContain('First words. Onward[1]');
});

test('a site can start from a git URL', async () => {
  const template = makeSite({ title: 'Themed' });
  for (const step of ['init -q', 'add -A', '-c user.name=test -c user.email=test@example.org commit -qm theme'])
    await run(program('git'), step.split(' '), { cwd: template.root });
  const cwd = temporaryFolder();
  expect((await triptych(['init', '.', '--template', `file://${template.root}`], { cwd })).status).toBe(0);
  expect((await run('grep', ['-rl', 'Themed', '.'], { cwd })).stdout).toBe('./data/articles.ts\n');
});

test("the example site's search, script and styles work in a browser, and follow its theme's edits", async () => {
  const site = makeSite();
  cpSync(`${REPOSITORY}/examples/garden`, site.root, {
    recursive: true,
    filter: (path) => !/\/(output|\.cache)$/.test(path),
  });
  const { web } = await serve(site);
  expect((await crawl(web)).dead).toEqual([]);
  const page = await openBrowser();
  await page.goto(web.href);
  await page.getByRole('link', { name: 'Search' }).click();
  await page.waitForURL(/search.html/, { waitUntil: 'load' });
  await page.getByRole('searchbox').fill('nothinglikeit');
  await eventually(() => page.getByRole('status').textContent()).toBe('Nothing was found.');
  await page.getByRole('searchbox').fill('cool pou');
  await eventually(() => page.locator('#search a').allTextContents()).toEqual(['Steeping', 'A sampler']);
  await page.locator('#search a').first().click();
  await page.waitForLoadState('load');
  await page.getByRole('button').click();
  expect(await page.getByRole('button').textContent()).toBe('Steeping');
  const colour = () =>
    page.evaluate(() => getComputedStyle(document.querySelector('.e-content > p a')).color).catch(String);
  expect(await colour()).toBe('rgb(47, 107, 58)');
  site.write({ 'theme/static/_colours.scss': '$leaf: #010203; $young-leaf: white;' });
  await eventually(colour).toBe('rgb(1, 2, 3)');
});

test('on a terminal, a slow build of the preview shows its progress', async () => {
  const slowly = 'const end = Date.now() + 100; while (Date.now() < end);';
  const site = makeSite({ posts: manyPosts(15) }, {}, `plugins: [{ name: 'Slow', transform() { ${slowly} } }],`);
  const command = `XDG_STATE_HOME='${temporaryFolder()}' '${process.execPath}' '${COMMAND}' serve ${ANY_PORTS.join(' ')}`;
  const terminal = startTerminal(command, site.root);
  await terminal.answer('Ctrl-C stops', '\x03');
  expect(terminal.screen()).toMatch(/Building \[[#.]{20}\] \d+\/\d+/);
});
