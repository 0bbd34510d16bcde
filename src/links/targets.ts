import { posix } from 'node:path';
import type { Tree } from '../config/types.ts';
import { once } from '../package.ts';
import type { Protocol } from '../protocols/protocol.ts';
import type { Entry, Site } from '../site/model.ts';
import { decodePath, withoutExtension } from '../text/urls.ts';
import type { AddressBook, Twins } from './address-book.ts';

/** What a local link leads to. */
export interface Target {
  paths: Twins;
  /** For each tree that gets the file only when it is linked: the file's path in the site. */
  attach?: Partial<Record<Tree, string>>;
  /** Why the link is broken. */
  fault?: 'unknown' | 'draft' | 'unlisted';
}

export function twinsOfEntry(entry: Entry, protocols: Protocol[]): Twins {
  const twins: Twins = {};
  for (const { tree, pathOf } of protocols)
    if (entry.trees.includes(tree)) twins[tree] = pathOf({ kind: 'entry', entry });
  return twins;
}

/** Decides what a path in a link means: a source, a file beside it, a static file, or an address of the site. */
export class Targets {
  readonly #site: Site;
  readonly #protocols: Protocol[];
  readonly #addresses: AddressBook;
  readonly #entriesBySource = once(() => {
    const { posts, pages, heldBack } = this.#site;
    const entries = [...heldBack, ...posts, ...pages];
    // A link may name a text with another text's extension: `b.gmi` finds `b.md`.
    return new Map([
      ...entries.map((entry) => [`${withoutExtension(entry.source)}.`, entry] as const),
      ...entries.map((entry) => [entry.source, entry] as const),
    ]);
  });

  constructor(site: Site, protocols: Protocol[], addresses: AddressBook) {
    this.#site = site;
    this.#protocols = protocols;
    this.#addresses = addresses;
  }

  /** `source` is the file that holds the link. Without one, the path starts at the site's root. */
  find(written: string, source: string | undefined): Target {
    const path = decodePath(written).normalize();
    const entry = source ? this.#entriesBySource().get(source) : undefined;
    if (!entry || path.startsWith('/')) return this.#fromRoot(posix.join('/', path));

    const besidePage = (protocol: Protocol): string =>
      posix.join(posix.dirname(protocol.pathOf({ kind: 'entry', entry })), path).replace(/^\.(?:\/|$)/, '');
    const pages = this.#protocols.map(besidePage);
    const inSite = this.#inSite(posix.join(posix.dirname(entry.source), path));
    if (inSite && inSite.fault !== 'unlisted') return inSite;
    for (const name of [...pages, posix.normalize(path)]) {
      const target = this.#published(name);
      if (target) return target;
    }
    return this.#broken(pages[0] ?? path, inSite?.fault);
  }

  #fromRoot(path: string): Target {
    const bases = this.#site.publicUrls.map((url) => decodePath(new URL(url).pathname));
    const base = bases.sort((a, b) => b.length - a.length).find((candidate) => `${path}/`.startsWith(candidate)) ?? '/';
    const [whole, name] = [path.slice(1), path.slice(base.length)];
    const target =
      this.#published(name) ?? this.#published(whole) ?? this.#inSite(`data/${name}`) ?? this.#inSite(name);
    return target && target.fault !== 'unlisted' ? target : this.#broken(name, target?.fault);
  }

  /** A broken link keeps its path on the web, where something else may serve it. */
  #broken(path: string, fault: Target['fault'] = 'unknown'): Target {
    return { paths: { [this.#protocols[0]?.tree ?? 'html']: path }, fault };
  }

  #inSite(path: string): Target | undefined {
    if (path.startsWith('static/')) return this.#published(path.replace(/^static\/(?:_gemini\/|_gopher\/)?/, ''));
    if (!path.startsWith('data/')) return undefined;
    const name = path.slice('data/'.length);
    const isSource = this.#site.isText(name);
    const bySource = this.#entriesBySource();
    const entry = bySource.get(path) ?? (isSource ? bySource.get(`${withoutExtension(path)}.`) : undefined);
    if (entry) {
      const paths = this.#site.heldBack.includes(entry) ? {} : twinsOfEntry(entry, this.#protocols);
      return Object.keys(paths).length > 0 ? { paths } : { paths, fault: 'draft' };
    }
    if (!this.#site.files.data.has(name)) return undefined;
    // A link must not leak an unfinished text, the configuration or a hidden file.
    if (isSource || this.#site.modules.has(path) || /(?:^|\/)\./.test(name)) return { paths: {}, fault: 'unlisted' };
    return {
      paths: Object.fromEntries(this.#protocols.map(({ tree, attachmentFolder }) => [tree, attachmentFolder + name])),
      attach: Object.fromEntries(this.#protocols.map(({ tree }) => [tree, path])),
    };
  }

  #published(name: string): Target | undefined {
    if (this.#site.files.static.has(name) && !/^_(?:gemini|gopher)\//.test(name)) {
      const lacking = this.#protocols.filter(({ tree }) => !this.#addresses.twinsOf(tree, name));
      return {
        paths: Object.fromEntries(this.#protocols.map(({ tree }) => [tree, name])),
        attach: Object.fromEntries(lacking.map(({ tree }) => [tree, `static/${name}`])),
      };
    }
    const found = this.#protocols.map(
      ({ tree, indexFile }) =>
        this.#addresses.twinsOf(tree, name) ?? this.#addresses.twinsOf(tree, posix.join(name, indexFile)),
    );
    return found.some(Boolean) ? { paths: Object.assign({}, ...found.reverse()) } : undefined;
  }
}
