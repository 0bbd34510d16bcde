import { posix } from 'node:path';
import { memoize, once } from '../../base/memoize.ts';
import { decodePath, isHidden, schemeOf, withoutExtension } from '../../base/text/urls.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import { ownFolderOf, type Tree } from '../../site/config/trees.ts';
import { type Entry, isFrontPage, type Site } from '../../site/model.ts';
import { derivationOf, isConsumed } from '../../site/plugins/call.ts';
import { type AddressBook, fileFor, type TreePaths } from './address-book.ts';

/** What a local link leads to. */
export interface LinkTarget {
  paths: TreePaths;
  /** For a file of data/ or static/: its path in the site. */
  file?: string;
  /** The trees that get that file only when it is linked. */
  attachTo?: Tree[];
  /** Why the link is broken. */
  fault?: 'unknown' | 'ambiguous' | 'draft' | 'unlisted';
}

export function pathsOfEntry(entry: Entry, protocols: Protocol[]): TreePaths {
  const ownPaths: TreePaths = {};
  for (const { tree, pathOf } of protocols)
    if (entry.trees.includes(tree)) ownPaths[tree] = pathOf({ kind: 'entry', entry });
  return ownPaths;
}

/** The tree whose addresses a text's writer had in mind: the one in whose format it is, or else the first. */
export function nativeProtocol({ source }: Entry, protocols: Protocol[]): Protocol {
  return protocols.find(({ pageExtension }) => source.endsWith(pageExtension)) ?? (protocols[0] as Protocol);
}

/** The path in a tree of a whole address. Old links still start with http: after a site has gone over to https:. */
export function ownPathAt(url: string, { baseUrl, pathAt }: Protocol): string | undefined {
  return pathAt(baseUrl.startsWith('https:') ? url.replace(/^http:/, 'https:') : url);
}

