import type { Tree } from '../config/types.ts';
import { type Problem, SiteError } from '../problems.ts';

/** The paths of one page or file, in each tree that has it. */
export type Twins = Partial<Record<Tree, string>>;

export interface Claim {
  /** Names the source of some files in a message. */
  origin: string;
  outputs: readonly { tree: Tree; path: string }[];
  twins?: Twins;
}

// Letter case is ignored, because it is on some disks and servers.
const keyOf = (tree: Tree, path: string): string => `${tree}/${path.toLowerCase()}`;

/** Knows every file of every tree, and refuses a path that is claimed twice. */
export class AddressBook {
  readonly #files = new Map<string, Claim>();
  readonly #folders = new Map<string, Claim>();

  add(claims: readonly Claim[]): void {
    const problems: Problem[] = [];
    for (const claim of claims) {
      for (const { tree, path } of claim.outputs) {
        const rival = this.#claim(keyOf(tree, path), tree.length + 1, claim);
        if (!rival) continue;
        const message = `${rival.origin} and ${claim.origin} both need ${tree}/${path}`;
        problems.push({ severity: 'error', message, fix: 'Rename one of them. Letter case does not tell them apart.' });
      }
    }
    if (problems.length > 0) throw new SiteError(problems);
  }

  #claim(key: string, pathStart: number, claim: Claim): Claim | undefined {
    let rival = this.#files.get(key) ?? this.#folders.get(key);
    this.#files.set(key, claim);
    for (let slash = key.indexOf('/', pathStart); slash !== -1; slash = key.indexOf('/', slash + 1)) {
      const folder = key.slice(0, slash);
      rival ??= this.#files.get(folder);
      this.#folders.set(folder, claim);
    }
    return rival;
  }

  /** If the file exists, gives its counterparts. */
  twinsOf(tree: Tree, path: string): Twins | undefined {
    const claim = this.#files.get(keyOf(tree, path));
    const namesakes = claim?.outputs.filter((output) => output.path === path) ?? [];
    if (!namesakes.some((output) => output.tree === tree)) return undefined;
    return claim?.twins ?? Object.fromEntries(namesakes.map((output) => [output.tree, path]));
  }
}
