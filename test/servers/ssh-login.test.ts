// Where `sftp host` works, a deploy works, and goes to the same account.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HOST } from '../support/clients.ts';
import { keygen, newKey, PASSWORD, publicKey, sshHome, startAgent, startSshd } from '../support/openssh.ts';
import { snapshot } from '../support/site.ts';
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
  expect(await ssh.expectRefusal()).toMatch(/jump host or proxy command ended: .*Host key verification failed/);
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
  expect(await siteOn({ target: { to: 'sftp://h/~/site' } }).cli(['deploy'], { env })).toMatchObject({ status: 0 });
});

test('IdentitiesOnly keeps the agent’s other keys back, and a .pub file picks one', async () => {
  const ssh = await account({ before: 'IdentitiesOnly yes', namesKey: false });
  const env = await startAgent([...otherKeys(ssh), ssh.key]);
  rmSync(ssh.key);
  expect(await ssh.expectRefusal({ env })).toContain('refused to let alice log in');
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

test('a user certificate is refused by name, with a way round', async () => {
  const ssh = await account({ settings: 'AuthorizedKeysFile none\nTrustedUserCAKeys ROOT/host.pub' });
  keygen('-s', ssh.server.hostKey, '-I', 'test', '-n', 'alice', `${ssh.key}.pub`);
  for (const env of [{}, await startAgent([ssh.key])])
    expect(await ssh.expectRefusal({ bySftpToo: false, env })).toMatch(/user-cert.pub is a certificate.*rsync/);
});

test('a hardware key is refused by name, with a way round', async () => {
  const ssh = await account({ namesKey: false });
  const type = 'sk-ssh-ed25519@openssh.com';
  ssh.write({ 'absent.pub': `${type} ${Buffer.from(`\0\0\0\x1a${type}`).toString('base64')}\n` });
  expect(await ssh.expectRefusal()).toMatch(/is a hardware key.*rsync/);
});

test('a known_hosts line without the port vouches for a host, but cannot accuse it', async () => {
  const ssh = await account();
  ssh.write({ known_hosts: `${HOST} ${publicKey(ssh.key)}` });
  expect(await ssh.expectRefusal()).toContain('is not in');
  ssh.write({ known_hosts: `${HOST} ${publicKey(ssh.server.hostKey)}` });
  await ssh.expectBoth();
});

test('accept-new puts a host on record, in a form that OpenSSH reads', async () => {
  const ssh = await account({ before: 'StrictHostKeyChecking accept-new\nHashKnownHosts yes' });
  ssh.write({ known_hosts: '# No line end' });
  await siteOn({ target: { to: 'sftp://h/~/site' } }).deploy();
  ssh.configure('StrictHostKeyChecking yes');
  await ssh.expectBoth();
});

test('a login script that prints is named as the cause', async () => {
  const ssh = await account({ settings: 'ForceCommand echo Welcome; /usr/lib/openssh/sftp-server' });
  expect(await ssh.expectRefusal()).toContain('a login script on 127.0.0.1 prints text');
});

test('a config that ssh refuses is reported with its line', async () => {
  expect(await (await account({ before: 'Usr bob' })).expectRefusal()).toMatch(
    /config: line 1: Bad configuration option: usr/,
  );
});
