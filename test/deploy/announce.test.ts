import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createServer as createHttpsServer } from 'node:https';
import { createServer as createTlsServer } from 'node:tls';
import { expect, test, vi } from 'vitest';
import { certificateFor } from '../../src/protocols/gemini/certificate.ts';
import { HOST, listen } from '../support/clients.ts';
import { post, temporaryFolder } from '../support/site.ts';
import { STORES, siteOn } from '../support/stores.ts';

const LOGGER = ['sh', '-c', 'echo "$0" > word; cat >> heard; echo "$SAY" | grep .; test ! -e fail', '$HOME; *'];

async function siteWith(target, kind = 'folder') {
  const store = await STORES[kind]();
  const site = siteOn(store, {}, { 'static/gone.txt': '', 'static/pet.txt': 'cat' });
  site.publish = (config) => site.configure(config, target);
  site.publish({});
  /** What `after` has heard since this was last called. */
  site.heard = () => {
    const lines = existsSync(site.path('heard')) ? readFileSync(site.path('heard'), 'utf8').split('\n') : undefined;
    rmSync(site.path('heard'), { force: true });
    return lines;
  };
  return Object.assign(site, { store });
}

test('after gets the changed paths, with no shell, and only when something changed', async () => {
  const site = await siteWith({ after: LOGGER });
  await site.deploy({ dryRun: true });
  expect(site.heard()).toBeUndefined();
  const { stdout, stderr } = await site.cli(['deploy', '--json'], { env: { SAY: 'said' } });
  expect([JSON.parse(stdout).ok, stderr, readFileSync(site.path('word'), 'utf8')]).toEqual([
    true,
    'said\n',
    '$HOME; *\n',
  ]);
  expect(site.heard()).toContain('index.html');
  await site.deploy();
  expect(site.heard()).toBeUndefined();
  rmSync(site.path('static/gone.txt'));
  site.write({ 'static/pet.txt': 'cot' });
  await site.deploy();
  expect(site.heard()).toEqual(['gone.txt', 'pet.txt', '']);
  await site.expectMirrored();
});

test.each(['folder', 's3'])('on %s, a failed after is tried again, with nothing kept on this machine', async (kind) => {
  const site = await siteWith({ after: LOGGER }, kind);
  await site.deploy();
  site.write({ fail: '', 'static/pet.txt': 'cot' });
  expect(await site.cli(['deploy'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('after: sh ended with status 1'),
  });
  site.write({ 'static/new.txt': '' });
  await site.tryDeploy();
  for (const name of ['fail', 'heard', 'output', '.cache']) rmSync(site.path(name), { recursive: true });
  await site.deploy();
  expect(site.heard()).toEqual(['new.txt', 'pet.txt', '']);
  await site.deploy();
  expect(site.heard()).toBeUndefined();
});

test('after hears of what an interrupted deploy had sent', async () => {
  const site = await siteWith({ after: LOGGER }, 's3');
  await site.deploy();
  site.heard();
  site.write({ 'static/pet.txt': 'cot' });
  site.publish({ title: 'Edited' });
  site.store.fault = (request) => /^PUT .*index.html/.test(request) && { status: 403 };
  expect([(await site.tryDeploy()).error.message, site.heard()]).toEqual([
    expect.stringContaining('denied'),
    undefined,
  ]);
  site.store.fault = undefined;
  expect((await site.deploy()).sent).not.toContain('pet.txt');
  expect(site.heard()).toContain('pet.txt');
});

test('a program that does not exist is named', async () => {
  const { error } = await (await siteWith({ after: ['git push'] })).tryDeploy();
  expect(error.message).toBe('after: git push could not be started (ENOENT)');
});

test('notify tells each aggregator of a changed feed, and a failure is only a warning', async () => {
  vi.stubEnv('XDG_STATE_HOME', temporaryFolder());
  const pem = await certificateFor('localhost', temporaryFolder());
  const requests = [];
  const web = createHttpsServer({ key: pem, cert: pem }, ({ url }, response) => requests.push(url) && response.end());
  const capsule = createTlsServer({ key: pem, cert: pem }, (socket) =>
    socket.once('data', (line) =>
      socket.end(/submit/.test(line) && requests.push(String(line)) ? '20 text/gemini\r\n' : '51 No\r\n'),
    ),
  );
  const antenna = `gemini://${HOST}:${await listen(capsule)}`;
  const site = await siteWith({
    tree: 'gemini',
    notify: [`${antenna}/submit?{feed}`, `https://${HOST}:${await listen(web)}/ping?{feed}`, `${antenna}/HUSH`],
  });
  site.write({ pem });
  const deploy = (...flags) => site.cli(['deploy', ...flags], { env: { NODE_EXTRA_CA_CERTS: site.path('pem') } });
  await deploy();
  requests.length = 0;
  site.publish({ pages: [{ id: 'about', title: 'About' }] });
  for (const flags of [[], ['--force']]) await deploy(...flags);
  site.publish({ posts: [post('a')] });
  await deploy('--dry-run');
  expect(requests).toEqual([]);

  const { status, stderr } = await deploy();
  const feed = 'gemini%3A%2F%2Fexample.org%2F~u%2Fatom.xml';
  expect(requests.sort()).toEqual([`/ping?${feed}`, `${antenna}/submit?${feed}\r\n`]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining(`warning: web: ${antenna} was not told of the new feed: it answered 51`),
  ]);
  expect(stderr).not.toContain('HUSH');
});

test.each([
  [{ notify: ['ftp://example.org/'] }, 'is not an https or gemini address'],
  [{ notify: ['https://example.org/?{url}'] }, '{url} is not known here'],
  [{ after: 'git push' }, 'Write the program and each argument apart'],
  [{ acl: 'public-read' }, 'acl is only for s3:// targets'],
  [{ to: 's3://b', acl: 'public_read' }, 'Did you mean \\"public-read\\"'],
  [{ to: 's3://b', executable: ['*'] }, 'executable is not for s3:// targets'],
])('%j is refused', async (target, words) => {
  expect(JSON.stringify(await (await siteWith(target)).errors())).toContain(words);
});
