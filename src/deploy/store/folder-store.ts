// A store on anything with folders and renames: this machine's disk, or an SFTP server's.
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { concurrently } from '../../base/concurrently.ts';
import { FILE_MODE, FOLDER_MODE, SET_GROUP_ID } from '../../base/files/operations.ts';
import { digest } from '../../base/text/digest.ts';
import { foldersAbove } from '../../base/text/urls.ts';
import {
  type Attributes,
  type Body,
  FEW_PATHS,
  GROUP_WRITE,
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
  rewrite(path: string, bytes: Buffer): Promise<void>;
  /** Follows links. */
  stat(path: string): Promise<{ size: number; mode: number }>;
  /** The folder also keeps a set-group-ID bit that it inherits. Fails if there is one. */
  makeFolder(path: string, mode: number): Promise<void>;
  removeFolder(path: string): Promise<void>;
  listFolder(path: string): Promise<FolderItem[]>;
}

const isFolder = (mode = 0): boolean => (mode & 0o170000) === 0o040000;

const folderInTheWay = (path: string): StoreError =>
  new StoreError('permanent', `${path} is a folder, where the site has a file`, 'Move it away.');

export class FolderStore implements Store {
  readonly concurrency: number;
  readonly #disk: Disk;
  readonly #root: string;
  readonly #folders = new Map<string, Promise<void>>();
  /** Folders that files could not be renamed into, as when a link leads to another disk. */
  readonly #distant = new Set<string>();
  /** The temporary file of each upload that was sent ahead. */
  readonly #sentAhead = new Map<Body, string>();
  #rootMode: Promise<number | undefined> | undefined;

  constructor(disk: Disk, root: string) {
    this.concurrency = disk.concurrency;
    this.#disk = disk;
    this.#root = root;
  }

  #at(...names: string[]): string {
    return posix.join(this.#root, ...names, '.');
  }

