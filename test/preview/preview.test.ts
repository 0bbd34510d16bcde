import { once } from 'node:events';
import { existsSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { expect, test } from 'vitest';
import { askGemini, askGopher, crawl, HOST, listen } from '../support/clients.ts';
import { ANY_PORTS, eventually, serve } from '../support/preview.ts';
import { makeSite, post, temporaryFolder, writeFiles } from '../support/site.ts';

const POSTS = [post('a', { tags: ['thé vert'] }), post('draft', { draft: true })];
const FILES = { 'data/a.md': '[d](draft.md) ![p](/~u/p.png)', 'static/p.png': 'png' };

test.each(['gophermap', 'gph'])(
  'the preview crawls clean on all three protocols, drafts included, with %s menus',
  async (dialect) => {
    const site = makeSite({ posts: POSTS, gopher: { url: 'gopher://example.org/1/~u/', dialect } }, FILES);
    const preview = await serve(site);
    for (const start of [preview.web, preview.gemini, preview.gopher, new URL('/_triptych/', preview.web)]) {
      const { pages, dead } = await crawl(start);
      const all = [...pages.values()].join();
      expect(dead).toEqual([]);
      expect(all).toContain('Text of draft');
      expect(all).not.toContain('example.org');
    }
    expect(existsSync(site.path('output'))).toBe(false);
    preview.child.kill('SIGINT');
    expect(await preview.exited).toBe(0);
  },
);

test('it follows texts, imports, new folders, and saves by rename', async () => {
  const site = makeSite({}, { 'data/a.md': 'One', 'lib/title.ts': 'export default "First";' });
  site.write({
    'data/articles.ts': `import title from '../lib/title.ts';\nexport default { title, url: 'https://example.org/', posts: [${JSON.stringify(post('a'))}] };`,
  });
  const preview = await serve(site);
  expect([preview.gemini, preview.gopher]).toEqual([undefined, undefined]);
  const shows = (text, path = '2026-01-31-a.html') => eventually(() => preview.page(path)).toContain(text);
  for (const text of ['Two', 'Three']) {
    site.write({ 'data/a.md~': text });
    renameSync(site.path('data/a.md~'), site.path('data/a.md'));
    await shows(text);
  }
  for (const text of ['Four', 'Five', 'Six']) site.write({ 'data/a.md': text });
  await shows('Six');
  site.write({ 'lib/title.ts': 'export default "Second";' });
  await shows('Second');
  site.write({ 'templates/html/byline.eta': 'Own byline' });
  await shows('Own byline');
  site.write({ 'static/deep/s.txt': 'Static' });
  await shows('Static', 'deep/s.txt');
  // In one step, since a build that is still under way would refill a folder while it is being emptied.
  renameSync(site.path('.cache'), site.path('discarded'));
  rmSync(site.path('static'), { recursive: true });
  await shows('Page not found', 'deep/s.txt');
  await shows('Six');
});

test('an error leaves the last good site up, and mending it recovers', async () => {
  const site = makeSite({ posts: [post('a', { date: 'never' })] });
  const preview = await serve(site);
  expect(preview.log).toContain('"never" is not a date');
  expect((await fetch(preview.web)).status).toBe(503);
  site.configure({ title: 'Good' });
  await eventually(() => preview.page('/')).toContain('Good');
  site.write({ 'data/articles.ts': 'export default {' });
  await eventually(() => preview.log).toContain('data/articles.ts:1: error');
  expect(await preview.page('/')).toContain('Good');
  site.configure({ title: 'Better' });
  await eventually(() => preview.page('/')).toContain('Better');
});

test('it serves only outputs, and survives malformed, oversized and stalled requests', async () => {
  const preview = await serve(makeSite({ posts: POSTS }, FILES));
  const [web, gemini, gopher] = [preview.web, preview.gemini, preview.gopher].map(({ port }) => Number(port));
  const stalled = [web, gemini, gopher].map((port) => once(connect(port, HOST).resume(), 'close'));
  const http = (target, host = 'localhost') =>
    askGopher(web, `GET ${target} HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\n\r\n`);
  for (const path of [
    '/../../../data/articles.ts',
    '/%2e%2e%2f.triptych-files.json',
    '/_triptych/gemini/..%2f..%2f..%2fdata/a.md',
    '/%00',
    '/%',
  ]) {
    expect(await http(path)).toMatch(/^HTTP\/1.1 404/);
    expect((await askGemini(gemini, `gemini://localhost${path}\r\n`)).header).toMatch(/^51/);
    expect(await askGopher(gopher, `${path}\r\n`)).toMatch(/^3Not found/);
  }
  expect(await http('/', 'rebound.example')).toMatch(/^HTTP\/1.1 403/);
  expect(await askGopher(web, 'nonsense\r\n\r\n')).toMatch(/^HTTP\/1.1 400/);
  for (const request of ['\r\n', '/\r\n', `gemini://localhost/${'a'.repeat(1024)}\r\n`, 'x'.repeat(5000)]) {
    expect((await askGemini(gemini, request)).header).toMatch(/^59/);
  }
  expect(await askGopher(gopher, 'x'.repeat(5000))).toMatch(/^3The selector is too long/);
  await askGopher(gemini, 'not TLS\r\n').catch(String);
  await Promise.all(stalled);
  expect((await askGemini(gemini, 'gemini://localhost/_tags_\r\n')).header).toBe('31 /_tags_/');
  expect((await askGemini(gemini, 'gemini://localhost\r\n')).header).toBe('20 text/gemini; charset=utf-8; lang=en');
  expect(await askGopher(gopher, '\r\n')).toMatch(/^iNotes\t.*\r\n\.\r\n$/s);
});

test('one certificate is made, and serves every site', async () => {
  const state = temporaryFolder();
  const digestOfEntries = async ({ gemini }) => {
    const socket = connectTls({ host: HOST, port: Number(gemini.port), rejectUnauthorized: false });
    await once(socket, 'secureConnect');
    const { fingerprint256, subjectaltname } = socket.getPeerCertificate();
    socket.destroy();
    return `${subjectaltname} ${fingerprint256}`;
  };
  const first = await digestOfEntries(await serve(makeSite(), { state }));
  expect(first).toContain('DNS:localhost');
  expect(await digestOfEntries(await serve(makeSite(), { state }))).toBe(first);
});

test('a busy port gets a clear message', async () => {
  const port = await listen(createServer());
  const result = await makeSite().cli(['serve', ...ANY_PORTS, '--gopher-port', String(port)], {
    env: { XDG_STATE_HOME: temporaryFolder() },
  });
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(`^error: port ${port} is in use\n.*--gopher-port`),
  });
  expect((await makeSite().cli(['serve', '--http-port', 'x'])).status).toBe(2);
});

test('it follows a text behind a link that is saved by renaming, and a Sass partial outside static/', async () => {
  const elsewhere = temporaryFolder();
  writeFiles(elsewhere, { 'a.md': 'One' });
  const site = makeSite(
    { posts: [post('a')] },
    { 'static/custom.scss': "@use '../parts/ink';", 'parts/_ink.scss': 'a { color: red }' },
  );
  rmSync(site.path('data/a.md'));
  symlinkSync(`${elsewhere}/a.md`, site.path('data/a.md'));
  const preview = await serve(site);
  for (const [text, colour] of [
    ['Two', 'teal'],
    ['Three', 'navy'],
  ]) {
    renameSync(`${elsewhere}/a.md`, `${elsewhere}/a.md~`);
    writeFiles(elsewhere, { 'a.md': text });
    await eventually(() => preview.page('2026-01-31-a.html')).toContain(text);
    site.write({ 'parts/_ink.scss': `a { color: ${colour} }` });
    await eventually(() => preview.page('custom.css')).toContain(colour);
  }
});
