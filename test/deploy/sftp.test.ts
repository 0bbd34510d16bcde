import { createHash, createHmac } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { knownKeys } from '../../src/deploy/sftp/known-hosts.ts';
import { keyPair } from '../support/sftp-server.ts';
import { post, writeFiles } from '../support/site.ts';
import { MANIFEST, STORES, siteOn } from '../support/stores.ts';

/** As on a machine that has no OpenSSH. */
async function withOwnLogin(options) {
  const store = await STORES.sftp(options);
  vi.stubEnv('PATH', store.home);
  return store;
}

test.each([0o077, 0o000])(
  '50 files in new folders get 0644 and 0755 under umask %o, each folder made once',
  async (umask) => {
    const store = await STORES.sftp({ umask });
    const site = siteOn(
      store,
      {},
      Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`static/a/b/c/${n}`, 'x'])),
    );
    chmodSync(site.path('static/a/b/c/0'), 0o600);
    chmodSync(site.path('static/a/b/c/1'), 0o755);
    expect(await site.cli(['deploy'])).toMatchObject({ status: 0, stderr: '' });
    expect(
      store.requests.filter((request) => /^MKDIR (?!.*triptych)/.test(request)).map((request) => request.slice(6)),
    ).toEqual(['/srv', '/srv/blog', '/srv/blog/a', '/srv/blog/a/b', '/srv/blog/a/b/c']);
    const names = ['.', ...readdirSync(store.folder, { recursive: true })];
    expect(new Set(names.map((name) => statSync(join(store.folder, name)).mode.toString(8)))).toEqual(
      new Set(['40755', '100644']),
    );
    expect(names.filter((name) => name.startsWith('.tri'))).toEqual(['.triptych-manifest.json']);
  },
);

test.each(['unknown', 'changed', 'revoked'])(
  'a host key that is %s is refused before login, with its fingerprint',
  async (kind) => {
    const key = keyPair();
    const store = await withOwnLogin({ hostKeys: [key] });
    const lines = {
      unknown: `other.example ${key.line}`,
      changed: `${store.label} ${keyPair().line}`,
      revoked: `${store.label} ${key.line}\n@revoked * ${key.line}`,
    };
    writeFiles(store.home, { '.ssh/known_hosts': lines[kind] });
    const { message } = (await siteOn(store).tryDeploy()).error;
    expect(message).toContain(
      `SHA256:${createHash('sha256').update(key.parsed.getPublicSSH()).digest('base64').slice(0, -1)}`,
    );
    expect(message).toContain(kind === 'unknown' ? 'is not in' : kind);
    expect(store.logins).toEqual([]);
  },
);

test('a hashed known_hosts with only the RSA key connects', async () => {
  const rsa = keyPair('rsa');
  const store = await withOwnLogin({ hostKeys: [keyPair(), rsa] });
  const salt = Buffer.alloc(20, 7);
  writeFiles(store.home, {
    '.ssh/known_hosts': `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(store.label).digest('base64')} ${rsa.line}\r\n`,
  });
  expect((await siteOn(store).deploy()).sent).toContain('index.html');
});

test.each([
  ['*.Example.org', true],
  ['a.example.or?,b', true],
  ['*.example.org,!a.*', false],
  ['[a.example.org]:2222', false],
  ['@cert-authority *', false],
  ['#a.example.org', false],
])('the known_hosts pattern %s matches a.example.org: %s', (hosts, matches) =>
  expect(knownKeys(`${hosts} ssh-rsa AAAA`, 'a.example.org').length === 1).toBe(matches),
);

test('~/.ssh/config names the host, user, port and key, and /~/ is the home folder', async () => {
  const userKey = keyPair();
  const store = await withOwnLogin({ userKey });
  rmSync(join(store.home, '.ssh/id_ecdsa'));
  writeFiles(store.home, {
    '.ssh/config': 'Include conf.d/*\nHost *\n  User nobody\n',
    '.ssh/conf.d/tilde': `Host tilde\n  hostname 127.0.0.1\n  User writer\n  Port ${store.port}\n  IdentityFile ~/.ssh/%r.key\n`,
    '.ssh/writer.key': userKey.secret,
  });
  await siteOn({ target: { to: 'sftp://tilde/~/public_html' } }).deploy();
  expect(new Set(store.logins)).toEqual(new Set(['writer none', 'writer publickey']));
  expect(existsSync(join(store.root, 'home/public_html/index.html'))).toBe(true);
});

test('a passphrase comes from the environment, or is asked for once', async () => {
  const store = await withOwnLogin({ userKey: keyPair('ec', 'open sesame') });
  const site = siteOn(store);
  expect((await site.tryDeploy()).error.fix).toMatch(/TRIPTYCH_SSH_PASSPHRASE/);
  const askSecret = vi.fn(async () => 'open sesame');
  const faults = ['reset'];
  store.fault = () => faults.pop();
  await site.deploy({ askSecret });
  expect(askSecret).toHaveBeenCalledOnce();
  vi.stubEnv('TRIPTYCH_SSH_PASSPHRASE', 'open sesame');
  await site.deploy();
});

test('a password comes from the environment, and a wrong one is neither retried nor shown', async () => {
  const store = await withOwnLogin({ password: 'right' });
  rmSync(join(store.home, '.ssh/id_ecdsa'));
  const site = siteOn(store);
  const refused = await site.cli(['deploy', '--json'], { env: { TRIPTYCH_SSH_PASSWORD: 'HUSH' } });
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('refused to let me log in') });
  expect(JSON.stringify(refused)).not.toContain('HUSH');
  expect(store.logins.filter((login) => login.endsWith('password'))).toHaveLength(1);
  expect(
    (await site.cli(['deploy'], { env: { TRIPTYCH_SSH_PASSWORD: 'other', TRIPTYCH_SSH_PASSWORD_WEB: 'right' } }))
      .status,
  ).toBe(0);
});