  async #modeOf(path: string): Promise<number | undefined> {
    return (await ifPresent(this.#disk.stat(path)))?.mode;
  }

  /** In a root that is set up to be shared, the group may write to what is made there too. */
  async #withSharing(mode: number): Promise<number> {
    this.#rootMode ??= this.#modeOf(this.#at()).catch(() => undefined);
    const sharing = SET_GROUP_ID | GROUP_WRITE;
    return (((await this.#rootMode) ?? 0) & sharing) === sharing ? mode | GROUP_WRITE : mode;
  }

  /** Where a file waits while it is replaced in two steps. */
  #aside(path: string, near = '.'): string {
    return this.#at(near, TEMPORARY_FOLDER, `old-${digest(path)}`);
  }

  async download(path: string, take: (chunk: Buffer) => void): Promise<boolean> {
    const read = async (file: string): Promise<boolean> =>
      (await ifPresent(this.#disk.read(file, take).then(() => true))) ?? false;
    // If a deploy was cut off while it replaced the manifest in two steps, the old one is still at its temporary name.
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
        if (!isKind(error, 'permanent')) throw error;
        // SFTP has one code for most failures, so only a look, or another try, can tell the cause.
        if (isFolder(await this.#modeOf(this.#at(path)))) throw folderInTheWay(this.#at(path));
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
    // Servers refuse to run a program that others may change.
    await this.#disk
      .write(temporary, body, mode === FILE_MODE ? await this.#withSharing(mode) : mode)
      .catch((error: unknown) => {
        if (error instanceof StoreError) error.message = error.message.replace(temporary, this.#at(path));
        throw error;
      });
    return temporary;
  }

  /** Writes a file in a temporary folder inside `near`, and then moves it into place. */
  async #putFrom(near: string, path: string, body: Body, mode: number): Promise<void> {
    const target = this.#at(path);
    const ahead = near === '.' ? this.#sentAhead.get(body) : undefined;
    // A temporary file is used only once, since a rename that seemed to fail may have moved it.
    this.#sentAhead.delete(body);
    await this.#ensureFolder(posix.dirname(target));
    const temporary = ahead ?? (await this.#writeTemporary(near, path, body, mode));
    if (await this.#disk.replace(temporary, target)) return;
    const present = await this.#modeOf(target);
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
    // This fetches the root's mode in the background, which saves a round trip later.
    void this.#withSharing(FILE_MODE);
    for (let isLastTry = false; ; isLastTry = true) {
      try {
        await this.#disk.write(this.#at(path), bytes, FILE_MODE);
        // The lock is now ours, so the folder for uploads can be made while the lock is being read back.
        return void Promise.allSettled([this.#ensureFolder(this.#at(TEMPORARY_FOLDER))]);
      } catch (error) {
        if (!isKind(error, 'permanent')) throw error;
        if ((await this.#modeOf(this.#at(path))) !== undefined) return;
        if (isLastTry) throw error;
        // Temporary files of an earlier deploy may have filled the quota. There is no lock, so it is safe to remove
        // them.
        await this.tidy();
      }
    }
  }

  rewrite(path: string, bytes: Buffer): Promise<void> {
    return this.#disk.rewrite(this.#at(path), bytes);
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
    const note = (path: string, { size, mode }: Omit<FolderItem, 'name'>): void =>
      void listing.set(path, { size, mode: mode & 0o777, isFolder: isFolder(mode) });
    if (paths.length <= FEW_PATHS) {
      await concurrently(paths, this.concurrency, async (path) => {
        const found = await ifPresent(this.#disk.stat(this.#at(path)));
        if (found) note(path, found);
      });
      return listing;
    }
    await concurrently(new Set(paths.map((path) => posix.dirname(path))), this.concurrency, async (folder) => {
      for (const item of (await ifPresent(this.#disk.listFolder(this.#at(folder)))) ?? [])
        note(posix.join(folder, item.name), item);
    });
    return listing;
  }

  async tidy(): Promise<void> {
    for (const folder of ['.', ...this.#distant].map((near) => this.#at(near, TEMPORARY_FOLDER))) {
      await Promise.allSettled([this.#folders.get(folder)]);
      if (await this.#removeIfEmpty(folder)) continue;
      await this.#clear(folder);
      await this.#removeIfEmpty(folder);
    }
  }

  async #clear(folder: string): Promise<void> {
    const items = (await ifPresent(this.#disk.listFolder(folder))) ?? [];
    const leftovers = items
      .filter(({ name, mode }) => !isFolder(mode) && /^[\w-]+$/.test(name))
      .map(({ name }) => `${folder}/${name}`);
    const isManifestAside =
      leftovers.includes(this.#aside(MANIFEST_FILE)) && !(await this.#modeOf(this.#at(MANIFEST_FILE)));
    if (isManifestAside) await this.#disk.rename(this.#aside(MANIFEST_FILE), this.#at(MANIFEST_FILE));
    await concurrently(leftovers, this.concurrency, (file) => ifPresent(this.#disk.unlink(file)));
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
        const mode = await this.#modeOf(folder);
        if (mode === undefined || isFolder(mode)) return mode !== undefined;
        throw new StoreError('permanent', `${folder} is a file, where the site has a folder`, 'Move it away.');
      };
      // Each deploy removes its temporary folder, so looking for that would be a round trip lost.
      if (folder === posix.dirname(folder) || (!folder.endsWith(TEMPORARY_FOLDER) && (await exists()))) return;
      await this.#ensureFolder(posix.dirname(folder));
      await this.#disk.makeFolder(folder, await this.#withSharing(FOLDER_MODE)).catch(async (error: unknown) => {
        if (isKind(error, 'transient') || !(await exists())) throw error;
        // An earlier deploy left it, and what it holds may fill the quota.
        if (folder.endsWith(TEMPORARY_FOLDER)) await this.#clear(folder);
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
