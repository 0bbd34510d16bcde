import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, type Problem, problemsOf } from '../base/problems.ts';
import type { BuildOptions } from '../build/types.ts';
import { type Built, whileBuilt } from '../build/write-site.ts';
import { loadSite } from '../load/load-site.ts';
import type { Protocol } from '../protocols/common/protocol.ts';
import type { ServedFile, ServedSite } from '../protocols/common/tools.ts';
import { fileFor, type TreePaths } from '../render/links/address-book.ts';
import { pathsOfEntry } from '../render/links/targets.ts';
import type { Tree } from '../site/config/trees.ts';
import type { Site, SiteOptions } from '../site/model.ts';
import { type EarlyPages, writeEarlyPages } from './early-pages.ts';

export interface Status {
  /** Changes whenever a file does. */
  version: string;
  /** Empty unless the last build failed. */
  errors: Problem[];
  /** The entry whose text was just saved. */
  edited?: TreePaths;
  /** Set while only these pages are new, ahead of the rest. */
  only?: TreePaths;
  /** The pages that were shown early. A browser that loaded one at this version need not reload it. */
  except?: { pages: TreePaths; version: string };
}

// A build holds up the servers, so the browser gets this long to fetch the early pages first.
const HEAD_START_MS = 100;

const newVersion = (): string => String(performance.timeOrigin + performance.now());

/** The last good build of a preview, and how the latest attempt went. */
export class PreviewState extends EventEmitter<{ change: [Status] }> implements ServedSite {
  status: Status = { version: '', errors: [] };
  /** The last site that loaded, even if it then failed to build. */
  site: Site | undefined;
  #built: Built | undefined;

  get isBuilt(): boolean {
    return this.#built !== undefined;
  }

  get language(): string | undefined {
    return this.site?.settings.language;
  }

  get protocols(): Protocol[] {
    return this.#built?.renderer.protocols ?? [];
  }

  treePathsOf(tree: Tree, path: string): TreePaths | undefined {
    return this.#built?.renderer.addresses.treePathsOf(tree, path);
  }

  /** Only files of the build can be found, so no request can reach anything else. */
  find(tree: Tree, requested: string): ServedFile | undefined {
    const protocol = this.protocols.find((candidate) => candidate.tree === tree);
    const path = protocol && fileFor(requested, protocol, (name) => this.treePathsOf(tree, name) !== undefined);
    return protocol && path ? { protocol, path, onDisk: `${this.#built?.output}/${tree}/${path}` } : undefined;
  }

  /** Gives the build, or undefined if it failed. `saved` lists the files that prompted it. */
  async rebuild(options: BuildOptions & SiteOptions, saved: string[] = []): Promise<Built | undefined> {
    const early = await this.#showEarly(saved);
    try {
      this.site = await loadSite(options);
      const built = await whileBuilt(this.site, { onProgress: options.onProgress }, (result) => result);
      const entry = [...this.site.posts, ...this.site.pages].find(({ source }) => saved.includes(source));
      const hasChanged = built.written + built.removed > 0 || !this.#built;
      const isSettled =
        early && built.changed.every((file) => file.role !== 'asset' && early.pages[file.tree] !== file.path);
      const settled = isSettled ? { pages: early.pages, version: this.status.version } : undefined;
      this.#built = built;
      this.#publish({
        version: hasChanged ? newVersion() : this.status.version,
        errors: [],
        edited: entry && hasChanged && !isSettled ? pathsOfEntry(entry, this.protocols) : undefined,
        except: hasChanged ? settled : this.status.except,
      });
      return { ...built, written: built.written + (early?.written ?? 0) };
    } catch (error) {
      this.#publish({
        version: this.status.version,
        errors: problemsOf(error) ?? [{ severity: 'error', message: messageOf(error) }],
      });
      return undefined;
    }
  }

  async #showEarly([source, another]: string[]): Promise<EarlyPages | undefined> {
    if (!this.#built || !source || another || this.status.errors.length > 0) return undefined;
    const early = await writeEarlyPages(this.#built, source);
    if (!early) return undefined;
    this.#publish({ version: newVersion(), errors: [], edited: early.pages, only: early.pages });
    await sleep(HEAD_START_MS);
    return early;
  }

  #publish(status: Status): void {
    this.status = status;
    this.emit('change', status);
  }
}
