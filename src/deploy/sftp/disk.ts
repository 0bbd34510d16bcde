// Speaks SFTP's own requests, rather than put() and get(), so that many can be in flight on one connection.
import { createReadStream, readFileSync } from 'node:fs';
import type { FileEntry, Stats } from 'ssh2';
import { FOLDER_MODE, SET_GROUP_ID } from '../../base/files/operations.ts';
import type { Disk, FolderItem } from '../store/folder-store.ts';
import { type Body, ifPresent, STREAM_FROM_BYTES, StoreError } from '../store/store.ts';
import type { Connection } from './connection.ts';
import { UNSUPPORTED } from './errors.ts';

// For most servers ssh2 would send a chunk of over 31,952 bytes in two steps, and the close could come between them.
const CHUNK_BYTES = 31_000;
const CHUNKS_IN_FLIGHT = 32;
// Enough for the manifest of about 1,500 files.
const FIRST_CHUNKS = 8;

function chunksOf(body: Body): Iterable<Buffer> | AsyncIterable<Buffer> {
  if (!Buffer.isBuffer(body) && body.size >= STREAM_FROM_BYTES)
    return createReadStream(body.source, { highWaterMark: CHUNK_BYTES });
  const bytes = Buffer.isBuffer(body) ? body : readFileSync(body.source);
  return Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) =>
    bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  );
}

const hasCause = (error: unknown, cause: unknown): boolean => error instanceof StoreError && error.cause === cause;

/** For what a server may lack, such as modes. */
function ifSupported<Result>(request: Promise<Result>): Promise<Result | undefined> {
  return request.catch((error: unknown) => (hasCause(error, UNSUPPORTED) ? undefined : Promise.reject(error)));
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

  /** Connects on first use, and again after a connection is lost. */
  #open(): Promise<Connection> {
    const forget = (): void => {
      this.#connection = undefined;
    };
    if (!this.#connection) {
      this.#connection = this.#connect();
      this.#connection.then(({ lost }) => (lost.aborted ? forget() : lost.addEventListener('abort', forget)), forget);
    }
    return this.#connection;
  }

  async read(path: string, take: (chunk: Buffer) => void): Promise<void> {
    const { ask } = await this.#open();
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
        ahead = Math.max(1, Math.min(Math.ceil(left / CHUNK_BYTES), CHUNKS_IN_FLIGHT));
      }
    } finally {
      // Nothing depends on the answer.
      void Promise.allSettled([ask(path, (sftp, done) => sftp.close(handle, done))]);
    }
  }

  /** Asks at once, so that the file can be closed without waiting for the answer. */
  async #ensureMode(path: string, handle: Buffer, mode: number, { ask }: Connection): Promise<void> {
    const keepsMode = this.#keepsMode.get(mode);
    if (keepsMode === false) await ifSupported(ask(path, (sftp, done) => sftp.fchmod(handle, mode, done)));
    if (keepsMode !== undefined) return;
    const stats = await ifSupported(ask<Stats>(path, (sftp, done) => sftp.fstat(handle, done)));
    const isKept = (stats?.mode ?? 0) % 0o1000 === mode;
    this.#keepsMode.set(mode, isKept);
    if (!isKept) await ifSupported(ask(path, (sftp, done) => sftp.chmod(path, mode, done)));
  }

  async write(path: string, body: Body, mode: number): Promise<void> {
    const connection = await this.#open();
    const { ask } = connection;
    const handle = await ask<Buffer>(path, (sftp, done) => sftp.open(path, 'wx', { mode }, done));
    const failures: unknown[] = [];
    const start = (request: Promise<void>): Promise<unknown> => request.catch((error: unknown) => failures.push(error));
    const inFlight: Promise<unknown>[] = [];
    const sendAll = async (): Promise<void> => {
      let position = 0;
      for await (const chunk of chunksOf(body)) {
        const at = position;
        position += chunk.length;
        inFlight.push(start(ask(path, (sftp, done) => sftp.write(handle, chunk, 0, chunk.length, at, done))));
        if (inFlight.length >= CHUNKS_IN_FLIGHT) await inFlight.shift();
        if (failures.length > 0) break;
      }
    };
    const settingMode = start(this.#ensureMode(path, handle, mode, connection));
    await start(sendAll());
    // A server takes the requests for one file in their order, so this need not wait for the writes.
    await Promise.all([settingMode, ...inFlight, start(ask(path, (sftp, done) => sftp.close(handle, done)))]);
    if (failures.length === 0) return;
    await Promise.allSettled([ask(path, (sftp, done) => sftp.unlink(path, done))]);
    throw failures[0];
  }

  async replace(from: string, to: string): Promise<boolean> {
    const { ask } = await this.#open();
    return (
      (await ifSupported(ask(to, (sftp, done) => sftp.ext_openssh_rename(from, to, done)).then(() => true))) ?? false
    );
  }

  async rename(from: string, to: string): Promise<void> {
    return (await this.#open()).ask(to, (sftp, done) => sftp.rename(from, to, done));
  }

  async unlink(path: string): Promise<void> {
    return (await this.#open()).ask(path, (sftp, done) => sftp.unlink(path, done));
  }

  async modeOf(path: string): Promise<number> {
    return (await (await this.#open()).ask<Stats>(path, (sftp, done) => sftp.stat(path, done))).mode;
  }

  async makeFolder(path: string): Promise<void> {
    const { ask } = await this.#open();
    const made = ask(path, (sftp, done) => sftp.mkdir(path, { mode: FOLDER_MODE }, done));
    // Most servers answer in order, so asking at once saves a round trip.
    const [, earlyMode] = await Promise.all([made, ifPresent(this.modeOf(path))]);
    const mode = earlyMode ?? (await this.modeOf(path));
    if (mode % 0o1000 === FOLDER_MODE) return;
    await ifSupported(ask(path, (sftp, done) => sftp.chmod(path, FOLDER_MODE | (mode & SET_GROUP_ID), done)));
  }

  async removeFolder(path: string): Promise<void> {
    return (await this.#open()).ask(path, (sftp, done) => sftp.rmdir(path, done));
  }

  async listFolder(path: string): Promise<FolderItem[]> {
    const items = await (await this.#open()).ask<FileEntry[]>(path, (sftp, done) => sftp.readdir(path, done));
    return items.map(({ filename, attrs }) => ({ name: filename, size: attrs.size, mode: attrs.mode }));
  }

  async close(): Promise<void> {
    const [connection] = await Promise.allSettled([this.#connection]);
    if (connection.status === 'fulfilled') connection.value?.end();
  }
}
