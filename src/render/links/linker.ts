import { encodeUrl, schemeOf, splitUrl } from '../../base/text/urls.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import type { Tree } from '../../site/config/trees.ts';
import type { TreePaths } from './address-book.ts';

// These run code in the reader's browser, or open the reader's own files.
const UNSAFE_SCHEMES = new Set(['javascript', 'vbscript', 'data', 'file', 'blob']);

// Most links are these, and need no work.
const PLAIN_WEB_URL = /^https?:[\w#&+,\-./:=?@~]*$/;

/** The file being written. */
export interface Viewpoint {
  protocol: Protocol;
  /** Its path. Without one it has no fixed place, like a feed's entry, and gets whole addresses. */
  path?: string;
  /** It is served at any address, like a 404 page, so its links start at the host's root. */
  isServedAnywhere?: boolean;
}

/** Writes addresses as one file needs them. */
export class Linker {
  readonly protocol: Protocol;
  readonly #viewpoint: Viewpoint;
  readonly #protocols: Protocol[];

  constructor(viewpoint: Viewpoint, protocols: Protocol[]) {
    this.protocol = viewpoint.protocol;
    this.#viewpoint = viewpoint;
    this.#protocols = protocols;
  }

  get path(): string | undefined {
    return this.#viewpoint.path;
  }

  isAt(path: string): boolean {
    return path === this.#viewpoint.path;
  }

  toPath(path: string, suffix = ''): string {
    const { path: from, isServedAnywhere } = this.#viewpoint;
    if (from !== undefined && !isServedAnywhere) return this.protocol.linkUrl(from, path, suffix);
    const url = this.protocol.absoluteUrl(path, suffix);
    return isServedAnywhere ? url.replace(/^[a-z]+:\/\/[^/]*/, '') : url;
  }

  /** The tree that a link will lead to: this one if it can. */
  treeFor(treePaths: TreePaths): Tree | undefined {
    return [this.protocol, ...this.#protocols].find(({ tree }) => treePaths[tree] !== undefined)?.tree;
  }

  toTreePaths(treePaths: TreePaths, suffix = ''): string | undefined {
    const own = treePaths[this.protocol.tree];
    if (own !== undefined) return this.toPath(own, suffix);
    const other = this.#protocols.find(({ tree }) => treePaths[tree] !== undefined);
    const url = other?.absoluteUrl(treePaths[other.tree] ?? '', suffix);
    return url?.includes('/../') ? new URL(url).href : url;
  }

  /**
   * Resolves a link as its author typed it. `locate` says where a local path leads, the empty path being
   * the text's own page.
   */
  resolve(typed: string, locate: (path: string) => TreePaths): string | undefined {
    if (PLAIN_WEB_URL.test(typed)) return typed;
    const url = typed.trim();
    const scheme = schemeOf(url);
    if (scheme) return UNSAFE_SCHEMES.has(scheme) ? undefined : encodeUrl(url);
    const { path: from } = this.#viewpoint;
    const { tree, isHtml } = this.protocol;
    if (url.startsWith('//')) return encodeUrl(isHtml && from !== undefined ? url : `https:${url}`);
    const { path, query, fragment } = splitUrl(url);
    const treePaths = locate(path);
    const suffix = encodeUrl(query + fragment);
    if (path !== '' || from === undefined) return this.toTreePaths(treePaths, suffix);
    // Without anchors, a link to a part of this text would only load it again.
    if (!isHtml) return undefined;
    return treePaths[tree] === from ? suffix : this.toTreePaths(treePaths, suffix);
  }
}
