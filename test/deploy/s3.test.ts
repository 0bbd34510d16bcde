import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { HOST, listen } from '../support/clients.ts';
import { s3Error } from '../support/s3-server.ts';
import { regionOf } from '../support/signature.ts';
import { post } from '../support/site.ts';
import { STORES, siteOn } from '../support/stores.ts';

test('a store that wants Content-MD5, and no other checksum or condition, works', async () => {
  const store = await STORES.s3();
  store.fault = (request, headers, body) => {
    if (headers['if-none-match'] || Object.keys(headers).some((name) => name.includes('checksum-')))
      return s3Error(501, 'NotImplemented');
    const isSummed = headers['content-md5'] === createHash('md5').update(body).digest('base64');
    return /^(PUT|POST)/.test(request) && !isSummed && s3Error(400, 'MissingContentMD5');
  };
  const site = siteOn(store, { posts: [post('a'), post('b')] }, { 'static/big': 'x'.repeat(300_000) });
  await site.deploy();
  site.configure({});
  expect((await site.deploy()).deleted).toHaveLength(2);
  await site.expectMirrored();
});

test('ETags that are not MD5s move only the changed file', async () => {
  const store = await STORES.s3();
  store.rewrite = (answer) => {
    if (answer.body.includes('<ListBucketResult'))
      answer.body = String(answer.body).replace(/(<ETag>[^<]*?)[\da-f]{32}/g, `$1${'0'.repeat(30)}-1`);
  };
  const site = siteOn(store, {}, { 'static/pet.txt': 'cat' });
  await site.deploy();
  site.write({ 'static/pet.txt': 'cot' });
  expect((await site.deploy({ verify: true })).sent).toEqual(['pet.txt']);
});

test('objects have types, and follow a change of Cache-Control alone', async () => {
  const store = await STORES.s3();
  const site = siteOn(store, {}, { 'static/a.gmi': '', 'static/img/a.png': '' });
  await site.deploy();
  const types = await Promise.all(
    ['index.html', 'a.gmi', 'atom.xml', 'img/a.png'].map(async (path) => (await store.head(path)).ContentType),
  );
  expect(types).toEqual([
    'text/html; charset=utf-8',
    'text/gemini; charset=utf-8',
    'application/atom+xml; charset=utf-8',
    'image/png',
  ]);
  site.configure({}, { cacheControl: { '*.png': 'max-age=60', 'img/**': 'no-cache' } });
  expect((await site.deploy()).uploaded).toMatchObject([{ path: 'img/a.png', reason: 'headers' }]);
  expect((await store.head('img/a.png')).CacheControl).toBe('max-age=60');
});

test('credentials can come from a profile', async () => {
  const site = siteOn(
    await STORES.s3(),
    {},
    { credentials: '[blog]\naws_access_key_id=S3RVER\naws_secret_access_key=S3RVER\n' },
  );
  const env = {
    AWS_ACCESS_KEY_ID: '',
    AWS_SECRET_ACCESS_KEY: '',
    AWS_SHARED_CREDENTIALS_FILE: site.path('credentials'),
  };
  expect((await site.cli(['deploy'], { env })).stderr).toContain('no AWS credentials were found');
  site.configure({}, { profile: 'blog' });
  expect(await site.cli(['deploy'], { env })).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  [s3Error(403, 'InvalidAccessKeyId'), 'did not accept the credentials'],
  [s3Error(400, 'AuthorizationHeaderMalformed'), "Garage's is 'garage'"],
  [s3Error(400, 'InvalidRegionName'), "R2's is 'auto'"],
  [s3Error(404, 'NoSuchBucket'), 'no such bucket'],
  [s3Error(507, 'XMinioStorageFull'), 'the store is full'],
])('a refusal gets one sentence and no secret: %#', async (fault, sentence) => {
  const store = await STORES.s3();
  store.fault = () => fault;
  const { status, stderr } = await siteOn(store).cli(['deploy']);
  expect([status, stderr.split('\n').length, store.requests.length]).toEqual([1, 3, 1]);
  expect(stderr).toContain(sentence);
  expect(stderr).not.toContain('HUSH');
});

