import { randomBytes } from 'node:crypto';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { HOST, listen } from '../support/clients.ts';
import { filesOf, s3Contract } from '../support/s3-contract.ts';
import { MANIFEST, siteOn } from '../support/stores.ts';
import { startSwift } from '../support/swift.ts';

const newBucket = s3Contract(startSwift);

test('acl makes the site public, when it is added later too, and leaves the manifest private', async () => {
  const store = await newBucket();
  const site = siteOn(store);
  const arePublic = () => Promise.all(['index.html', MANIFEST].map(store.isPublic));
  await site.deploy();
  expect(await arePublic()).toEqual([false, false]);
  site.configure({}, { acl: 'public-read' });
  await site.deploy();
  expect([await arePublic(), (await site.deploy({ verify: true })).sent]).toEqual([[true, false], []]);
});

/** A line that all connections share. Like a real one, it takes what it is given long before it delivers it. */
async function slowLine(port, bytesPerSecond) {
  const line = { bytes: 0 };
  let freeAt = 0;
  const relay = createServer((client) => {
    const upstream = connect(port, HOST).on('error', () => client.destroy());
    upstream.pipe(client);
    (async () => {
      for await (const chunk of client) {
        freeAt = Math.max(freeAt, Date.now()) + (1000 * chunk.length) / bytesPerSecond;
        line.bytes += chunk.length;
        await sleep(freeAt - Date.now());
        upstream.write(chunk);
      }
    })().then(
      () => upstream.destroy(),
      () => upstream.destroy(),
    );
  });
  return Object.assign(line, { endpoint: `http://${HOST}:${await listen(relay)}` });
}

test('48 files of 200 kB get through 512 kbit/s, each once', { timeout: 400_000 }, async () => {
  const store = await newBucket();
  const line = await slowLine(store.port, 64_000);
  const site = siteOn(
    store,
    {},
    filesOf(48, () => randomBytes(200_000)),
  );
  site.configure({}, { endpoint: line.endpoint });
  await site.deploy();
  expect(line.bytes).toBeLessThan(50 * 200_000);
  await site.expectMirrored();
});
