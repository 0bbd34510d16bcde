// A store on anything with folders and renames: this machine's disk, or an SFTP server's.
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { concurrently } from '../../concurrently.ts';
import { FILE_MODE } from '../../files/operations.ts';
import { digest } from '../../text/digest.ts';
import { foldersAbove } from '../../text/urls.ts';
import { MANIFEST_FILE } from '../manifest.ts';
import { type Body, isKind, type Listed, RESERVED_PREFIX, type Store, StoreError } from '../store.ts';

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
  /** Makes a whole new file with mode 0644, or none. Fails if there is one. */
  write(path: string, body: Body): Promise<void>;
  /** Gives false, having done nothing, if this disk cannot replace a file in one step. */
  replace(from: string, to: string): Promise<boolean>;
  rename(from: string, to: string): Promise<void>;
  unlink(path: string): Promise<void>;
  /** Follows links. */
  modeOf(path: string): Promise<number>;
  /** Makes a folder with mode 0755. */
  makeFolder(path: string): Promise<void>;
  removeFolder(path: string): Promise<void>;
  listFolder(path: string): Promise<FolderItem[]>;
  close(): Promise<void>;
}

const isFolder = (mode = 0): boolean => (mode & 0o170000) === 0o040000;

function ifPresent<Result>(action: Promise<Result>): Promise<Result | undefined> {
  return action.catch((error: unknown) => (isKind(error, 'absent') ? undefined : Promise.reject(error)));
}

export class FolderStore implements Store {
  readonly concurrency: number;
  readonly #disk: Disk;
  readonly #root: string;
  readonly #folders = new Map<string, Promise<void>>();

  constructor(disk: Disk, root: string) {
    this.concurrency = disk.concurrency;
    this.#disk = disk;
    this.#root = root;
  }

  #at(...names: string[]): string {
    return posix.join(this.#root, ...names, '.');
  }

  /** Where a file waits while it is replaced in two steps. */
  #aside(path: string): string {
    return this.#at(TEMPORARY_FOLDER, `old-${digest(path)}`);
  }

  async download(path: string, take: (chunk: Buffer) => void): Promise<boolean> {
    const read = async (file: string): Promise<boolean> =>
      (await ifPresent(this.#disk.read(file, take).then(() => true))) ?? false;
    // A deploy cut off between those steps must not lose the manifest.
    return (await read(this.#at(path))) || (path === MANIFEST_FILE && read(this.#aside(path)));
  }

  async put(path: string, body: Body): Promise<void> {
    const [temporary, target] = [this.#at(TEMPORARY_FOLDER, randomUUID()), this.#at(path)];
    await Promise.all([this.#ensureFolder(posix.dirname(temporary)), this.#ensureFolder(posix.dirname(target))]);
    await this.#disk.write(temporary, body).catch((error: unknown) => {
      if (error instanceof StoreError) error.message = error.message.replace(temporary, target);
      throw error;
    });
    if (await this.#disk.replace(temporary, target)) return;
    const mode = await ifPresent(this.#disk.modeOf(target));
    if (isFolder(mode))
      throw new StoreError('lasting', `${target} is a folder, where the site has a file`, 'Move it away.');
    if (mode === undefined) return this.#disk.rename(temporary, target);
    await ifPresent(this.#disk.unlink(this.#aside(path)));
    await this.#disk.rename(target, this.#aside(path));
    await this.#disk.rename(temporary, target).catch(async (error: unknown) => {
      await Promise.allSettled([this.#disk.rename(this.#aside(path), target)]);
      throw error;
    });
  }

  async create(path: string, bytes: Buffer): Promise<boolean> {
    await this.#ensureFolder(this.#at());
    for (let isLastTry = false; ; isLastTry = true) {
      try {
        await this.#disk.write(this.#at(path), bytes);
        return true;
      } catch (error) {
        // SFTP has one code for "it exists" and "the disk is full", so only a look can tell.
        if (!isKind(error, 'lasting')) throw error;
        if ((await ifPresent(this.#disk.modeOf(this.#at(path)))) !== undefined) return false;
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
        if (!isFolder(mode))
          listing.set(posix.join(folder, name), { size, hasWrongMode: (mode & 0o777) !== FILE_MODE });
      }
    });
    return listing;
  }

  async tidy(): Promise<void> {
    const folder = this.#at(TEMPORARY_FOLDER);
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
      const exists = async (): Promise<boolean> => isFolder(await ifPresent(this.#disk.modeOf(folder)));
      if (folder === posix.dirname(folder) || (await exists())) return;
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