test.each([501, 400])('a store that answers a batch with NotImplemented and %i gets single deletes', async (status) => {
  const store = await STORES.s3();
  store.fault = (request) => request.startsWith('POST') && s3Error(status, 'NotImplemented');
  const site = siteOn(store, { posts: [post('a'), post('b')] });
  const batches = () => store.requests.filter((request) => request.startsWith('POST'));
  await site.deploy();
  expect(batches()).toEqual([]);
  site.configure({});
  expect([(await site.deploy()).deleted.length, batches().length]).toEqual([2, 1]);
  await site.expectMirrored();
});

test.each([/^/, /^PUT .*big/])(
  'a region is learnt once from a 301 to %s, and a streamed file arrives whole',
  async (first) => {
    const store = await STORES.s3();
    const moved = { ...s3Error(301, 'PermanentRedirect'), headers: { 'x-amz-bucket-region': 'eu-west-1' } };
    let redirects = 0;
    store.fault = (request, headers) =>
      first.test(request) && regionOf(headers) !== 'eu-west-1' && ++redirects && moved;
    const site = siteOn(store, {}, { 'static/big': 'x'.repeat(600_000) });
    await site.deploy();
    expect(redirects).toBe(1);
    await site.expectMirrored();
  },
);

test.each([
  [{ AWS_DEFAULT_REGION: 'garage' }, '', 'garage'],
  [{ AWS_REGION: 'auto', AWS_DEFAULT_REGION: 'garage' }, '', 'auto'],
  [{}, '[default]\nregion = fr-par\n', 'fr-par'],
  [{}, '', 'us-east-1'],
])('with %j and the profile %j the region is %s, and no instance is asked', async (variables, config, region) => {
  const store = await STORES.s3();
  const [regions, asked] = [new Set(), []];
  store.fault = (_, headers) => void regions.add(regionOf(headers));
  const metadata = createServer((request, response) => asked.push(request.url) && response.writeHead(404).end());
  const site = siteOn(store, {}, { config });
  const env = {
    ...variables,
    AWS_CONFIG_FILE: site.path('config'),
    // Turned on, but at a server of this test's own.
    AWS_EC2_METADATA_DISABLED: '',
    AWS_EC2_METADATA_SERVICE_ENDPOINT: `http://${HOST}:${await listen(metadata)}`,
  };
  expect((await site.cli(['deploy'], { env })).status).toBe(0);
  expect([[...regions], asked]).toEqual([[region], []]);
});

test('another machine’s lock is taken over at once if the store says that it is old', async () => {
  const store = await STORES.s3();
  await store.write('.triptych-deploy-lock.json', '{"token":"old","machine":"another","pid":1,"beat":0}');
  store.rewrite = ({ headers }) =>
    Object.assign(headers, { 'last-modified': new Date(Date.now() - 3_600_000).toUTCString() });
  const site = siteOn(store);
  expect(await site.cli(['deploy'])).toMatchObject({ status: 0, stderr: '' });
  await site.expectMirrored();
});

test('a profile whose SSO login has expired is told to log in again', async () => {
  const start = `http://${HOST}/start`;
  const site = siteOn(
    await STORES.s3(),
    {},
    {
      config: `[profile blog]\nsso_start_url=${start}\nsso_region=us-east-1\nsso_account_id=1\nsso_role_name=Writer\n`,
      [`.aws/sso/cache/${createHash('sha1').update(start).digest('hex')}.json`]:
        '{ "accessToken": "old", "expiresAt": "2020-01-01T00:00:00Z" }',
    },
  );
  site.configure({}, { profile: 'blog' });
  const { stderr } = await site.cli(['deploy'], { env: { HOME: site.root, AWS_CONFIG_FILE: site.path('config') } });
  expect(stderr).toMatch(/SSO login has expired.*aws sso login/s);
});
