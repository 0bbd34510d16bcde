import { posix } from 'node:path';
import { type Problem, SiteError } from '../../base/problems.ts';
import { foldersAbove } from '../../base/text/urls.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import type { Tree } from '../../site/config/trees.ts';

/** The paths of one page or file, in each tree that has it. */
export type TreePaths = Partial<Record<Tree, string>>;

export interface Claim {
  /** Names the source of some files in a message. */
  origin: string;
  outputs: readonly { tree: Tree; path: string; alias?: string }[];
  treePaths?: TreePaths;
  /** For an old address: links to it lead straight here. */
  movedTo?: TreePaths;
  /** An index that we add to a folder. A link leads to it only if nothing else has that path. */
  isFolderIndex?: boolean;
}

// Letter case is ignored, because it is on some disks and servers.
const keyOf = (tree: Tree, path: string): string => `${tree}/${path.toLowerCase()}`;

/** Knows every file of every tree, and refuses a path that is claimed twice. */
export class AddressBook {
  readonly #files = new Map<string, Claim>();
  readonly #aliases = new Map<string, TreePaths>();
  readonly #folders = new Map<string, Claim>();

  add(claims: readonly Claim[]): void {
    const problems: Problem[] = [];
    for (const claim of claims) {
      for (const { tree, path, alias } of claim.outputs) {
        if (alias) this.#aliases.set(alias, { ...this.#aliases.get(alias), [tree]: path });
        if (path.includes('\\'))
          problems.push({
            severity: 'error',
            message: `${claim.origin} has a backslash in its name`,
            fix: 'Rename it.',
          });
        const rival = this.tryToAdd(tree, path, claim);
        if (!rival) continue;
        const message = `${rival.origin} and ${claim.origin} both need ${tree}/${path}`;
        problems.push({ severity: 'error', message, fix: 'Rename one of them. Letter case does not tell them apart.' });
      }
    }
    if (problems.length > 0) throw new SiteError(problems);
  }

  /** Gives the earlier claim that stands in the way, if there is one. */
  tryToAdd(tree: Tree, path: string, claim: Claim): Claim | undefined {
    const key = keyOf(tree, path);
    const rival =
      this.#files.get(key) ?? this.#folders.get(key) ?? (path.includes('/') ? this.#addFolders(key, claim) : undefined);
    if (!rival) this.#files.set(key, claim);
    return rival;
  }

  #addFolders(key: string, claim: Claim): Claim | undefined {
    if (this.#folders.has(key.slice(0, key.lastIndexOf('/')))) return undefined;
    const folders = foldersAbove(key).slice(1);
    const rival = folders.map((folder) => this.#files.get(folder)).find(Boolean);
    if (!rival) for (const folder of folders) this.#folders.set(folder, claim);
    return rival;
  }

  byAlias(path: string): TreePaths | undefined {
    return this.#aliases.get(path);
  }

  /** Whether a file or a folder has this path, in any letter case. */
  isTaken(tree: Tree, path: string): boolean {
    return this.#files.has(keyOf(tree, path)) || this.#folders.has(keyOf(tree, path));
  }

  isFolderIndex(tree: Tree, path: string): boolean {
    return this.#files.get(keyOf(tree, path))?.isFolderIndex === true;
  }

  /** If the file exists, gives the paths of the same page or file in each tree. */
  treePathsOf(tree: Tree, path: string): TreePaths | undefined {
    const claim = this.#files.get(keyOf(tree, path));
    if (!claim) return undefined;
    const namesakes = claim.outputs.filter((output) => output.path === path);
    if (!namesakes.some((output) => output.tree === tree)) return undefined;
    if (claim.movedTo) return claim.movedTo;
    return claim.treePaths?.[tree] === path
      ? claim.treePaths
      : Object.fromEntries(namesakes.map((output) => [output.tree, path]));
  }
}

/** The file that a server would send for a path, given the files that it has. */
export function fileFor(
  path: string,
  { indexFile }: Pick<Protocol, 'indexFile'>,
  has: (path: string) => boolean,
): string | undefined {
  return [path, posix.join(path, indexFile)].find(has);
}

/** Which tree a whole address belongs to, and its path there. */
export function locateUrl(url: string, protocols: Protocol[]): { protocol: Protocol; path: string } | undefined {
  for (const protocol of protocols) {
    const path = protocol.pathAt(url);
    if (path !== undefined) return { protocol, path };
  }
  return undefined;
}
