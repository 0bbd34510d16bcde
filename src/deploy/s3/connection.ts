// Sends requests to one bucket: in its region, and with as much patience as the line needs.
import type { S3Client } from '@aws-sdk/client-s3';
import { requirePackage } from '../../base/package.ts';
import type { Target } from '../../site/config/deploy-schema.ts';
import { unreachable } from '../store/store.ts';
import { explainS3Error, regionNamedBy } from './errors.ts';

// Our range of SDK versions supports Node 20, so its notice about later ones is no concern of the user's.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
export const sdk: typeof import('@aws-sdk/client-s3') = requirePackage('@aws-sdk/client-s3');

// The system may buffer this much of an upload, and we see no progress while it drains, so the timeout allows for that.
const BUFFERED_BYTES = 4_000_000;
// 128 kbit/s.
const SLOWEST_BYTES_PER_MS = 16;

/** What one try at a request is given. */
export interface Attempt {
  client: S3Client;
  options: { abortSignal: AbortSignal };
  /** Call it whenever bytes move. */
  onProgress(): void;
}

async function configuredRegion({ region, profile }: Target): Promise<string> {
  const { env } = process;
  const named = region || env.AWS_REGION || env.AWS_DEFAULT_REGION;
  if (named) return named;
  // After the profile the SDK would ask an EC2 instance's metadata, which says nothing about a bucket.
  process.env = { ...env, AWS_REGION: undefined, AWS_EC2_METADATA_DISABLED: 'true' };
  try {
    // Most compatible stores take this one, and AWS answers it with the right one.
    return await new sdk.S3Client({ profile }).config.region().catch(() => 'us-east-1');
  } finally {
    process.env = env;
  }
}

function clientFor({ endpoint, profile, pathStyle }: Target, region: string): S3Client {
  const { AWS_ENDPOINT_URL, AWS_ENDPOINT_URL_S3 } = process.env;
  return new sdk.S3Client({
    region,
    endpoint,
    profile,
    forcePathStyle: pathStyle ?? Boolean(endpoint ?? AWS_ENDPOINT_URL_S3 ?? AWS_ENDPOINT_URL),
    // Retries and redirects are ours, since the SDK cannot rewind a stream.
    maxAttempts: 1,
    // Several compatible stores reject the SDK's own checksums.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: { socketTimeout: 0 },
    logger: { debug: () => {}, info: () => {}, warn: () => {}, error: () => {} },
  });
}

export class S3Connection {
  readonly #target: Target;
  readonly #firstClient: S3Client;
  /** For the region that the store asked for, if it did. */
  #learntClient: S3Client | undefined;
  #bytesInFlight = 0;

  static async open(target: Target): Promise<S3Connection> {
    return new S3Connection(target, await configuredRegion(target));
  }

  private constructor(target: Target, region: string) {
    this.#target = target;
    this.#firstClient = clientFor(target, region);
  }

  /** `send` may be called twice, so it must make its body anew. Every failure is a StoreError about `address`. */
  async request<Result>(address: string, size: number, send: (attempt: Attempt) => Promise<Result>): Promise<Result> {
    const client = this.#learntClient ?? this.#firstClient;
    const silence = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const onProgress = (): void => {
      clearTimeout(timer);
      const draining = Math.min(this.#bytesInFlight, BUFFERED_BYTES) / SLOWEST_BYTES_PER_MS;
      timer = setTimeout(() => silence.abort(), this.#target.timeout * 1000 + draining).unref();
    };
    this.#bytesInFlight += size;
    try {
      onProgress();
      return await send({ client, options: { abortSignal: silence.signal }, onProgress });
    } catch (error) {
      if (silence.signal.aborted) throw unreachable(address, 'no answer in time');
      const region = client === this.#firstClient ? regionNamedBy(error) : undefined;
      if (!region) throw explainS3Error(error, address);
      this.#learntClient ??= clientFor(this.#target, region);
    } finally {
      clearTimeout(timer);
      this.#bytesInFlight -= size;
    }
    return this.request(address, size, send);
  }

  close(): void {
    this.#firstClient.destroy();
    this.#learntClient?.destroy();
  }
}
