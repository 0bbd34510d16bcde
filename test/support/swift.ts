// OpenStack Swift's S3 layer, from Debian: a real store that checks signatures.
import { execFile, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { CreateBucketCommand } from '@aws-sdk/client-s3';
import { vi } from 'vitest';
import { bucketView, s3Client } from './bucket.ts';
import { freePort, HOST, waitForPort } from './clients.ts';
import { program } from './programs.ts';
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

/** It is slow to start, so a file of tests shares one, and each test takes a bucket. */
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
  const children = [
    [program('memcached'), ['-l', HOST, '-p', String(ports.memcached), '-u', userInfo().username]],
    ...[...BACKENDS, 'proxy'].map((kind) => [
      program(`swift-${kind}-server`, `swift-${kind}`),
      [join(folder, `${kind}.conf`)],
    ]),
  ].map(([path, args]) => spawn(path, args, { stdio: 'ignore' }));
  const stop = () => {
    for (const child of children) child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  await Promise.all(Object.values(ports).map(waitForPort)).catch((error) => {
    stop();
    throw error;
  });

  const endpoint = `http://${HOST}:${ports.proxy}`;
  let count = 0;
  async function newBucket() {
    const [client, Bucket] = [s3Client(endpoint, CREDENTIALS), `bucket-${++count}`];
    await client.send(new CreateBucketCommand({ Bucket }));
    vi.stubEnv('AWS_ACCESS_KEY_ID', CREDENTIALS.accessKeyId);
    vi.stubEnv('AWS_SECRET_ACCESS_KEY', CREDENTIALS.secretAccessKey);
    return { ...bucketView(client, Bucket), port: ports.proxy, target: { to: `s3://${Bucket}/blog`, endpoint } };
  }
  return { newBucket, stop };
}