const comparable = (name: string): string => name.normalize().replace(/\s+/g, ' ').trim().toLowerCase();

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
      ...entries.flatMap((entry) => (entry.formerIds ?? []).map((id) => [`data/${id}.`, entry] as const)),
      ...entries.map((entry) => [`${withoutExtension(entry.source)}.`, entry] as const),
      ...entries.map((entry) => [entry.source, entry] as const),
    ]);
  });

  readonly #entriesByName = once(() => {
    const byName = new Map<string, Entry[]>();
    for (const entry of [...this.#site.posts, ...this.#site.pages]) {
      for (const name of new Set(
        [entry.id, entry.title, ...(entry.aliases ?? []), ...(entry.formerIds ?? [])].map(comparable),
      ))
        memoize(byName, name, () => []).push(entry);
    }
    return byName;
  });
  readonly #entriesByAddress = once(() => {
    const addresses = (entry: Entry): [string, Entry][] =>
      Object.entries(pathsOfEntry(entry, this.#protocols)).map(([tree, path]) => [`${tree}/${path}`, entry]);
    return new Map([...this.#site.posts, ...this.#site.pages].flatMap(addresses));
  });

  readonly #filesByName = once(() => {
    const byName = new Map<string, string[]>();
    for (const folder of ['data', 'static'] as const) {
      for (const name of this.#site.files[folder].keys())
        if (!isHidden(name)) memoize(byName, comparable(posix.basename(name)), () => []).push(`${folder}/${name}`);
    }
    return byName;
  });

  /** The paths at which the site is served, longest first. */
  readonly #bases = once(() => {
    const { url, gemini } = this.#site.publicSettings;
    const paths = [url, gemini?.url].flatMap((base) => (base ? decodePath(new URL(base).pathname) : []));
    return paths.sort((a, b) => b.length - a.length);
  });

  /** `protocols` have the site's public addresses. */
  constructor(site: Site, protocols: Protocol[], addresses: AddressBook) {
    this.#site = site;
    this.#protocols = protocols;
    this.#addresses = addresses;
  }

  /** `source` is the file that holds the link. Without one, the path starts at the site's root. */
  find(written: string, source: string | undefined): LinkTarget {
    const path = decodePath(written).normalize();
    const entry = source ? this.#entriesBySource().get(source) : undefined;
    if (entry && written.includes('://') && schemeOf(written)) return this.#byWholeAddress(written, entry);
    if (!entry || path.startsWith('/')) return this.#fromRoot(posix.join('/', path), entry);

    const inSite = this.#inSite(posix.join(posix.dirname(entry.source), path));
    if (inSite && inSite.fault !== 'unlisted') return inSite;
    const besidePage = (protocol: Protocol): string =>
      posix.join(posix.dirname(protocol.pathOf({ kind: 'entry', entry })), path).replace(/^\.(?:\/|$)/, '');
    const nativeFirst = new Set([nativeProtocol(entry, this.#protocols), ...this.#protocols]);
    const names = [...new Set([...Array.from(nativeFirst, besidePage), posix.normalize(path)])];
    for (const name of names) {
      const target = this.#published(name);
      if (target) return target;
    }
    return (
      this.#named(path) ??
      names.map((name) => this.#lastResort(name, entry)).find(Boolean) ??
      this.#broken(besidePage(this.#homeOf(entry)), entry, inSite?.fault)
    );
  }

  /** Another entry, by its address in the tree that the text was written for. Any other address has no paths. */
  #byWholeAddress(url: string, from: Entry): LinkTarget {
    const protocol = nativeProtocol(from, this.#protocols);
    const path = ownPathAt(url, protocol) ?? '';
    const ownPaths = (name: string): TreePaths | undefined => this.#addresses.treePathsOf(protocol.tree, name);
    const file = fileFor(path, protocol, (name) => ownPaths(name) !== undefined);
    const entry = file && this.#entriesByAddress().get(`${protocol.tree}/${ownPaths(file)?.[protocol.tree]}`);
    // A whole address of the text itself or of the home page is left alone, since it is meant to lead to that very
    // tree.
    return { paths: entry && entry !== from && !isFrontPage(entry) ? pathsOfEntry(entry, this.#protocols) : {} };
  }

  /** What a server answers itself, or else the index of a folder in the text's own tree. */
  #lastResort(name: string, from: Entry | undefined): LinkTarget | undefined {
    const serving = this.#protocols.filter(({ isServerPath }) => isServerPath(name));
    if (serving.length > 0) return { paths: Object.fromEntries(serving.map(({ tree }) => [tree, name])) };
    const { tree, indexFile } = from ? nativeProtocol(from, this.#protocols) : this.#homeOf(from);
    const index = fileFor(name, { indexFile }, (path) => this.#addresses.isFolderIndex(tree, path));
    return index ? { paths: { [tree]: index } } : undefined;
  }

  /** An id is never ambiguous, so it comes before titles and aliases. */
  entriesNamed(name: string): Entry[] {
    const byId = this.#site.entryById(name.normalize());
    return byId ? [byId] : (this.#entriesByName().get(comparable(name)) ?? []);
  }

  /** The files of data/ and static/ whose paths end in `name`, as paths in the site. */
  filesNamed(name: string): string[] {
    const ending = `/${comparable(name)}`;
    return (this.#filesByName().get(posix.basename(ending)) ?? []).filter((file) => comparable(file).endsWith(ending));
  }

  /** The entry that a link in `from` leads to. */
  entryAt(path: string, from: Entry): Entry | undefined {
    const { paths, fault } = this.find(path, from.source);
    const [[tree, found] = []] = fault ? [] : Object.entries(paths);
    return this.#entriesByAddress().get(`${tree}/${found}`);
  }

  #named(name: string): LinkTarget | undefined {
    const [entry, rival] = this.entriesNamed(name);
    return entry && (rival ? { paths: {}, fault: 'ambiguous' } : { paths: pathsOfEntry(entry, this.#protocols) });
  }

  #fromRoot(path: string, from: Entry | undefined): LinkTarget {
    const base = this.#bases().find((candidate) => `${path}/`.startsWith(candidate)) ?? '/';
    const [whole, name] = [path.slice(1), path.slice(base.length)];
    const target =
      this.#published(name) ??
      (whole === name ? undefined : this.#published(whole)) ??
      this.#inSite(`data/${name}`) ??
      this.#inSite(name) ??
      this.#named(name) ??
      this.#lastResort(name, from);
    return target && target.fault !== 'unlisted' ? target : this.#broken(name, from, target?.fault);
  }

  /** The first tree that has a text. */
  #homeOf(entry: Entry | undefined): Protocol {
    return this.#protocols.find(({ tree }) => entry?.trees.includes(tree)) ?? (this.#protocols[0] as Protocol);
  }

  /** A broken link keeps its path in that tree, where something else, such as a script, may serve it. */
  #broken(path: string, from: Entry | undefined, fault: LinkTarget['fault'] = 'unknown'): LinkTarget {
    return { paths: { [this.#homeOf(from).tree]: path }, fault };
  }

  #inSite(path: string): LinkTarget | undefined {
    const name = path.slice(path.indexOf('/') + 1);
    if (path.startsWith('static/')) return this.#published(name.slice(ownFolderOf(name).length));
    if (!path.startsWith('data/')) return undefined;
    const isSource = this.#site.isText(name);
    const bySource = this.#entriesBySource();
    const entry = bySource.get(path) ?? (isSource ? bySource.get(`${withoutExtension(path)}.`) : undefined);
    if (entry) {
      const paths = this.#site.heldBack.includes(entry) ? {} : pathsOfEntry(entry, this.#protocols);
      return Object.keys(paths).length > 0 ? { paths } : { paths, fault: 'draft' };
    }
    if (!this.#site.files.data.has(name) && !derivationOf(this.#site, path)) return undefined;
    // A link must not leak an unfinished text, the configuration or a hidden file.
    if (isSource || this.#site.modules.has(path) || isHidden(name)) return { paths: {}, fault: 'unlisted' };
    return {
      paths: Object.fromEntries(this.#protocols.map(({ tree, attachmentFolder }) => [tree, attachmentFolder + name])),
      file: path,
      attachTo: this.#protocols.map(({ tree }) => tree),
    };
  }

  #published(name: string): LinkTarget | undefined {
    const aliased = this.#addresses.byAlias(name);
    if (aliased) return { paths: aliased };
    const isStatic = this.#site.files.static.has(name)
      ? !isConsumed(this.#site, name)
      : derivationOf(this.#site, `static/${name}`);
    if (isStatic && !ownFolderOf(name)) {
      const lacking = this.#protocols.filter(({ tree }) => !this.#addresses.treePathsOf(tree, name));
      return {
        paths: Object.fromEntries(this.#protocols.map(({ tree }) => [tree, name])),
        file: `static/${name}`,
        attachTo: lacking.map(({ tree }) => tree),
      };
    }
    const folder = name === '' || name === '.' || name === './' ? '' : name.endsWith('/') ? name : `${name}/`;
    const treePathsOf = (tree: Tree, path: string): TreePaths | undefined =>
      this.#addresses.isFolderIndex(tree, path) ? undefined : this.#addresses.treePathsOf(tree, path);
    const found = this.#protocols.map(
      ({ tree, indexFile }) => treePathsOf(tree, name) ?? treePathsOf(tree, folder + indexFile),
    );
    return found.some(Boolean) ? { paths: Object.assign({}, ...found.reverse()) } : undefined;
  }
}

export type Fault = [cause: string, fix: string];

/** Editors write these for a pasted picture. They mean nothing to a reader, and often hold the writer's name. */
export const IS_ON_OWN_DISK = /^(?:file:|[a-z]:(?:[\\/]|%5C))/i;

export const FAULTS: Record<NonNullable<LinkTarget['fault']> | 'disk', Fault> = {
  unknown: [
    'leads to nothing in this site',
    'Correct the path, add the file to data/ or static/, or write a whole address.',
  ],
  ambiguous: ['could mean more than one entry', "Use the entry's id."],
  draft: ['leads to an entry that is not published', 'Publish that entry, or remove the link.'],
  unlisted: ['leads to a file that is kept private', 'Give a text an entry. Move any other file to static/.'],
  disk: [
    "leads to the writer's own disk, which no reader can reach",
    'Copy the file beside the text, and link to it by its name.',
  ],
};
