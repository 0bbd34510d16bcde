// A store on anything with folders and renames: this machine's disk, or an SFTP server's.
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { concurrently } from '../../base/concurrently.ts';
import { FILE_MODE } from '../../base/files/operations.ts';
import { digest } from '../../base/text/digest.ts';
import { foldersAbove } from '../../base/text/urls.ts';
import {
  type Attributes,
  type Body,
  ifPresent,
  isKind,
  type Listed,
  MANIFEST_FILE,
  modeFor,
  RESERVED_PREFIX,
  type Store,
  StoreError,
} from './store.ts';

const TEMPORARY_FOLDER = `${RESERVED_PREFIX}uploads`;

export interface FolderItem {
  name: string;
  size: number;
  mode: number;
}

/** Every failure is a StoreError. */
export interface Disk {
  concurrency: number;
  read(path: string, take: (chunk: Buffer) => void): Promise<void>;
  /** Makes a whole new file with this mode, or none. Fails if there is one. */
  write(path: string, body: Body, mode: number): Promise<void>;
  /** Gives false, having done nothing, if this disk cannot replace a file in one step. */
  replace(from: string, to: string): Promise<boolean>;
  rename(from: string, to: string): Promise<void>;
  unlink(path: string): Promise<void>;
  /** Follows links. */
  modeOf(path: string): Promise<number>;
  /** Makes a folder with mode 0755, and the set-group-ID bit if it inherits one. */
  makeFolder(path: string): Promise<void>;
  removeFolder(path: string): Promise<void>;
  listFolder(path: string): Promise<FolderItem[]>;
  close(): Promise<void>;
}

const isFolder = (mode = 0): boolean => (mode & 0o170000) === 0o040000;

const folderInTheWay = (path: string): StoreError =>
  new StoreError('lasting', `${path} is a folder, where the site has a file`, 'Move it away.');

export class FolderStore implements Store {
  readonly concurrency: number;
  readonly #disk: Disk;
  readonly #root: string;
  readonly #folders = new Map<string, Promise<void>>();
  /** Folders that files could not be renamed into, as when a link leads to another disk. */
  readonly #distant = new Set<string>();
  /** The temporary file that holds each. */
  readonly #sentAhead = new Map<Body, string>();

  constructor(disk: Disk, root: string) {
    this.concurrency = disk.concurrency;
    this.#disk = disk;
    this.#root = root;
  }

  #at(...names: string[]): string {
    return posix.join(this.#root, ...names, '.');
  }

