import { spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { HOST, listen } from '../support/clients.ts';
import { STORES, siteOn } from '../support/stores.ts';

const LOCK = '.triptych-deploy-lock.json';

test('an earlier release’s lock from this host name is kept while it is renewed, and taken soon after', async () => {
  const store = await STORES.folder();
  const { pid } = spawnSync(process.execPath, ['--version']);
  const lock = { token: 'old', machine: hash('sha1', hostname(), 'base64url'), pid };
  const site = siteOn(store);
  await store.write(LOCK, JSON.stringify({ ...lock, beat: 0 }));
  const deploying = site.deploy();
  for (let beat = 0; beat < 4; beat++) {
    await store.write(LOCK, JSON.stringify({ ...lock, beat }));
    await sleep(5000);
    expect(Object.keys(await store.files())).toEqual([LOCK]);
  }
  await deploying;
  await site.expectMirrored();
});

test('behind a large file on a slow line, with no POSIX rename, the lock is renewed and never absent', async () => {
  const store = await STORES.sftp();
  const BYTES_PER_MS = 40;
  const relay = createServer(async (client) => {
    const server = connect(store.port, HOST).on('error', () => client.destroy());
    server.pipe(client);
    client.on('close', () => server.destroy());
    const slowed = async function* (chunks) {
      for await (const chunk of chunks) {
        await sleep(chunk.length / BYTES_PER_MS);
        yield chunk;
      }
    };
    // The test may end while the client's last words are still on the line.
    await pipeline(client, slowed, server).catch(() => client.destroy());
  });
  const port = await listen(relay);
  const knownHosts = store.target.knownHosts;
  await store.write('../../known', readFileSync(knownHosts, 'utf8').replace(store.port, port));
  const target = { to: store.target.to.replace(store.port, port), knownHosts: join(store.root, 'known') };
  const site = siteOn({ ...store, target }, {}, { 'static/big.bin': 'x'.repeat(1_600_000) });
  const beats = new Set();
  store.fault = () => void beats.add(readLock());
  const readLock = () => {
    try {
      return readFileSync(join(store.folder, LOCK), 'utf8');
    } catch {
      return '';
    }
  };
  await site.deploy();
  expect(beats.size).toBeGreaterThan(3);
  expect(store.requests.filter((request) => /^RENAME.*lock/.test(request))).toEqual([]);
});
