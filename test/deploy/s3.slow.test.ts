import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { largeSiteContract } from '../support/store-contract.ts';
import { STORES, siteOn } from '../support/stores.ts';

describe('s3', () => largeSiteContract(STORES.s3));
test('deletions go in batches of 1 to 200, and a failed key is reported', { timeout: 600_000 }, async () => {
  const store = await STORES.s3();
  const batches = [];
  let failure = {
    status: 200,
    body: '<DeleteResult><Error><Key>blog/old/0</Key><Code>AccessDenied</Code></Error></DeleteResult>',
  };
  store.fault = (request, _, body) =>
    request.startsWith('POST') && batches.push(String(body).split('<Key>').length - 1) && failure;
  const site = siteOn(store, {}, Object.fromEntries(Array.from({ length: 1001 }, (_, n) => [`static/old/${n}`, ''])));
  await site.deploy();
  expect(batches).toEqual([]);
  rmSync(site.path('static'), { recursive: true });
  expect((await site.tryDeploy({ allowDeletes: true })).error.message).toBe(
    'the store did not delete blog/old/0 (AccessDenied)',
  );
  failure = undefined;
  await site.deploy({ allowDeletes: true });
  expect(batches).toEqual([200, 200, 200, 200, 200, 200, 1]);
  await site.expectMirrored();
});
