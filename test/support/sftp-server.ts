// An SFTP server on a real folder. Like many small servers, it has no POSIX rename.
import { generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import ssh2 from 'ssh2';
import { vi } from 'vitest';
import { HOST, listen } from './clients.ts';
import { temporaryFolder, writeFiles } from './site.ts';

const { STATUS_CODE, flagsToString } = ssh2.utils.sftp;

export function keyPair(type = 'ec', passphrase = undefined) {
  const { privateKey } = generateKeyPairSync(type, { modulusLength: 2048, namedCurve: 'prime256v1' });
  const encoding = { format: 'pem', type: type === 'ec' ? 'sec1' : 'pkcs1' };
  const secret = privateKey.export(passphrase ? { ...encoding, cipher: 'aes-128-cbc', passphrase } : encoding);
  const parsed = ssh2.utils.parseKey(secret, passphrase);
  return { secret, parsed, line: `${parsed.type} ${parsed.getPublicSSH().toString('base64')}` };
}

function serveFiles(sftp, server, socket) {
  const handles = new Map();
  const real = (path) => join(server.root, resolve('/home', server.ignoresCase ? path.toLowerCase() : path));
  const opened = (value) => {
    const handle = Buffer.from(String(handles.size));
    handles.set(String(handle), value);
    return handle;
  };
  const of = (handle) => handles.get(String(handle));
  const attributes = ({ mode, size, uid, gid }) => ({ mode, size, uid, gid, atime: 0, mtime: 0 });
  const masked = (mode) => mode & ~server.umask;
  const requests = {
    OPEN(id, path, flags, { mode = 0o666 }) {
      const file = fs.openSync(real(path), flagsToString(flags));
      if (!flagsToString(flags).startsWith('r')) fs.fchmodSync(file, masked(mode));
      sftp.handle(id, opened({ file }));
    },
    READ(id, handle, position, length) {
      const buffer = Buffer.alloc(Math.min(length, 20_000));
      const size = fs.readSync(of(handle).file, buffer, 0, buffer.length, position);
      return size ? void sftp.data(id, buffer.subarray(0, size)) : STATUS_CODE.EOF;
    },
    WRITE: (_, handle, position, data) => fs.writeSync(of(handle).file, data, 0, data.length, position) && 0,
    CLOSE: (_, handle) => (of(handle).file && fs.closeSync(of(handle).file)) ?? 0,
    FSTAT: (id, handle) => void sftp.attrs(id, attributes(fs.fstatSync(of(handle).file))),
    STAT: (id, path) => void sftp.attrs(id, attributes(fs.statSync(real(path)))),
    FSETSTAT: (_, handle, { mode }) => fs.fchmodSync(of(handle).file, mode) ?? 0,
    SETSTAT: (_, path, { mode }) => fs.chmodSync(real(path), mode) ?? 0,
    OPENDIR: (id, path) => void sftp.handle(id, opened({ path, names: fs.readdirSync(real(path)) })),
    READDIR(id, handle) {
      const { path, names } = of(handle);
      const items = names.splice(0, 100).map((filename) => ({
        filename,
        longname: filename,
        attrs: attributes(fs.lstatSync(join(real(path), filename))),
      }));
      return items.length > 0 ? void sftp.name(id, items) : STATUS_CODE.EOF;
    },
    MKDIR: (_, path, { mode = 0o777 }) => fs.mkdirSync(real(path)) ?? fs.chmodSync(real(path), masked(mode)) ?? 0,
    RMDIR: (_, path) => fs.rmdirSync(real(path)) ?? 0,
    REMOVE: (_, path) => fs.unlinkSync(real(path)) ?? 0,
    RENAME: (_, from, to) =>
      fs.existsSync(real(to)) ? STATUS_CODE.FAILURE : (fs.renameSync(real(from), real(to)) ?? 0),
  };
  for (const [name, handle] of Object.entries(requests)) {
    sftp.on(name, (id, ...args) => {
      if (socket.destroyed || socket.isSilent) return;
      const request = [name, ...args.filter((arg) => typeof arg === 'string')].join(' ');
      server.requests.push(request);
      const fault = server.fault?.(request);
      if (fault === 'reset') return socket.resetAndDestroy();
      socket.isSilent = fault === 'silence';
      try {
        const status = socket.isSilent ? undefined : (STATUS_CODE[fault] ?? handle(id, ...args));
        if (status !== undefined) sftp.status(id, status);
      } catch ({ code }) {
        sftp.status(id, ['ENOENT', 'ENOTDIR'].includes(code) ? STATUS_CODE.NO_SUCH_FILE : STATUS_CODE.FAILURE);
      }
    });
  }
}

/** Also gives the test a home folder of its own, with a key and a known_hosts. */
export async function startSftp({
  hostKeys = [keyPair()],
  userKey = keyPair(),
  password,
  umask = 0o077,
  ignoresCase,
} = {}) {
  const server = {
    root: temporaryFolder(),
    home: temporaryFolder(),
    umask,
    ignoresCase,
    requests: [],
    logins: [],
    fault: undefined,
  };
  fs.mkdirSync(join(server.root, 'home'));
  const methods = password ? ['publickey', 'password'] : ['publickey'];
  const accept = (socket) => {
    const ssh = new ssh2.Server({ hostKeys: hostKeys.map(({ secret }) => secret) }, (client) => {
      client.on('error', () => socket.destroy());
      client.on('authentication', (login) => {
        server.logins.push(`${login.username} ${login.method}`);
        const isRight =
          login.method === 'publickey'
            ? login.key.data.equals(userKey.parsed.getPublicSSH())
            : password && login.password === password;
        return isRight ? login.accept() : login.reject(methods);
      });
      client.on('session', (session) => session().on('sftp', (sftp) => serveFiles(sftp(), server, socket)));
    });
    ssh.injectSocket(socket);
  };
  server.port = await listen(createServer({ noDelay: true }, accept));
  server.label = `[${HOST}]:${server.port}`;
  writeFiles(server.home, {
    '.ssh/id_ecdsa': userKey.secret,
    '.ssh/known_hosts': `${server.label} ${hostKeys[0].line}\n`,
  });
  fs.chmodSync(join(server.home, '.ssh/id_ecdsa'), 0o600);
  vi.stubEnv('HOME', server.home);
  server.folder = join(server.root, 'srv/blog');
  server.target = {
    to: `sftp://me@${HOST}:${server.port}/srv/blog`,
    knownHosts: join(server.home, '.ssh/known_hosts'),
  };
  return server;
}
