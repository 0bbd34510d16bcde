// Where `sftp host` works, a deploy works, and goes to the same account.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { HOST, listen } from '../support/clients.ts';
import { keygen, newKey, PASSWORD, publicKey, sshHome, startAgent, startSshd } from '../support/openssh.ts';
import { program, startTerminal } from '../support/programs.ts';
import { COMMAND, makeSite, snapshot } from '../support/site.ts';
import { siteOn } from '../support/stores.ts';

/** A server that takes the key `user`, and a config that calls it `h`. `before` comes first in that, and so wins. */
async function account({ settings, before = '', namesKey = true } = {}) {
  const client = sshHome();
  const key = newKey(client.at('user'));
  const server = await startSshd(publicKey(key), settings);
  const site = siteOn({ target: { to: 'sftp://h/~/site' } });
  const configure = (first) =>
    client.write({
      config: `${first}
Host h
  Port ${server.port}
Host *
  HostName ${HOST}
  User alice
  IdentityFile ${namesKey ? key : client.at('absent')}
  UserKnownHostsFile ${client.at('known_hosts')}
  GlobalKnownHostsFile /dev/null
`,
    });
  configure(before);
  client.write({ known_hosts: server.knownLine });
  return {
    ...client,
    key,
    server,
    site,
    configure,
    async expectBoth(user = 'alice', env = {}) {
      expect(await client.sftp('h', env)).toBe(join(server.root, user));
      expect(await site.cli(['deploy'], { env })).toMatchObject({ status: 0, stderr: '' });
      expect(snapshot(join(server.root, user, 'site'))).toMatchObject(snapshot(site.path('output/html')));
    },
    /** Gives the deploy's complaint. */
    async expectRefusal({ bySftpToo = true, env = {} } = {}) {
      expect((await client.sftp('h', env)) === undefined).toBe(bySftpToo);
      const { status, stderr } = await site.cli(['deploy'], { env });
      expect([status, existsSync(join(server.root, 'alice/site'))]).toEqual([1, false]);
      return stderr;
    },
  };
}

const otherKeys = ({ at }) => Array.from({ length: 7 }, (_, n) => newKey(at(`other${n}`)));
const WITH_PASSWORD = { TRIPTYCH_SSH_PASSWORD: PASSWORD };
const PASSWORD_ONLY = 'PubkeyAuthentication no\nPasswordAuthentication yes';

test.each([
  ['Host other\nInclude inc\nHost h\nUser alice', 'alice'],
  ['Host h\nInclude inc', 'bob'],
  ['Match originalhost h exec true\nUser bob', 'bob'],
  ['Match final host 127.0.0.1\nUser bob', 'alice'],
])('under %j the account is %s', async (before, user) => {
  const ssh = await account({ before });
  ssh.write({ inc: 'Host h\nUser bob\n' });
  await ssh.expectBoth(user);
});

test.each([
  'Host h\nProxyJump one',
  'Host h\nProxyJump bob@one,two',
  'Host h\nProxyJump two\nHost two\nProxyJump one',
  'Host h\nProxyCommand ssh -F CONFIG -W %h:%p one',
])('%j is followed, and the last host’s key is checked', async (way) => {
  const ssh = await account();
  const jumps = [await startSshd(publicKey(ssh.key)), await startSshd(publicKey(ssh.key))];
  ssh.configure(
    `${way.replace('CONFIG', ssh.at('config'))}\nHost one\nPort ${jumps[0].port}\nHost two\nPort ${jumps[1].port}`,
  );
  const jumpLines = jumps.map(({ knownLine }) => knownLine).join('');
  ssh.write({ known_hosts: `${jumpLines}[${HOST}]:${ssh.server.port} ${publicKey(jumps[0].hostKey)}` });
  expect(await ssh.expectRefusal()).toContain('has changed');
  ssh.write({ known_hosts: ssh.server.knownLine });
  expect(await ssh.expectRefusal()).toContain('Host key verification failed');
  ssh.write({ known_hosts: jumpLines + ssh.server.knownLine });
  const logins = () => jumps.map(({ log }) => log().split('Accepted publickey').length - 1);
  const before = logins();
  await ssh.expectBoth();
  expect(logins()).toEqual([before[0] + 2, before[1] + (way.includes('two') ? 2 : 0)]);
});

test('a jump host’s usual key and known_hosts are those in $HOME', async () => {
  const { at, write } = sshHome();
  const key = publicKey(newKey(at('id_ed25519')));
  const [jump, server] = [await startSshd(key), await startSshd(key)];
  write({
    known_hosts: jump.knownLine + server.knownLine,
    config: `Host h\nHostName ${HOST}\nProxyJump bob@${HOST}:${jump.port}`,
  });
  await siteOn({ target: { to: `sftp://alice@h:${server.port}/~/site` } }).deploy();
  expect(jump.log()).toContain('Accepted publickey for bob');
});