test('a full disk gets one sentence and leaves the live files whole', async () => {
  const store = await STORES.sftp();
  const site = siteOn(store, {}, { 'static/pet.txt': 'cat' });
  await site.deploy();
  const before = await store.files();
  site.write({ 'static/pet.txt': 'cot' });
  store.fault = (request) => (request === 'WRITE' ? 'FAILURE' : undefined);
  expect((await site.tryDeploy()).error.message).toMatch(/disk or your quota is full$/);
  expect(await store.files()).toEqual(before);
});

test('without OpenSSH the config is still read, and an Include counts only where it applies', async () => {
  const store = await withOwnLogin();
  writeFiles(store.home, {
    '.ssh/config': `Host other\nInclude bob\nHost h\nInclude where\nUser alice\n`,
    '.ssh/bob': 'Host h\nUser bob\n',
    '.ssh/where': `HostName 127.0.0.1\nPort ${store.port}\nHost other\nUser bob\n`,
  });
  await siteOn({ target: { to: 'sftp://h/~/site' } }).deploy();
  expect(store.logins.at(-1)).toBe('alice publickey');
});

test('files of any size arrive whole at a server that takes only small packets', async () => {
  const sizes = [31_000, 31_953, 32_000, 40_000, 64_000];
  const site = siteOn(
    await STORES.sftp(),
    {},
    Object.fromEntries(sizes.map((size) => [`static/${size}`, 'x'.repeat(size)])),
  );
  await site.deploy();
  await site.expectMirrored();
});

/** A deployed site with an edit that changes files in several steps: a post, the home page and the feeds. */
async function editedSite(store) {
  const site = siteOn(store, { posts: [post('a')] });
  await site.deploy();
  site.write({ 'data/a.md': 'Edited.\n' });
  store.requests.length = 0;
  return site;
}

const isSiteRename = (request) => /^RENAME \S+ \/srv\/blog\/[^.]/.test(request);
const isUpload = (request) => /^OPEN .*\.triptych[^/]*\//.test(request);

test('a small edit’s files travel together, and none shows before the manifest names it', async () => {
  const store = await STORES.sftp();
  const site = await editedSite(store);
  const atRenames = [];
  store.fault = (request) => {
    if (!isSiteRename(request)) return;
    atRenames.push({
      uploads: store.requests.filter(isUpload).length,
      pending: Object.keys(JSON.parse(readFileSync(join(store.folder, MANIFEST), 'utf8')).pending).sort(),
    });
  };
  const { sent } = await site.deploy();
  expect(sent).toEqual(expect.arrayContaining(['2026-01-31-a.html', 'index.html', 'atom.xml']));
  expect(atRenames[0]).toEqual({ uploads: [MANIFEST, ...sent].length, pending: sent.sort() });
  await site.expectMirrored();
});

test('a file that failed to travel early is sent in its turn', async () => {
  const store = await STORES.sftp();
  const site = await editedSite(store);
  let uploads = 0;
  store.fault = (request) => (isUpload(request) && ++uploads === 3 ? 'FAILURE' : undefined);
  const { sent } = await site.deploy();
  expect(uploads).toBe([MANIFEST, ...sent, 'the failed one', MANIFEST].length);
  await site.expectMirrored();
});

test('a server that refuses chmod gets the site, with the modes that it gives', async () => {
  const store = await STORES.sftp({ umask: 0o027 });
  store.fault = (request) => (/SETSTAT/.test(request) ? 'PERMISSION_DENIED' : undefined);
  const site = siteOn(store, {}, { 'static/a/b.txt': '' });
  await site.deploy();
  await site.expectMirrored();
});

test('what a deploy left in a full quota is removed before the next one sends', async () => {
  const store = await STORES.sftp();
  const site = await editedSite(store);
  for (const isLockRefused of [true, false]) {
    await store.write('.triptych-uploads/leftover', 'x');
    const isFull = () => existsSync(join(store.folder, '.triptych-uploads/leftover'));
    const refused = (request) => (isLockRefused ? request === 'WRITE' : isUpload(request));
    store.fault = (request) => (refused(request) && isFull() ? 'FAILURE' : undefined);
    site.write({ 'data/a.md': `Edited: ${isLockRefused}` });
    await site.deploy();
    await site.expectMirrored();
  }
});

test('on a disk that ignores case, a folder that is renamed by case keeps its files', async () => {
  const store = await STORES.sftp({ ignoresCase: true });
  const site = siteOn(store, {}, { 'static/Photos/a.txt': 'a' });
  await site.deploy();
  renameSync(site.path('static/Photos'), site.path('static/photos'));
  expect((await site.deploy()).deleted).toEqual([]);
  await site.expectMirrored();
  expect(Object.keys(JSON.parse((await store.files())[MANIFEST]).files)).not.toContain('Photos/a.txt');
});

test.each(['ProxyJump other', 'RevokedHostKeys revoked'])('without OpenSSH, %s is not passed over', async (line) => {
  const store = await withOwnLogin();
  writeFiles(store.home, { '.ssh/config': `Host *\n${line}\n` });
  expect([(await siteOn(store).tryDeploy()).error.message, store.logins]).toEqual([
    expect.stringContaining('needs OpenSSH'),
    [],
  ]);
});

test.each(['sftp://-oProxyCommand=x/site', 'sftp://-oProxyCommand=x@h/site', 'sftp://a$(x)/site'])(
  '%s never reaches ssh',
  async (to) =>
    expect((await siteOn({ target: { to } }).tryDeploy()).error.message).toContain('not a name that ssh can be given'),
);
