import { hash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { S3Client } from '@aws-sdk/client-s3';
import type { Destination, Target } from '../../config/deploy-schema.ts';
import { requirePackage } from '../../package.ts';
import { STREAM_FROM_BYTES } from '../local-files.ts';
import { type Body, type Headers, isKind, type Listed, type Store, StoreError } from '../store.ts';
import { explainS3Error, isPassingCode, statusOf } from './s3-errors.ts';

// Our range of SDK versions supports Node 20, so its notice about later ones is no concern of the user's.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
const sdk = requirePackage<typeof import('@aws-sdk/client-s3')>('@aws-sdk/client-s3');

const DELETES_PER_REQUEST = 1000;
const PRECONDITION_FAILED = 412;
const NOT_IMPLEMENTED = 501;

async function regionOf({ region, profile }: Target): Promise<string> {
  // Compatible stores need no region, and AWS redirects from this one to the right one.
  const configured = new sdk.S3Client({ region, profile });
  return configured.config.region().catch(() => 'us-east-1');
}

export async function openS3(to: Extract<Destination, { kind: 's3' }>, target: Target): Promise<Store> {
  const { endpoint, profile, pathStyle, timeout } = target;
  const { AWS_ENDPOINT_URL, AWS_ENDPOINT_URL_S3 } = process.env;
  const client = new sdk.S3Client({
    region: await regionOf(target),
    endpoint,
    profile,
    forcePathStyle: pathStyle ?? Boolean(endpoint ?? AWS_ENDPOINT_URL_S3 ?? AWS_ENDPOINT_URL),
    followRegionRedirects: true,
    // Retries are ours, since the SDK cannot rewind a stream.
    maxAttempts: 1,
    // Several compatible stores reject the SDK's own checksums.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: { connectionTimeout: timeout * 1000, socketTimeout: timeout * 1000 },
    logger: { debug: () => {}, info: () => {}, warn: () => {}, error: () => {} },
  });
  return new S3Store(client, to.bucket, to.prefix);
}

class S3Store implements Store {
  readonly concurrency = 16;
  readonly #client: S3Client;
  readonly #bucket: string;
  readonly #prefix: string;

  constructor(client: S3Client, bucket: string, prefix: string) {
    this.#client = client;
    this.#bucket = bucket;
    this.#prefix = prefix;
  }

  async #on<Result>(
    path: string,
    action: (object: { Bucket: string; Key: string }) => Promise<Result>,
  ): Promise<Result> {
    try {
      return await action({ Bucket: this.#bucket, Key: this.#prefix + path });
    } catch (error) {
      if (error instanceof StoreError) throw error;
      throw Object.assign(explainS3Error(error, `s3://${this.#bucket}/${this.#prefix}${path}`), {
        cause: statusOf(error),
      });
    }
  }

  download(path: string, take: (chunk: Buffer) => void): Promise<boolean> {
    return this.#on(path, async (object) => {
      const { Body } = await this.#client.send(new sdk.GetObjectCommand(object));
      for await (const chunk of Body as Readable) take(chunk as Buffer);
      return true;
    }).catch((error: unknown) => (isKind(error, 'absent') ? false : Promise.reject(error)));
  }

  put(path: string, body: Body, { contentType, cacheControl }: Headers, IfNoneMatch?: string): Promise<void> {
    return this.#on(path, async (object) => {
      const { size, md5 } = Buffer.isBuffer(body) ? { size: body.length, md5: hash('md5', body) } : body;
      const Body = Buffer.isBuffer(body)
        ? body
        : size < STREAM_FROM_BYTES
          ? readFileSync(body.source)
          : createReadStream(body.source);
      const ContentMD5 = Buffer.from(md5, 'hex').toString('base64');
      const headers = {
        ContentLength: size,
        ContentMD5,
        ContentType: contentType,
        CacheControl: cacheControl,
        IfNoneMatch,
      };
      try {
        await this.#client.send(new sdk.PutObjectCommand({ ...object, ...headers, Body }));
      } finally {
        if (!Buffer.isBuffer(Body)) Body.destroy();
      }
    });
  }

  async create(path: string, bytes: Buffer, headers: Headers): Promise<boolean> {
    // Some stores ignore the condition, and some refuse it.
    if (await this.download(path, () => {})) return false;
    try {
      await this.put(path, bytes, headers, '*');
    } catch (error) {
      const { cause } = error as StoreError;
      if (cause === PRECONDITION_FAILED) return false;
      if (cause !== NOT_IMPLEMENTED) throw error;
      await this.put(path, bytes, headers);
    }
    return true;
  }

  async remove(paths: string[]): Promise<void> {
    for (let start = 0; start < paths.length; start += DELETES_PER_REQUEST) {
      const Objects = paths.slice(start, start + DELETES_PER_REQUEST).map((path) => ({ Key: this.#prefix + path }));
      const command = new sdk.DeleteObjectsCommand({ Bucket: this.#bucket, Delete: { Objects, Quiet: true } });
      // The SDK sends a CRC32 here whatever it is told, where older stores want an MD5. This must precede the signing.
      command.middlewareStack.add(
        (next) => (args) => {
          const { headers, body } = args.request as { headers: Record<string, string>; body: string };
          for (const name of Object.keys(headers)) if (/^x-amz-(?:sdk-)?checksum-/i.test(name)) delete headers[name];
          headers['content-md5'] = hash('md5', body, 'base64');
          return next(args);
        },
        { step: 'build', priority: 'low' },
      );
      const { Errors = [] } = await this.#on('', () => this.#client.send(command));
      const failed = Errors.filter(({ Code }) => Code !== 'NoSuchKey');
      const [first] = failed;
      if (!first) continue;
      const others = failed.length > 1 ? ` and ${failed.length - 1} more` : '';
      throw new StoreError(
        isPassingCode(first.Code ?? '') ? 'transient' : 'lasting',
        `the store did not delete ${first.Key}${others} (${first.Code})`,
        'Check that the key may delete there, and deploy again.',
      );
    }
  }

  list(): Promise<Map<string, Listed>> {
    return this.#on('', async ({ Bucket, Key: Prefix }) => {
      const listing = new Map<string, Listed>();
      for await (const { Contents = [] } of sdk.paginateListObjectsV2({ client: this.#client }, { Bucket, Prefix })) {
        for (const { Key = '', Size = 0, ETag } of Contents)
          listing.set(Key.slice(Prefix.length), { size: Size, md5: ETag?.replaceAll('"', '') });
      }
      return listing;
    });
  }

  headersOf(path: string): Promise<Headers> {
    return this.#on(path, async (object) => {
      const { ContentType = '', CacheControl } = await this.#client.send(new sdk.HeadObjectCommand(object));
      return { contentType: ContentType, cacheControl: CacheControl };
    });
  }

  async close(): Promise<void> {
    this.#client.destroy();
  }
}
