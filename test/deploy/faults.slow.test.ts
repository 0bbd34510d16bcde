import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { s3Error } from '../support/s3-server.ts';
import { post } from '../support/site.ts';
import { MANIFEST, STORES, siteOn } from '../support/stores.ts';

const KINDS = [
  ['sftp', /^RENAME .*uploads\S+ \S+-new.html/, 'PERMISSION_DENIED'],
  ['s3', /^PUT .*-new.html/, s3Error(403, 'AccessDenied')],
];

describe.each(KINDS)('%s', (kind, uploadOfNew, denial) => {
  async function renamedPost() {
    const store = await STORES[kind]();
    const site = siteOn(store, { posts: [post('old')] });
    await site.deploy();
    rmSync(site.path('data/old.md'));
    site.configure({ posts: [post('new')] }, { timeout: 1 });
    return { store, site };
  }

  test.each(['reset', 'silence'])('one %s is retried', async (fault) => {
    const { store, site } = await renamedPost();
    const faults = [fault];
    store.fault = (request) => (uploadOfNew.test(request) ? faults.pop() : undefined);
    await site.deploy();
    expect(faults).toEqual([]);
    await site.expectMirrored();
  });

  test.each(['reset', 'silence'])(
    'a lasting %s fails with nothing deleted, and the next run finishes',
    async (fault) => {
      const { store, site } = await renamedPost();
      let isDown = false;
      store.fault = (request) => {
        isDown ||= uploadOfNew.test(request);
        return isDown ? fault : undefined;
      };
      expect(await site.cli(['deploy'])).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^error: web: the connection to .* failed/),
      });
      expect(await store.exists('2026-01-31-old.html')).toBe(true);
      store.fault = undefined;
      await site.deploy();
      await site.expectMirrored();
    },
  );

  test('a manifest that cannot be read is not a first deploy', async () => {
    const { store, site } = await renamedPost();
    const before = await store.files();
    store.fault = (request) => (request.includes(MANIFEST) ? denial : undefined);
    expect((await site.tryDeploy()).error.message).toMatch(/manifest.json: permission denied$/);
    expect(await store.files()).toEqual(before);
  });

  test('with nothing changed, only the manifest, the lock and one file are looked for', async () => {
    const { store, site } = await renamedPost();
    await site.deploy();
    store.requests.length = 0;
    await site.deploy();
    const asked = store.requests.filter((request) => !/^(READ|FSTAT|CLOSE)$/.test(request));
    expect(asked.map((request) => /manifest|lock|atom.xml/.exec(request)?.[0]).sort()).toEqual([
      'atom.xml',
      'lock',
      'manifest',
    ]);
  });
});
