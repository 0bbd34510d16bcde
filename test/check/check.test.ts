import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { check } from '../../src/check/check.ts';
import { freePort, HOST, listen } from '../support/clients.ts';
import { serve } from '../support/preview.ts';
import { makeSite, post, REPOSITORY, snapshot } from '../support/site.ts';

const lines = (problems) =>
  problems.map(({ severity, file, line, message }) => `${file}:${line} ${severity}: ${message}`);
const checked = async (config, files, options = {}) =>
  lines(await check({ root: makeSite(config, files).root, ...options }));

test('the sample site is clean', async () => {
  expect(await check({ root: REPOSITORY, strict: true })).toEqual([]);
});

test('each dead link and anchor is reported once, at its line', async () => {
  const text =
    '[ok](b.md#part) [ok](#own) [^1]\n\n[a](gone.md)\n\n[b](b.md#nowhere)\n\n## Own\n\n![](p.png) <img src="q.png"> <img src="p.png" alt="">\n\n[^1]: [c](#absent)';
  expect(
    await checked(
      { posts: [post('a'), post('b')] },
      { 'data/a.md': text, 'data/b.md': '## Part', 'data/p.png': '', 'data/q.png': '' },
    ),
  ).toEqual([
    'data/a.md:3 error: the link to "gone.md" leads to nothing in this site',
    expect.stringMatching(/^data\/a.md:5 error: .*#nowhere" leads to no anchor/),
    expect.stringMatching(/^data\/a.md:11 error: .*#absent" leads to no anchor/),
    'data/a.md:9 warning: the picture "p.png" has no alt text',
    'data/a.md:9 warning: the picture "q.png" has no alt text',
  ]);
});

test('a resized picture without alt text is named as it was typed', async () => {
  const picture = await sharp({ create: { width: 600, height: 4, channels: 3, background: 'red' } })
    .png()
    .toBuffer();
  const files = { 'data/a.md': 'Look.\n\n![](p.png)', 'data/p.png': picture };
  expect(await checked({ posts: [post('a')], images: { resize: true } }, files)).toEqual([
    'data/a.md:3 warning: the picture "p.png" has no alt text',
  ]);
});

test('links in templates and static files are checked in each tree', async () => {
  const files = {
    'templates/html/byline.eta': '\n<a href="/outside.html">x</a>',
    'templates/gemini/post.eta': '=> gone.gmi Gone\n=>\n```',
    'templates/gopher/home.eta': '0Gone\t/~u/gone.txt\n=Odd\t/x\n1Port\t/\tother.example\tseventy',
    'static/_gemini/extra.gmi': '\n\n=> lost.gmi',
  };
  expect((await checked({ posts: [post('a'), post('b')] }, files)).sort()).toEqual([
    expect.stringMatching(/^output\/gopher\/gophermap:3 error: .*not a valid address/),
    expect.stringMatching(/^static\/_gemini\/extra.gmi:3 error: .*nothing in the gemini tree/),
    expect.stringMatching(/^templates\/gemini\/post.eta:1 error: .*"gone.gmi" leads to nothing/),
    expect.stringMatching(/^templates\/gemini\/post.eta:2 error: .* a link without an address/),
    expect.stringMatching(/^templates\/gemini\/post.eta:3 error: a preformatted block is never closed/),
    expect.stringMatching(/^templates\/gopher\/home.eta:1 error: .*gone.txt" leads to nothing in the gopher tree/),
    expect.stringMatching(/^templates\/gopher\/home.eta:2 error: .*"=Odd.* no item type/),
    expect.stringMatching(/^templates\/gopher\/home.eta:3 error: .*"1Port.* no port number/),
    expect.stringMatching(/^templates\/html\/byline.eta:2 error: .*leads out of the site/),
  ]);
});

test("addresses past a protocol's limits are errors", async () => {
  const id = `${'茶'.repeat(60)}/${'茶'.repeat(60)}`;
  const files = {
    [`data/${id}.md`]: '',
    'data/a.md': `[x](gemini://a.example/${'a'.repeat(1024)})`,
    'static/_gopher/a..b.txt': '',
  };
  const problems = (await checked({ posts: [post('a')], pages: [{ id, title: 'Long' }] }, files)).join('\n');
  for (const message of [
    /address of gemini.*1,024 bytes/,
    /address of gopher.*255 bytes/,
    /a\.\.b.txt holds "\.\."/,
    /data\/a.md:1 error: .*1,024/,
  ])
    expect(problems).toMatch(message);
});

test('it writes nothing, prints JSON, and exits 1 on errors', async () => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': '[x](gone.md)' });
  const before = snapshot(site.root);
  const { status, stdout } = await site.cli(['check', '--json']);
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { ok: false, problems: [{ file: 'data/a.md', line: 1 }] }]);
  expect(snapshot(site.root)).toEqual(before);
  site.write({ 'data/a.md': '![](/style.css)' });
  expect([(await site.cli(['check'])).status, (await site.cli(['check', '--strict'])).status]).toEqual([0, 1]);
});

test('--external tries each address once, on all three protocols', async () => {
  const requests = [];
  const STATUS = { '/ok': 200, '/gone': 404, '/busy': 429, '/moved': 301 };
  const web = await listen(
    createHttpServer(({ method, url }, response) => {
      requests.push(`${method} ${url}`);
      response.writeHead(STATUS[url] ?? (method === 'HEAD' ? 405 : 200), { location: '/no-head' }).end();
    }),
  );
  const [silent, closed, other] = [await listen(createServer()), await freePort(), await serve(makeSite())];
  const links = [
    ...['ok', 'ok#again', 'moved', 'gone', 'busy'].map((path) => `http://${HOST}:${web}/${path}`),
    ...[
      `${other.gemini}_tags_`,
      `${other.gemini}gone`,
      other.gopher,
      `${other.gopher}gone`,
      `gopher://${HOST}:${silent}/`,
      `gemini://${HOST}:${closed}/`,
    ],
  ];
  const config = { posts: [post('a')] };
  const files = { 'data/a.md': links.map((url) => `[x](${url})`).join('\n') };
  expect([await checked(config, files), requests]).toEqual([[], []]);
  expect(
    (await checked(config, files, { externalTimeoutMs: 3000 })).map((line) => line.replace(/\S+:\/\/\S+ /, '')),
  ).toEqual([
    'data/a.md:4 error: answers 404',
    'data/a.md:5 warning: answers 429',
    'data/a.md:7 error: answers 51',
    'data/a.md:9 error: answers with an error',
    'data/a.md:10 error: does not answer in time',
    'data/a.md:11 error: cannot be reached (ECONNREFUSED)',
  ]);
  expect(requests.filter((request) => request.endsWith('/ok'))).toEqual(['HEAD /ok']);
});

test('words that are taken for tags are reported', async () => {
  expect(
    await checked(
      { posts: [post('a')] },
      { 'data/a.md': 'A `<style>`,<br> <b>a</b> Vec<String>\nand the <title lang=en> tag.' },
    ),
  ).toEqual([
    'data/a.md:1 warning: <String> is taken for an HTML tag, so no reader sees it',
    'data/a.md:2 error: <title> is never closed, so it hides the rest of the text',
  ]);
});
