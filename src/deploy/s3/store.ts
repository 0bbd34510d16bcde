import { hash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DeleteObjectsCommand, HeadObjectCommandOutput, ObjectCannedACL } from '@aws-sdk/client-s3';
import { concurrently } from '../../base/concurrently.ts';
import type { Destination, Target } from '../../site/config/deploy-schema.ts';
import {
  type Attributes,
  type Body,
  FEW_PATHS,
  ifPresent,
  type Listed,
  STREAM_FROM_BYTES,
  type Store,
  StoreError,
} from '../store/store.ts';
import { type Attempt, S3Connection, sdk } from './connection.ts';
import { PRECONDITION_FAILED, TRANSIENT_CODES, UNSUPPORTED } from './errors.ts';

// The protocol allows 1,000, but some stores delete one by one and say nothing meanwhile.
const DELETES_PER_REQUEST = 200;

type Bucket = Extract<Destination, { kind: 's3' }>;

export async function openS3(bucket: Bucket, target: Target): Promise<Store> {
  return new S3Store(await S3Connection.open(target), bucket, target.acl);
}

const causeOf = (error: unknown): unknown => (error as Error).cause;

async function* chunksOf(file: string, onProgress: () => void): AsyncGenerator<Buffer> {
  for await (const chunk of createReadStream(file)) {
    onProgress();
    yield chunk as Buffer;
  }
}

/** The SDK sends a CRC32 with this command whatever it is told, where older stores want an MD5. */
function withMd5(command: DeleteObjectsCommand): DeleteObjectsCommand {
  command.middlewareStack.add(
    (next) => (args) => {
      const { headers, body } = args.request as { headers: Record<string, string>; body: string };
      for (const name of Object.keys(headers)) if (/^x-amz-(?:sdk-)?checksum-/i.test(name)) delete headers[name];
      headers['content-md5'] = hash('md5', body, 'base64');
      return next(args);
    },
    // After the checksum is added, and before the headers are signed.
    { step: 'build', priority: 'low' },
  );
  return command;
}

class S3Store implements Store {
  readonly concurrency = 16;
  readonly #connection: S3Connection;
  readonly #bucket: string;
  readonly #prefix: string;
  /** The ACL of the manifest and the lock. A bucket's policy may demand one, but they are never made public. */
  readonly #ownAcl: string | undefined;
  #hasBatches = true;

  constructor(connection: S3Connection, { bucket, prefix }: Bucket, acl: string | undefined) {
    this.#connection = connection;
    this.#bucket = bucket;
    this.#prefix = prefix;
    this.#ownAcl = acl?.startsWith('public') ? undefined : acl;
  }

