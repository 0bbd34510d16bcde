// Speaks SFTP's own requests, rather than put() and get(), so that many can be in flight on one connection.
import { createReadStream, readFileSync } from 'node:fs';
import type { FileEntry, Stats } from 'ssh2';
import { SET_GROUP_ID } from '../../base/files/operations.ts';
import type { Disk, FolderItem } from '../store/folder-store.ts';
import { type Body, ifPresent, isKind, STREAM_FROM_BYTES } from '../store/store.ts';
import type { Connection } from './connection.ts';
import { OPERATION_UNSUPPORTED } from './errors.ts';

// For most servers ssh2 would send a chunk of over 31,952 bytes in two steps, and the close could come between them.
const CHUNK_BYTES = 31_000;
const CHUNKS_IN_FLIGHT = 32;
// Enough for the manifest of about 1,500 files.
const FIRST_CHUNKS = 8;
const SLOW_MS = 1000;

function chunksOf(body: Body): Iterable<Buffer> | AsyncIterable<Buffer> {
  if (!Buffer.isBuffer(body) && body.size >= STREAM_FROM_BYTES)
    return createReadStream(body.source, { highWaterMark: CHUNK_BYTES });
  const bytes = Buffer.isBuffer(body) ? body : readFileSync(body.source);
  return Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) =>
    bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  );
}

/** Ignores a refusal, since some servers have no modes or do not let them be changed. */
function ifAllowed<Result>(request: Promise<Result>): Promise<Result | undefined> {
  return request.catch((error: unknown) => (isKind(error, 'permanent') ? undefined : Promise.reject(error)));
}

/** How many chunks to keep in flight. A slow line gets fewer, so that they do not delay the renewal of the lock. */
function chunksAfter(chunks: number, started: number): number {
  return performance.now() - started < SLOW_MS ? Math.min(chunks * 2, CHUNKS_IN_FLIGHT) : Math.ceil(chunks / 2);
}

export class SftpDisk implements Disk {
  readonly concurrency = 48;
  readonly #connect: () => Promise<Connection>;
  #connection: Promise<Connection> | undefined;
  /** The modes that the server's umask was seen to leave alone, or not to. */
  readonly #keepsMode = new Map<number, boolean>();

  constructor(connect: () => Promise<Connection>) {
    this.#connect = connect;
  }

