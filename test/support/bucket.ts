import { posix } from 'node:path';
import {
  CreateBucketCommand,
  DeleteObjectCommand,
  GetObjectAclCommand,
  GetObjectCommand,
  HeadObjectCommand,
  PutObjectCommand,
  paginateListObjectsV2,
  S3Client,
} from '@aws-sdk/client-s3';
import { onTestFinished, vi } from 'vitest';
import { HOST } from './clients.ts';

export function s3Client(endpoint, credentials, region = 'us-east-1') {
  const client = new S3Client({
    endpoint,
    credentials,
    region,
    forcePathStyle: true,
    requestChecksumCalculation: 'WHEN_REQUIRED',
  });
  onTestFinished(() => client.destroy());
  return client;
}

/** What lies below `blog/` in a bucket, as a test reads and changes it. */
export function bucketView(client, Bucket) {
  const object = (path) => ({ Bucket, Key: posix.join('blog', path) });
  const head = (path) => client.send(new HeadObjectCommand(object(path)));
  return {
    head,
    exists: (path) =>
      head(path).then(
        () => true,
        () => false,
      ),
    write: (path, Body, ContentType) => client.send(new PutObjectCommand({ ...object(path), Body, ContentType })),
    remove: (path) => client.send(new DeleteObjectCommand(object(path))),
    isPublic: async (path) =>
      (await client.send(new GetObjectAclCommand(object(path)))).Grants.some(({ Grantee }) =>
        Grantee.URI?.endsWith('/AllUsers'),
      ),
    async files() {
      const files = {};
      for await (const { Contents = [] } of paginateListObjectsV2({ client }, { Bucket, Prefix: 'blog/' })) {
        for (const { Key } of Contents) {
          const { Body } = await client.send(new GetObjectCommand({ Bucket, Key }));
          files[Key.slice('blog/'.length)] = await Body.transformToString('latin1');
        }
      }
      return files;
    },
  };
}

/** A real store is slow to start, so a file of tests shares one, and each test takes a bucket from this function. */
export function bucketsAt(port, credentials, region = undefined) {
  const endpoint = `http://${HOST}:${port}`;
  let count = 0;
  return async () => {
    const [client, Bucket] = [s3Client(endpoint, credentials, region), `bucket-${++count}`];
    await client.send(new CreateBucketCommand({ Bucket }));
    vi.stubEnv('AWS_ACCESS_KEY_ID', credentials.accessKeyId);
    vi.stubEnv('AWS_SECRET_ACCESS_KEY', credentials.secretAccessKey);
    return { ...bucketView(client, Bucket), port, target: { to: `s3://${Bucket}/blog`, endpoint, region } };
  };
}
