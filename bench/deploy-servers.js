// OpenSSH and s3rver on loopback, each behind something that counts requests and can add delay.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import S3rver from 's3rver';
import { freePort, remove, timed, write } from './measure.js';

const HOST = '127.0.0.1';

async function listen(server) {
  await once(server.listen(0, HOST), 'listening');
  return server.address().port;
}

function relay(port, roundTripMs) {
  const pass = (from, to) => {
    const later = (action) => (roundTripMs ? setTimeout(action, roundTripMs / 2) : action());
    from.on('data', (chunk) => later(() => to.write(chunk)));
    from.on('close', () => later(() => to.end())).on('error', () => to.destroy());
  };
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: HOST, port, noDelay: true });
    pass(client, upstream);
    pass(upstream, client);
  });
  return listen(server.unref());
}

function countPackets(bytes) {
  let count = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4 + bytes.readUInt32BE(at)) count++;
  return count;
}

export async function startSftp(folder, roundTripMs) {
  const logs = join(folder, 'logs');
  mkdirSync(logs, { recursive: true });
  const sshPort = await freePort();
  for (const name of ['host', 'user'])
    await timed(['ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-f', join(folder, name)]);
  write(join(folder, 'sftp'), `tee ${logs}/$$ | /usr/lib/openssh/sftp-server\n`);
  const settings = [
    `ListenAddress ${HOST}:${sshPort}`,
    `HostKey ${folder}/host`,
    `AuthorizedKeysFile ${folder}/user.pub`,
    'PidFile none',
    'StrictModes no',
    'Subsystem sftp internal-sftp',
    `ForceCommand sh ${folder}/sftp`,
  ];
  write(join(folder, 'sshd_config'), `${settings.join('\n')}\n`);
  if (process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true });
  const sshd = spawn('/usr/sbin/sshd', ['-D', '-f', join(folder, 'sshd_config')], { stdio: 'ignore' });
  await sleep(500);
  const port = await relay(sshPort, roundTripMs);
  const [identityFile, knownHosts, { username }] = [join(folder, 'user'), join(folder, 'known_hosts'), userInfo()];
  write(knownHosts, `[${HOST}]:${port} ${readFileSync(join(folder, 'host.pub'))}`);
  return {
    target: (name) => ({ to: `sftp://${username}@${HOST}:${port}${folder}/${name}`, identityFile, knownHosts }),
    rclone: (name) => [
      `:sftp:${folder}/${name}`,
      `--sftp-host=${HOST}`,
      `--sftp-port=${port}`,
      `--sftp-user=${username}`,
      `--sftp-key-file=${identityFile}`,
      `--sftp-known-hosts-file=${knownHosts}`,
      '--sftp-shell-type=none',
    ],
    takeRequestCount() {
      const files = readdirSync(logs).map((name) => join(logs, name));
      const count = files.reduce((sum, file) => sum + countPackets(readFileSync(file)), 0);
      remove(...files);
      return count;
    },
    stop: () => sshd.kill(),
  };
}

export async function startS3(directory, roundTripMs) {
  const server = new S3rver({ address: HOST, port: 0, silent: true, directory, configureBuckets: [{ name: 'bench' }] });
  const endpoint = `http://${HOST}:${await relay((await server.run()).port, roundTripMs)}`;
  let count = 0;
  server.httpServer.on('request', () => count++);
  return {
    target: (name) => ({ to: `s3://bench/${name}`, endpoint }),
    rclone: (name) => [
      `:s3:bench/${name}`,
      '--s3-provider=Other',
      `--s3-endpoint=${endpoint}`,
      '--s3-env-auth',
      '--s3-no-check-bucket',
      '--s3-list-version=2',
    ],
    takeRequestCount() {
      const taken = count;
      count = 0;
      return taken;
    },
    stop: () => server.close(),
  };
}