test.each([true, false])('a locked key in a crowded agent is tried first (its .pub is there: %s)', async (hasPub) => {
  const ssh = await account();
  const env = await startAgent([...otherKeys(ssh), ssh.key]);
  keygen('-p', '-P', '', '-N', 'locked up', '-f', ssh.key);
  if (!hasPub) rmSync(`${ssh.key}.pub`);
  await ssh.expectBoth('alice', env);
  expect(ssh.server.log()).not.toContain('maximum authentication attempts');
});

test('a crowded agent does not use up the tries on a server that takes only passwords', async () => {
  const ssh = await account({ settings: PASSWORD_ONLY });
  await ssh.expectBoth('alice', { ...(await startAgent(otherKeys(ssh))), ...WITH_PASSWORD });
  expect(ssh.server.log()).not.toContain('maximum authentication attempts');
});

test('a key that is in no agent still gets its turn behind a crowded one', async () => {
  const ssh = await account();
  const env = await startAgent(otherKeys(ssh));
  expect(await ssh.site.cli(['deploy'], { env })).toMatchObject({ status: 0 });
});

test.each([
  ['that others may read', (key) => chmodSync(key, 0o644)],
  ['with no last line end', (key) => writeFileSync(key, readFileSync(key, 'utf8').trim())],
])('a key file %s, as CI often writes one, logs in as it did in 1.1', async (_, spoil) => {
  const ssh = await account();
  spoil(ssh.key);
  await ssh.site.deploy();
});

test('IdentitiesOnly keeps the agent’s other keys back, and a .pub file picks one', async () => {
  const ssh = await account({ before: 'IdentitiesOnly yes', namesKey: false });
  const env = await startAgent([...otherKeys(ssh), ssh.key]);
  rmSync(ssh.key);
  expect(await ssh.expectRefusal({ env })).toContain('Permission denied (publickey)');
  ssh.configure(`IdentitiesOnly yes\nIdentityFile ${ssh.key}.pub`);
  await ssh.expectBoth('alice', env);
});

test.each([true, false])('a key and then a password (the key is in an agent: %s)', async (isInAgent) => {
  const ssh = await account({ settings: 'PasswordAuthentication yes\nAuthenticationMethods publickey,password' });
  await ssh.expectBoth('alice', {
    ...(isInAgent && (await startAgent([ssh.key, ...otherKeys(ssh)]))),
    ...WITH_PASSWORD,
  });
});

test('with only passwords and no terminal, the message names the variable', async () => {
  expect(await (await account({ settings: PASSWORD_ONLY })).expectRefusal()).toContain('TRIPTYCH_SSH_PASSWORD');
});

test('a user certificate logs in, from its file or from an agent', async () => {
  const ssh = await account({ settings: 'AuthorizedKeysFile none\nTrustedUserCAKeys ROOT/host.pub' });
  await ssh.expectRefusal();
  keygen('-s', ssh.server.hostKey, '-I', 'test', '-n', 'alice', `${ssh.key}.pub`);
  for (const env of [{}, await startAgent([ssh.key])]) await ssh.expectBoth('alice', env);
});

test('a server that takes only post-quantum key exchange gets the site', async () => {
  const known = execFileSync(program('ssh', 'openssh-client'), ['-Q', 'kex'], { encoding: 'utf8' });
  const newest = known.match(/^(?:sntrup|mlkem768x).*/gm).at(-1);
  await (await account({ settings: `KexAlgorithms ${newest}` })).expectBoth();
});

test('a host whose key is in RevokedHostKeys gets nothing', async () => {
  const ssh = await account();
  ssh.write({ revoked: publicKey(ssh.server.hostKey) });
  ssh.configure(`RevokedHostKeys ${ssh.at('revoked')}`);
  expect(await ssh.expectRefusal()).toContain('revoked');
});

test('a shared connection is used if it is open, and none is left behind if not', async () => {
  const ssh = await account();
  ssh.configure(`ControlMaster auto\nControlPersist 60\nControlPath ${ssh.at('shared')}`);
  await ssh.site.deploy();
  expect(existsSync(ssh.at('shared'))).toBe(false);

  const master = spawn('ssh', ['-F', ssh.at('config'), '-o', 'ControlPersist=no', '-MN', 'h'], { stdio: 'ignore' });
  onTestFinished(() => master.kill());
  await expect.poll(() => existsSync(ssh.at('shared')), { timeout: 30_000 }).toBe(true);
  rmSync(ssh.key);
  await ssh.expectBoth();
});

