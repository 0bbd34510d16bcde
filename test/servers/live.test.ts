// `check --live`, against real servers that are set up rightly and wrongly.
import { readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freePort, HOST, listen } from '../support/clients.ts';
import { newCertificate, startGophernicus, startMollyBrown, startNginx } from '../support/programs.ts';
import { makeSite, post, REPOSITORY, temporaryFolder, writeFiles } from '../support/site.ts';

const HOSTING = readFileSync(join(REPOSITORY, 'docs/hosting.md'), 'utf8');
const fromManual = (language, words) =>
  [...HOSTING.matchAll(/```(\w+)\n(.*?)```/gs)].find(([, kind, code]) => kind === language && code.includes(words))[2];
const HIDE_IN_NGINX = fromManual('nginx', 'triptych-').replace(/^root .*/m, '');
const HIDE_IN_MOLLY = fromManual('toml', 'CertificateZones').replace(/.*(?=\[CertificateZones)/s, '');
const TYPES = 'include /etc/nginx/mime.types;';

/** A site with one tree, which is deployed to `~u` in a folder that a server can be given. */
async function deployed(tree, { scheme = 'http', settings = {} } = {}) {
  const [root, port] = [temporaryFolder(), await freePort()];
  const addresses = {
    html: { url: `${scheme}://localhost:${port}/u/`, html: settings },
    gemini: { gemini: { url: `gemini://localhost:${port}/u/`, ...settings } },
    gopher: { gopher: { url: `gopher://localhost:${port}/1/u/`, ...settings } },
  };
  const config = { html: false, gemini: undefined, gopher: undefined, ...addresses[tree], posts: [post('tea')] };
  const text = `Thé, 茶 and a [link](https://a.example/).\n\n.\n\n    ${'long '.repeat(40)}\n`;
  const site = makeSite({ ...config, deploy: { live: { tree, to: join(root, 'u') } } }, { 'data/tea.md': text });
  expect(await site.cli(['deploy'])).toMatchObject({ status: 0 });
  return { site, root, port };
}

async function check(site, { env, flags = [] } = {}) {
  const { status, stdout } = await site.cli(['check', '--live', '--json', ...flags], { env });
  const said = JSON.parse(stdout).problems.map(({ severity, message, fix }) => `${severity}: ${message}. ${fix}`);
  return { status, said };
}

const WELL = { status: 0, said: [] };
const saying = (status, ...patterns) => ({ status, said: patterns.map((one) => expect.stringMatching(one)) });

const SERVERS = {
  html: (root, port, more = TYPES + HIDE_IN_NGINX) => startNginx(port, `listen ${HOST}:${port}; root ${root}; ${more}`),
  gemini: (root, port, more = HIDE_IN_MOLLY) => startMollyBrown(root, port, { more }),
  gopher: startGophernicus,
};
const TREES = Object.keys(SERVERS);

test.each(TREES)('the %s tree is well until a post changes or goes missing', async (tree) => {
  const { site, root, port } = await deployed(tree);
  await SERVERS[tree](root, port);
  expect(await check(site)).toEqual(WELL);

  site.write({ 'data/tea.md': 'Other words.\n' });
  const stale = await check(site);
  expect([stale.status, stale.said.at(-1)]).toEqual([1, expect.stringMatching(/the newest post, .*tea.* is stale/)]);

  await site.cli(['deploy']);
  rmSync(join(root, 'u/atom.xml'));
  expect(await check(site)).toEqual(saying(1, /the feed, .*atom.xml, is missing/));
});

test.each(TREES)('a %s server that has another folder, or is not running, is named as such', async (tree) => {
  const { site, port } = await deployed(tree);
  expect(await check(site)).toEqual(saying(1, /cannot be reached \(ECONNREFUSED\)/));
  const other = temporaryFolder();
  await SERVERS[tree](other, port);
  expect(await check(site)).toEqual(saying(1, /another folder is served there/));
  writeFiles(other, { 'u/index.html': 'Welcome', 'u/index.gmi': 'Welcome', 'u/gophermap': 'Welcome\n' });
  expect(await check(site)).toEqual(saying(1, /has another page, so another folder is served there/));
});

test.each([
  ['html', `${TYPES} index default.htm; ${HIDE_IN_NGINX}`, /does not send index.html/],
  ['html', `${TYPES} index default.htm; autoindex on; ${HIDE_IN_NGINX}`, /does not send index.html/],
  ['gemini', `GeminiExt = "gemini"\n${HIDE_IN_MOLLY}`, /does not send index.gmi.*extraIndex/],
])('an index file of another name is found on %s, under %j', async (tree, settings, cause) => {
  const { site, root, port } = await deployed(tree);
  await SERVERS[tree](root, port, settings);
  const { status, said } = await check(site);
  expect([status, said[0]]).toEqual([1, expect.stringMatching(cause)]);
});

test('a wrong media type is named with the right one', async () => {
  const { site, root, port } = await deployed('html');
  await SERVERS.html(root, port, `types { text/html html; } ${HIDE_IN_NGINX}`);
  expect(await check(site)).toEqual(saying(1, /the feed, .* is served as text\/plain.*application\/atom\+xml/));
  const capsule = await deployed('gemini');
  await SERVERS.gemini(capsule.root, capsule.port, `${HIDE_IN_MOLLY}[MimeOverrides]\n"tea" = "text/plain"\n`);
  expect(await check(capsule.site)).toEqual(saying(1, /the newest post, .* is served as text\/plain.*text\/gemini/));
});

test('menus in a dialect that the server does not read are named', async () => {
  const { site, root, port } = await deployed('gopher', { settings: { dialect: 'gph' } });
  await SERVERS.gopher(root, port);
  expect(await check(site)).toEqual(saying(1, /menus in another dialect.*gopher.dialect/));
});

test.each([
  ['html', TYPES],
  ['gemini', ''],
])('a public manifest on %s is a warning', async (tree, settings) => {
  const { site, root, port } = await deployed(tree);
  await SERVERS[tree](root, port, settings);
  expect(await check(site)).toEqual(saying(0, /^warning: anyone can read .*triptych-manifest/));
});

test('a certificate that ends within 30 days is a warning, and one that browsers refuse is an error', async () => {
  const capsule = await deployed('gemini');
  await startMollyBrown(capsule.root, capsule.port, { more: HIDE_IN_MOLLY, days: 29 });
  expect(await check(capsule.site)).toEqual(saying(0, /^warning: the certificate .* is good only until/));

  const { site, root, port } = await deployed('html', { scheme: 'https' });
  const folder = newCertificate(29);
  const tls = `listen ${HOST}:${port} ssl; ssl_certificate cert.pem; ssl_certificate_key key.pem;`;
  await startNginx(port, `${tls} root ${root}; ${TYPES} ${HIDE_IN_NGINX}`, folder);
  expect(await check(site)).toEqual(saying(1, /cannot be reached \(DEPTH_ZERO_SELF_SIGNED_CERT\)/));
  const env = { NODE_EXTRA_CA_CERTS: join(folder, 'cert.pem') };
  expect(await check(site, { env })).toEqual(saying(0, /^warning: the certificate .* is good only until/));
  expect(readFileSync(join(folder, 'access.log'), 'utf8').trim().split('\n')).toHaveLength(4);
});

test('a redirect to another host is named, and not followed', async () => {
  const { site, root, port } = await deployed('html');
  const asked = [];
  const elsewhere = await listen(createServer((request, response) => response.end(String(asked.push(request.url)))));
  await SERVERS.html(root, port, `return 301 http://${HOST}:${elsewhere}$request_uri;`);
  expect(await check(site)).toEqual(saying(1, `redirects to http://${HOST}:${elsewhere}/u/`));
  expect(asked).toEqual([]);
});

test.each([
  ['is silent', () => {}, /no whole answer in time/],
  [
    'never stops',
    (socket) => socket.on('drain', () => socket.write(Buffer.alloc(1 << 20, 'x'))).emit('drain'),
    /another page/,
  ],
])('a server that %s does not hold up the check', async (_, answer, said) => {
  const { site, port } = await deployed('gopher');
  await listen(createTcpServer(answer), port);
  expect(await check(site, { flags: ['--timeout', '2'] })).toEqual(saying(1, said));
});

test('a mirror is tried at its own address', async () => {
  const [root, port] = [temporaryFolder(), await freePort()];
  const site = makeSite({
    html: false,
    gemini: undefined,
    gopher: { url: `gopher://localhost:${port}/1/one/` },
    posts: [post('tea')],
    deploy: {
      one: { tree: 'gopher', to: join(root, 'one') },
      two: { tree: 'gopher', to: join(root, 'two'), url: `gopher://localhost:${port}/1/two/` },
    },
  });
  await startGophernicus(root, port);
  await site.cli(['deploy', 'one']);
  expect(await check(site)).toEqual(saying(1, /1\/two\/ answers with an error/));
  await site.cli(['deploy']);
  expect(await check(site)).toEqual(WELL);
});
