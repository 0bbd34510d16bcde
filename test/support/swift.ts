// OpenStack Swift's S3 layer, from Debian: a real store that checks signatures.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { bucketsAt } from './bucket.ts';
import { freePort, HOST, waitForPort } from './clients.ts';
import { program, startServers } from './programs.ts';
import { writeFiles } from './site.ts';

const CREDENTIALS = { accessKeyId: 'site:writer', secretAccessKey: 'dummy' };
const BACKENDS = ['account', 'container', 'object'];

const ini = (sections) =>
  Object.entries(sections)
    .flatMap(([name, settings]) => [`[${name}]`, ...Object.entries(settings).map((pair) => pair.join(' = ')), ''])
    .join('\n');

function serverConfig(kind, port, folder, filters = {}) {
  const used = (name, settings) => ({ use: `egg:swift#${name}`, ...settings });
  return ini({
    DEFAULT: {
      bind_ip: HOST,
      bind_port: port,
      user: userInfo().username,
      workers: 0,
      swift_dir: folder,
      devices: folder,
      mount_check: false,
    },
    'pipeline:main': { pipeline: [...Object.keys(filters), `${kind}-server`].join(' ') },
    [`app:${kind}-server`]: used(kind, { account_autocreate: true }),
    ...Object.fromEntries(Object.entries(filters).map(([name, settings]) => [`filter:${name}`, used(name, settings)])),
  });
}

async function makeRing(kind, port, folder) {
  const builder = (...args) =>
    promisify(execFile)(program('swift-ring-builder', 'swift'), [join(folder, `${kind}.builder`), ...args]);
  await builder('create', '2', '1', '1');
  await builder('add', `r1z1-${HOST}:${port}/disk`, '1');
  await builder('rebalance');
}

export async function startSwift() {
  const folder = mkdtempSync(join(tmpdir(), 'triptych-swift-'));
  mkdirSync(join(folder, 'disk'));
  const ports = {};
  for (const name of [...BACKENDS, 'proxy', 'memcached']) ports[name] = await freePort();
  const filters = {
    catch_errors: {},
    memcache: { memcache_servers: `${HOST}:${ports.memcached}` },
    s3api: { s3_acl: true },
    tempauth: { user_site_writer: `${CREDENTIALS.secretAccessKey} .admin` },
    slo: {},
  };
  writeFiles(folder, {
    'swift.conf': ini({ 'swift-hash': { swift_hash_path_suffix: 'tests' } }),
    'proxy.conf': serverConfig('proxy', ports.proxy, folder, filters),
    ...Object.fromEntries(BACKENDS.map((kind) => [`${kind}.conf`, serverConfig(kind, ports[kind], folder)])),
  });
  await Promise.all(BACKENDS.map((kind) => makeRing(kind, ports[kind], folder)));
  const commands = [
    [program('memcached'), ['-l', HOST, '-p', String(ports.memcached), '-u', userInfo().username]],
    ...[...BACKENDS, 'proxy'].map((kind) => [
      program(`swift-${kind}-server`, `swift-${kind}`),
      [join(folder, `${kind}.conf`)],
    ]),
  ];
  const stop = await startServers(folder, commands, () => Promise.all(Object.values(ports).map(waitForPort)));
  return { newBucket: bucketsAt(ports.proxy, CREDENTIALS), stop };
}