test('on a terminal, three targets on one host ask once for a new host and once for a second factor', async () => {
  const ssh = await account({ settings: 'PasswordAuthentication yes\nAuthenticationMethods publickey,password' });
  ssh.write({ known_hosts: '' });
  const trees = ['html', 'gemini', 'gopher'];
  const deploy = Object.fromEntries(trees.map((tree) => [tree, { tree, to: `sftp://h/~/${tree}`, timeout: 1 }]));
  const site = makeSite({ deploy });
  const terminal = startTerminal(`'${process.execPath}' '${COMMAND}' deploy`, site.root);
  await terminal.answer('(yes/no', 'yes');
  // The user may take longer than the target's timeout.
  await sleep(2500);
  await terminal.answer('password:', PASSWORD);
  expect(await terminal.status).toBe(0);
  expect(terminal.screen().match(/password:|sesame/g)).toEqual(['password:']);
  expect(ssh.server.log().match(/Accepted password/g)).toHaveLength(1);
  for (const tree of trees)
    expect(snapshot(join(ssh.server.root, 'alice', tree))).toMatchObject(snapshot(site.path(`output/${tree}`)));
});

test('a wrong password is tried once, however many targets the host has', async () => {
  const ssh = await account({ settings: PASSWORD_ONLY });
  const site = makeSite({
    deploy: Object.fromEntries(['html', 'gemini'].map((tree) => [tree, { tree, to: `sftp://h/~/${tree}` }])),
  });
  expect((await site.cli(['deploy'], { env: { TRIPTYCH_SSH_PASSWORD: 'wrong' } })).status).toBe(1);
  expect(ssh.server.log().match(/Failed password/g)).toHaveLength(1);
});

test('a jump host is never given the target’s password', async () => {
  const ssh = await account({ settings: PASSWORD_ONLY });
  const jump = await startSshd('', PASSWORD_ONLY);
  ssh.configure(`Host h\nProxyJump bob@one\nHost one\nPort ${jump.port}`);
  ssh.write({ known_hosts: jump.knownLine + ssh.server.knownLine });
  expect((await ssh.site.cli(['deploy'], { env: WITH_PASSWORD })).status).toBe(1);
  expect(jump.log()).toContain('bob');
  expect(jump.log()).not.toContain('Accepted');
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s during a login leaves no ssh behind', async (signal) => {
  const { write, at } = sshHome();
  const silent = createServer((socket) => socket.resume());
  write({ config: `Host h\nHostName ${HOST}\nPort ${await listen(silent)}\nUserKnownHostsFile ${at('known')}` });
  const site = siteOn({ target: { to: 'sftp://h/~/site', timeout: 600 } });
  const deploying = spawn(process.execPath, [COMMAND, 'deploy'], { cwd: site.root, stdio: 'ignore' });
  onTestFinished(() => deploying.kill('SIGKILL'));
  const [socket] = await once(silent, 'connection');
  deploying.kill(signal);
  await expect.poll(() => socket.destroyed, { timeout: 20_000 }).toBe(true);
});

test('a known_hosts line without the port vouches for a host, but cannot accuse it', async () => {
  const ssh = await account();
  ssh.write({ known_hosts: `${HOST} ${publicKey(ssh.key)}` });
  expect(await ssh.expectRefusal()).toContain('Host key verification failed');
  ssh.write({ known_hosts: `${HOST} ${publicKey(ssh.server.hostKey)}` });
  await ssh.expectBoth();
});

test('without OpenSSH, accept-new puts a host on record, in a form that OpenSSH reads', async () => {
  const ssh = await account({ before: 'StrictHostKeyChecking accept-new\nHashKnownHosts yes' });
  ssh.write({ known_hosts: '# No line end' });
  expect(await ssh.site.cli(['deploy'], { env: { PATH: ssh.home } })).toMatchObject({ status: 0 });
  ssh.configure('StrictHostKeyChecking yes');
  await ssh.expectBoth();
});

test('a login script that prints is named as the cause', async () => {
  const ssh = await account({ settings: 'ForceCommand echo Welcome; /usr/lib/openssh/sftp-server' });
  expect(await ssh.expectRefusal()).toContain('a login script on h prints text');
});

test('a config that ssh refuses is reported with its line', async () => {
  expect(await (await account({ before: 'Usr bob' })).expectRefusal()).toMatch(
    /config: line 1: Bad configuration option: usr/,
  );
});