  /** Connects on first use, and again after a connection is lost. A login that was refused is not tried again. */
  open(): Promise<Connection> {
    const forget = (): void => {
      this.#connection = undefined;
    };
    if (!this.#connection) {
      this.#connection = this.#connect();
      this.#connection.then(
        ({ lost }) => (lost.aborted ? forget() : lost.addEventListener('abort', forget)),
        (error: unknown) => isKind(error, 'transient') && forget(),
      );
    }
    return this.#connection;
  }

  async read(path: string, take: (chunk: Buffer) => void): Promise<void> {
    const { ask } = await this.open();
    const handle = await ask<Buffer>(path, (sftp, done) => sftp.open(path, 'r', done));
    const chunkAt = async (position: number): Promise<Buffer> => {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = await ask<number>(path, (sftp, done) => sftp.read(handle, buffer, 0, CHUNK_BYTES, position, done));
      return buffer.subarray(0, length);
    };
    // Knowing the size saves a round trip at the end, but a server need not tell it.
    const size = ask<Stats>(path, (sftp, done) => sftp.fstat(handle, done)).then(
      (stats) => stats.size,
      () => undefined,
    );
    try {
      for (let position = 0, ahead = FIRST_CHUNKS; ; ) {
        const started = performance.now();
        const chunks = await Promise.all(
          Array.from({ length: ahead }, (_, index) => chunkAt(position + index * CHUNK_BYTES)),
        );
        // A short chunk is most likely the last, but need not be.
        const short = chunks.findIndex(({ length }) => length < CHUNK_BYTES);
        for (const chunk of short === -1 ? chunks : chunks.slice(0, short + 1)) {
          take(chunk);
          position += chunk.length;
        }
        const left = ((await size) ?? Infinity) - position;
        if (chunks[short]?.length === 0 || left === 0) return;
        ahead = Math.max(1, Math.min(Math.ceil(left / CHUNK_BYTES), chunksAfter(ahead, started)));
      }
    } finally {
      // Nothing depends on the answer.
      void Promise.allSettled([ask(path, (sftp, done) => sftp.close(handle, done))]);
    }
  }

  /** Sets the mode if the server's umask changes it. The file can be closed before this has finished. */
  async #ensureMode(path: string, handle: Buffer, mode: number, { ask }: Connection): Promise<void> {
    const keepsMode = this.#keepsMode.get(mode);
    if (keepsMode === false) await ifAllowed(ask(path, (sftp, done) => sftp.fchmod(handle, mode, done)));
    if (keepsMode !== undefined) return;
    const stats = await ifAllowed(ask<Stats>(path, (sftp, done) => sftp.fstat(handle, done)));
    const isKept = (stats?.mode ?? 0) % 0o1000 === mode;
    this.#keepsMode.set(mode, isKept);
    if (!isKept) await ifAllowed(ask(path, (sftp, done) => sftp.chmod(path, mode, done)));
  }

  async write(path: string, body: Body, mode: number): Promise<void> {
    const connection = await this.open();
    const { ask } = connection;
    const handle = await ask<Buffer>(path, (sftp, done) => sftp.open(path, 'wx', { mode }, done));
    const failures: unknown[] = [];
    const start = (request: Promise<void>): Promise<unknown> => request.catch((error: unknown) => failures.push(error));
    const inFlight: { done: Promise<unknown>; started: number }[] = [];
    const sendAll = async (): Promise<void> => {
      let [position, window] = [0, FIRST_CHUNKS + 1];
      for await (const chunk of chunksOf(body)) {
        const at = position;
        position += chunk.length;
        const written = start(ask(path, (sftp, done) => sftp.write(handle, chunk, 0, chunk.length, at, done)));
        inFlight.push({ done: written, started: performance.now() });
        while (inFlight.length > window) {
          const oldest = inFlight.shift();
          await oldest?.done;
          window = chunksAfter(window, oldest?.started ?? 0);
        }
        if (failures.length > 0) break;
      }
    };
    const settingMode = start(this.#ensureMode(path, handle, mode, connection));
    await start(sendAll());
    // A server takes the requests for one file in their order, so this need not wait for the writes.
    await Promise.all([
      settingMode,
      ...inFlight.map(({ done }) => done),
      start(ask(path, (sftp, done) => sftp.close(handle, done))),
    ]);
    if (failures.length === 0) return;
    await Promise.allSettled([ask(path, (sftp, done) => sftp.unlink(path, done))]);
    throw failures[0];
  }

  async replace(from: string, to: string): Promise<boolean> {
    const { ask } = await this.open();
    return ask(to, (sftp, done) => sftp.ext_openssh_rename(from, to, done)).then(
      () => true,
      (error: Error) => (error.cause === OPERATION_UNSUPPORTED ? false : Promise.reject(error)),
    );
  }

  async rename(from: string, to: string): Promise<void> {
    return (await this.open()).ask(to, (sftp, done) => sftp.rename(from, to, done));
  }

  async unlink(path: string): Promise<void> {
    return (await this.open()).ask(path, (sftp, done) => sftp.unlink(path, done));
  }

  async rewrite(path: string, bytes: Buffer): Promise<void> {
    const { ask } = await this.open();
    const handle = await ask<Buffer>(path, (sftp, done) => sftp.open(path, 'r+', done));
    await Promise.all([
      ask(path, (sftp, done) => sftp.write(handle, bytes, 0, bytes.length, 0, done)),
      ask(path, (sftp, done) => sftp.close(handle, done)),
    ]);
  }

  async stat(path: string): Promise<Stats> {
    return (await this.open()).ask<Stats>(path, (sftp, done) => sftp.stat(path, done));
  }

  async makeFolder(path: string, mode: number): Promise<void> {
    const { ask } = await this.open();
    const made = ask(path, (sftp, done) => sftp.mkdir(path, { mode }, done));
    // Most servers answer in order, so asking at once saves a round trip.
    const [, early] = await Promise.all([made, ifPresent(this.stat(path))]);
    const given = (early ?? (await this.stat(path))).mode;
    if (given % 0o1000 !== mode)
      await ifAllowed(ask(path, (sftp, done) => sftp.chmod(path, mode | (given & SET_GROUP_ID), done)));
  }

  async removeFolder(path: string): Promise<void> {
    return (await this.open()).ask(path, (sftp, done) => sftp.rmdir(path, done));
  }

  async listFolder(path: string): Promise<FolderItem[]> {
    const items = await (await this.open()).ask<FileEntry[]>(path, (sftp, done) => sftp.readdir(path, done));
    return items.map(({ filename, attrs }) => ({ name: filename, size: attrs.size, mode: attrs.mode }));
  }
}
