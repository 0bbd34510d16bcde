import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { largeSiteContract, storeContract } from './store-contract.ts';
import { siteOn } from './stores.ts';

export const filesOf = (count, content) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`static/many/${n}`, content()]));

/** What must work on every real S3 server. Gives a function that makes a bucket there, for further tests. */
export function s3Contract(start) {
  const server = {};
  beforeAll(async () => Object.assign(server, await start()).stop);
  const newBucket = () => server.newBucket();

  storeContract(newBucket);
  largeSiteContract(newBucket);

  test.each(['AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY'])('a wrong %s is refused, and named', async (name) => {
    const site = siteOn(await newBucket());
    const { stderr } = await site.cli(['deploy'], { env: { [name]: 'wrong' } });
    expect(stderr).toContain('did not accept the credentials');
  });

  test('a missing bucket is named', async () => {
    const site = siteOn(await newBucket());
    site.configure({}, { to: 's3://mistyped' });
    expect((await site.tryDeploy()).error.message).toContain('there is no such bucket');
  });

  test('more than 1,000 keys, and odd names, are deleted', async () => {
    const site = siteOn(await newBucket(), {}, { ...filesOf(1001, () => ''), 'static/many/thé & <a> +%41': '' });
    await site.deploy();
    rmSync(site.path('static'), { recursive: true });
    expect((await site.deploy({ allowDeletes: true })).deleted).toHaveLength(1002);
    await site.expectMirrored();
  });

  test('a wrong region is corrected from the store’s answer', async () => {
    const site = siteOn(await newBucket(), {}, { 'static/big': randomBytes(400_000) });
    site.configure({}, { region: 'eu-west-1' });
    await site.deploy();
    await site.expectMirrored();
  });

  return newBucket;
}
