export interface Headers {
  contentType: string;
  cacheControl?: string;
}

/** Bytes, or a file on this machine. */
export type Body = Buffer | { source: string; size: number; md5: string };

export interface Listed {
  size: number;
  /** Set only where the store has a value that may be the MD5. */
  md5?: string;
  /** Its mode is not 0644. */
  hasWrongMode?: boolean;
}

/** A place to deploy to. Paths are relative to the target. Every method may be repeated after a failure. */
export interface Store {
  /** How many transfers to overlap. */
  concurrency: number;
  /** Gives false if there is no such file. */
  download(path: string, take: (chunk: Buffer) => void): Promise<boolean>;
  /** Readers get the old file or the new one, never a part. */
  put(path: string, body: Body, headers: Headers): Promise<void>;
  /** Gives false if the file exists. */
  create(path: string, bytes: Buffer, headers: Headers): Promise<boolean>;
  /** A file that is already gone counts as removed. */
  remove(paths: string[]): Promise<void>;
  /** At least those of `paths` that exist. */
  list(paths: string[]): Promise<Map<string, Listed>>;
  /** Only for stores that keep headers. */
  headersOf?(path: string): Promise<Headers>;
  /** Removes temporary files, those of interrupted deploys too. */
  tidy?(): Promise<void>;
  close(): Promise<void>;
}

/** A store's failure, as one sentence for the user. */
export class StoreError extends Error {
  /** `absent` is often no failure at all, and `transient` is worth another try. */
  readonly kind: 'absent' | 'transient' | 'lasting';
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

export function unreachable(host: string, cause: string): StoreError {
  return new StoreError(
    'transient',
    `the connection to ${host} failed: ${cause}`,
    'Check the address and the network, then deploy again.',
  );
}

/** The names that a deploy keeps for itself all start so. */
export const RESERVED_PREFIX = '.triptych-';

export const PRIVATE_HEADERS: Headers = { contentType: 'application/json', cacheControl: 'no-store' };
