import { FILE_MODE } from '../../base/files/operations.ts';

const PROGRAM_MODE = 0o755;
export const GROUP_WRITE = 0o020;

/** Up to this many files are looked up one by one, which is quicker than listing a large site. */
export const FEW_PATHS = 32;

/** What a store keeps about a file beside its bytes: the first three on S3, and the last on a disk. */
export interface Attributes {
  contentType?: string;
  cacheControl?: string;
  acl?: string;
  executable?: true;
}

/** Bytes, or a file on this machine. */
export type Body = Buffer | { source: string; size: number; md5: string };

/** Smaller files are read whole, which is much quicker than a stream. */
export const STREAM_FROM_BYTES = 256 * 1024;

export interface Listed {
  size: number;
  /** Set only where the store has a value that may be the MD5. */
  md5?: string;
  /** Its permissions, where the store has any. */
  mode?: number;
  isFolder?: boolean;
}

/** A place to deploy to. Paths are relative to the target. Every method may be repeated after a failure. */
export interface Store {
  /** How many transfers to overlap. */
  concurrency: number;
  /** Gives false if there is no such file. */
  download(path: string, take: (chunk: Buffer) => void): Promise<boolean>;
  /** Readers get the old file or the new one, never a part. */
  put(path: string, body: Body, attributes: Attributes): Promise<void>;
  /** Uploads to a temporary name, where the store can rename. A later `put` of the same `body` only renames. */
  sendAhead?(path: string, body: Body, attributes: Attributes): Promise<void>;
  /** Does nothing if the file exists. */
  create(path: string, bytes: Buffer, attributes: Attributes): Promise<void>;
  /** Overwrites the start of a file in place. Only for stores whose `put` may remove the old file first. */
  rewrite?(path: string, bytes: Buffer): Promise<void>;
  /** A file that is already gone counts as removed. */
  remove(paths: string[]): Promise<void>;
  /** At least those of `paths` that exist. */
  list(paths: string[]): Promise<Map<string, Listed>>;
  /** Only for stores that keep headers. */
  headersOf?(path: string): Promise<Attributes>;
  /** Milliseconds since a file was written. Only for stores that tell their own time. */
  ageOf?(path: string): Promise<number | undefined>;
  /** Removes temporary files, those of interrupted deploys too. */
  tidy?(): Promise<void>;
  close?(): void;
}

/** A store's failure, as one sentence for the user. */
export class StoreError extends Error {
  /** `absent` is often no failure at all, and `transient` is worth another try. */
  readonly kind: 'absent' | 'transient' | 'permanent';
  readonly fix: string | undefined;

  constructor(kind: StoreError['kind'], message: string, fix?: string) {
    super(message);
    this.kind = kind;
    this.fix = fix;
  }
}

export function isKind(error: unknown, kind: StoreError['kind']): boolean {
  return error instanceof StoreError && error.kind === kind;
}

export function ifPresent<Result>(action: Promise<Result>): Promise<Result | undefined> {
  return action.catch((error: unknown) => (isKind(error, 'absent') ? undefined : Promise.reject(error)));
}

export function unreachable(host: string, cause: string): StoreError {
  return new StoreError(
    'transient',
    `the connection to ${host} failed: ${cause}`,
    'Check the address and the network, then deploy again.',
  );
}

/** The names that a deploy keeps for itself all start so. */
export const RESERVED_PREFIX = '.triptych-';

export { MANIFEST_FILE } from '../../site/config/deploy-schema.ts';

/** For the manifest, the lock and the news file. */
export const OWN_ATTRIBUTES: Attributes = { contentType: 'application/json', cacheControl: 'no-store' };

export const modeFor = ({ executable }: Attributes): number => (executable ? PROGRAM_MODE : FILE_MODE);