  #on<Result>(
    path: string,
    send: (object: { Bucket: string; Key: string }, attempt: Attempt) => Promise<Result>,
    size = 0,
  ): Promise<Result> {
    const object = { Bucket: this.#bucket, Key: this.#prefix + path };
    return this.#connection.request(`s3://${object.Bucket}/${object.Key}`, size, (attempt) => send(object, attempt));
  }

  async download(path: string, take: (chunk: Buffer) => void): Promise<boolean> {
    const request = this.#on(path, async (object, { client, options, onProgress }) => {
      const { Body } = await client.send(new sdk.GetObjectCommand(object), options);
      for await (const chunk of Body as Readable) {
        onProgress();
        take(chunk as Buffer);
      }
      return true;
    });
    return (await ifPresent(request)) ?? false;
  }

  put(path: string, body: Body, { contentType, cacheControl, acl }: Attributes, IfNoneMatch?: string): Promise<void> {
    const { size, md5 } = Buffer.isBuffer(body) ? { size: body.length, md5: hash('md5', body) } : body;
    const headers = {
      ContentLength: size,
      ContentMD5: Buffer.from(md5, 'hex').toString('base64'),
      ContentType: contentType,
      CacheControl: cacheControl,
      ACL: (acl ?? this.#ownAcl) as ObjectCannedACL | undefined,
      IfNoneMatch,
    };
    const contentOf = ({ onProgress }: Attempt): Buffer | Readable => {
      if (Buffer.isBuffer(body)) return body;
      if (size < STREAM_FROM_BYTES) return readFileSync(body.source);
      return Readable.from(chunksOf(body.source, onProgress), { objectMode: false });
    };
    const send = async (object: { Bucket: string; Key: string }, attempt: Attempt): Promise<void> => {
      const Body = contentOf(attempt);
      try {
        await attempt.client.send(new sdk.PutObjectCommand({ ...object, ...headers, Body }), attempt.options);
      } finally {
        if (Body instanceof Readable) Body.destroy();
      }
    };
    return this.#on(path, send, size);
  }

  async create(path: string, bytes: Buffer, attributes: Attributes): Promise<void> {
    // Some stores ignore the condition, and some refuse it.
    if (await this.download(path, () => {})) return;
    const started = performance.now();
    await this.put(path, bytes, attributes, '*').catch(async (error: unknown) => {
      if (causeOf(error) === UNSUPPORTED) await this.put(path, bytes, attributes);
      else if (causeOf(error) !== PRECONDITION_FAILED) throw error;
    });
    // Some stores accept two conditional writes that arrive together, so this gives another deploy's time to land
    // before we read back.
    await sleep(2 * (performance.now() - started));
  }

  async remove(paths: string[]): Promise<void> {
    // XML, in which a batch is sent, cannot hold control characters.
    if (this.#hasBatches && paths.length > 1 && !paths.some((path) => /[\0-\x1f]/.test(path))) {
      try {
        for (let start = 0; start < paths.length; start += DELETES_PER_REQUEST)
          await this.#removeBatch(paths.slice(start, start + DELETES_PER_REQUEST));
        return;
      } catch (error) {
        if (causeOf(error) !== UNSUPPORTED) throw error;
        this.#hasBatches = false;
      }
    }
    await concurrently(paths, this.concurrency, (path) =>
      ifPresent(
        this.#on(path, (object, { client, options }) => client.send(new sdk.DeleteObjectCommand(object), options)),
      ),
    );
  }

  async #removeBatch(paths: string[]): Promise<void> {
    const Delete = { Objects: paths.map((path) => ({ Key: this.#prefix + path })), Quiet: true };
    const { Errors = [] } = await this.#on(
      '',
      ({ Bucket }, { client, options }) =>
        client.send(withMd5(new sdk.DeleteObjectsCommand({ Bucket, Delete })), options),
      JSON.stringify(Delete).length,
    );
    const [first, ...others] = Errors.filter(({ Code }) => Code !== 'NoSuchKey');
    if (!first) return;
    throw new StoreError(
      TRANSIENT_CODES.has(first.Code ?? '') ? 'transient' : 'permanent',
      `the store did not delete ${first.Key}${others.length > 0 ? ` and ${others.length} more` : ''} (${first.Code})`,
      'Check that the key may delete there, and deploy again.',
    );
  }

  async list(paths: string[]): Promise<Map<string, Listed>> {
    if (paths.length > FEW_PATHS) return this.#listAll();
    const listing = new Map<string, Listed>();
    await concurrently(paths, this.concurrency, async (path) => {
      const head = await ifPresent(this.#head(path));
      if (head) listing.set(path, { size: head.ContentLength ?? 0, md5: head.ETag?.replaceAll('"', '') });
    });
    return listing;
  }

  #head(path: string): Promise<HeadObjectCommandOutput> {
    return this.#on(path, (object, { client, options }) => client.send(new sdk.HeadObjectCommand(object), options));
  }

  #listAll(): Promise<Map<string, Listed>> {
    return this.#on('', async ({ Bucket, Key: Prefix }, { client, options, onProgress }) => {
      const listing = new Map<string, Listed>();
      for await (const { Contents = [] } of sdk.paginateListObjectsV2({ client }, { Bucket, Prefix }, options)) {
        onProgress();
        for (const { Key = '', Size = 0, ETag } of Contents)
          listing.set(Key.slice(Prefix.length), { size: Size, md5: ETag?.replaceAll('"', '') });
      }
      return listing;
    });
  }

  async headersOf(path: string): Promise<Attributes> {
    const { ContentType = '', CacheControl } = await this.#head(path);
    return { contentType: ContentType, cacheControl: CacheControl };
  }

  ageOf(path: string): Promise<number | undefined> {
    const request = this.#on(path, async (object, { client, options }) => {
      const command = new sdk.HeadObjectCommand(object);
      // Both times are the store's, since this machine's clock may be minutes out.
      let now = Number.NaN;
      command.middlewareStack.add(
        (next) => async (args) => {
          const result = await next(args);
          now = Date.parse((result.response as { headers: Record<string, string> }).headers.date ?? '');
          return result;
        },
        { step: 'deserialize' },
      );
      const { LastModified } = await client.send(command, options);
      return now - Number(LastModified) || undefined;
    });
    return ifPresent(request);
  }

  close(): void {
    this.#connection.close();
  }
}