  /** Where a file waits while it is replaced in two steps. */
  #aside(path: string, near = '.'): string {
    return this.#at(near, TEMPORARY_FOLDER, `old-${digest(path)}`);
  }

  async download(path: string, take: (chunk: Buffer) => void): Promise<boolean> {
    const read = async (file: string): Promise<boolean> =>
      (await ifPresent(this.#disk.read(file, take).then(() => true))) ?? false;
    // A deploy cut off between those steps must not lose the manifest.
    const isFound = (await read(this.#at(path))) || (path === MANIFEST_FILE && (await read(this.#aside(path))));
    if (isFound) this.#folders.set(this.#at(), Promise.resolve());
    return isFound;
  }

  async put(path: string, body: Body, attributes: Attributes): Promise<void> {
    const folder = posix.dirname(path);
    if (!this.#distant.has(folder)) {
      try {
        return await this.#putFrom('.', path, body, modeFor(attributes));
      } catch (error) {
        if (!isKind(error, 'lasting')) throw error;
        // SFTP has one code for most failures, so only a look, or another try, can tell the cause.
        if (isFolder(await ifPresent(this.#disk.modeOf(this.#at(path))))) throw folderInTheWay(this.#at(path));
        if (folder === '.') throw error;
      }
    }
    await this.#ensureFolder(this.#at(folder));
    this.#distant.add(folder);
    return this.#putFrom(folder, path, body, modeFor(attributes));
  }

  async sendAhead(path: string, body: Body, attributes: Attributes): Promise<void> {
    this.#sentAhead.set(body, await this.#writeTemporary('.', path, body, modeFor(attributes)));
  }

  async #writeTemporary(near: string, path: string, body: Body, mode: number): Promise<string> {
    const temporary = this.#at(near, TEMPORARY_FOLDER, randomUUID());
    await this.#ensureFolder(posix.dirname(temporary));
    await this.#disk.write(temporary, body, mode).catch((error: unknown) => {
      if (error instanceof StoreError) error.message = error.message.replace(temporary, this.#at(path));
      throw error;
    });
    return temporary;
  }

  /** Writes a file in a temporary folder inside `near`, and then moves it into place. */
  async #putFrom(near: string, path: string, body: Body, mode: number): Promise<void> {
    const target = this.#at(path);
    const ahead = near === '.' ? this.#sentAhead.get(body) : undefined;
    // It serves one try, since a rename whose answer was lost may have taken it.
    this.#sentAhead.delete(body);
    await this.#ensureFolder(posix.dirname(target));
    const temporary = ahead ?? (await this.#writeTemporary(near, path, body, mode));
    if (await this.#disk.replace(temporary, target)) return;
    const present = await ifPresent(this.#disk.modeOf(target));
    if (isFolder(present)) throw folderInTheWay(target);
    if (present === undefined) return this.#disk.rename(temporary, target);
    const aside = this.#aside(path, near);
    await ifPresent(this.#disk.unlink(aside));
    await this.#disk.rename(target, aside);
    await this.#disk.rename(temporary, target).catch(async (error: unknown) => {
      await Promise.allSettled([this.#disk.rename(aside, target)]);
      throw error;
    });
  }

  async create(path: string, bytes: Buffer): Promise<void> {
    await this.#ensureFolder(this.#at());
    for (let isLastTry = false; ; isLastTry = true) {
      try {
        return await this.#disk.write(this.#at(path), bytes, FILE_MODE);
      } catch (error) {
        if (!isKind(error, 'lasting')) throw error;
        if ((await ifPresent(this.#disk.modeOf(this.#at(path)))) !== undefined) return;
        if (isLastTry) throw error;
      }
    }
  }

  async remove(paths: string[]): Promise<void> {
    await concurrently(paths, this.concurrency, (path) => ifPresent(this.#disk.unlink(this.#at(path))));
    const folders = [...new Set(paths.flatMap(foldersAbove))];
    const byDepth = (folder: string): number => folder.split('/').length;
    for (const depth of [...new Set(folders.map(byDepth))].sort((a, b) => b - a)) {
      const level = folders.filter((folder) => byDepth(folder) === depth);
      await concurrently(level, this.concurrency, (folder) => this.#removeIfEmpty(this.#at(folder)));
    }
  }

  async list(paths: string[]): Promise<Map<string, Listed>> {
    const listing = new Map<string, Listed>();
    await concurrently(new Set(paths.map((path) => posix.dirname(path))), this.concurrency, async (folder) => {
      for (const { name, size, mode } of (await ifPresent(this.#disk.listFolder(this.#at(folder)))) ?? []) {
        if (!isFolder(mode)) listing.set(posix.join(folder, name), { size, mode: mode & 0o777 });
      }
    });
    return listing;
  }

  async tidy(): Promise<void> {
    for (const near of ['.', ...this.#distant]) await this.#clear(this.#at(near, TEMPORARY_FOLDER));
  }

  async #clear(folder: string): Promise<void> {
    if (await this.#removeIfEmpty(folder)) return;
    const items = (await ifPresent(this.#disk.listFolder(folder))) ?? [];
    const leftovers = items
      .filter(({ name, mode }) => !isFolder(mode) && /^[\w-]+$/.test(name))
      .map(({ name }) => `${folder}/${name}`);
    const isManifestAside =
      leftovers.includes(this.#aside(MANIFEST_FILE)) && !(await ifPresent(this.#disk.modeOf(this.#at(MANIFEST_FILE))));
    if (isManifestAside) await this.#disk.rename(this.#aside(MANIFEST_FILE), this.#at(MANIFEST_FILE));
    await concurrently(leftovers, this.concurrency, (file) => ifPresent(this.#disk.unlink(file)));
    await this.#removeIfEmpty(folder);
  }

  close(): Promise<void> {
    return this.#disk.close();
  }

  #removeIfEmpty(folder: string): Promise<boolean> {
    this.#folders.delete(folder);
    return this.#disk.removeFolder(folder).then(
      () => true,
      (error: unknown) => (isKind(error, 'transient') ? Promise.reject(error) : isKind(error, 'absent')),
    );
  }

  /** Uploads that overlap share one promise, so each folder is made once, after its parent. */
  #ensureFolder(folder: string): Promise<void> {
    const make = async (): Promise<void> => {
      const exists = async (): Promise<boolean> => {
        const mode = await ifPresent(this.#disk.modeOf(folder));
        if (mode === undefined || isFolder(mode)) return mode !== undefined;
        throw new StoreError('lasting', `${folder} is a file, where the site has a folder`, 'Move it away.');
      };
      // Each deploy removes its temporary folder, so looking for that would be a round trip lost.
      if (folder === posix.dirname(folder) || (!folder.endsWith(TEMPORARY_FOLDER) && (await exists()))) return;
      await this.#ensureFolder(posix.dirname(folder));
      await this.#disk.makeFolder(folder).catch(async (error: unknown) => {
        if (isKind(error, 'transient') || !(await exists())) throw error;
      });
    };
    const made =
      this.#folders.get(folder) ??
      make().catch((error: unknown) => {
        this.#folders.delete(folder);
        throw error;
      });
    this.#folders.set(folder, made);
    return made;
  }
}
