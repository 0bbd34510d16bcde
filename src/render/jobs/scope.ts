import { posix } from 'node:path';
import { readLimited } from '../../base/files/read-text.ts';
import { formatProblem, type Problem } from '../../base/problems.ts';
import { encodeUrl, isLocal, splitUrl } from '../../base/text/urls.ts';
import type { Document } from '../../document/document.ts';
import { splitCss, urlsOf } from '../../document/html/addresses.ts';
import type { BodyContext, Protocol, ResolveLink } from '../../protocols/common/protocol.ts';
import { lineOfValue } from '../../site/config/source-lines.ts';
import type { Tree } from '../../site/config/trees.ts';
import type { Dictionary } from '../../site/config/words.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Entry, Post, Site } from '../../site/model.ts';
import { digestOfEntries } from '../dependencies/digests.ts';
import type { Dependency, Trace, VersionedDependency } from '../dependencies/trace.ts';
import type { Versions } from '../dependencies/versions.ts';
import type { TreePaths } from '../links/address-book.ts';
import { Linker, type Viewpoint } from '../links/linker.ts';
import {
  FAULTS,
  type Fault,
  IS_ON_OWN_DISK,
  type LinkTarget,
  nativeProtocol,
  ownPathAt,
  pathsOfEntry,
} from '../links/targets.ts';
import type { Backlinks } from '../texts/backlinks.ts';
import type { Documents, LoadedText } from '../texts/documents.ts';
import { postsOfSeries } from './series.ts';

/** A piece of a job's work, such as a post as it stands in a feed. */
export interface Part {
  /** A digest of the entry that it was made from. */
  inputs: string;
  trace: Trace;
  bytes: Buffer;
}

/** Keeps a job's parts for its next run, so that one changed text does not cost it all the others. */
export interface PartKeeper {
  /** The part of that name, from the last run if it is still right, and otherwise from `make`. */
  reuseOrMake(name: string, inputs: string, make: () => Part): Part;
}

// A job's outputs share their parses, but a page that shows every post must not hold them all.
const TEXTS_CACHED = 100;

export interface ScopeServices {
  site: Site;
  protocols: Protocol[];
  publicProtocols: Protocol[];
  versions: Versions;
  documents: Documents;
  backlinks(): Backlinks;
  wordsFor(language: string): Dictionary;
}

/** One job's access to the rest of the site. The texts, entries and links that it reads are recorded in its trace. */
export class Scope {
  readonly trace: Trace = { dependencies: [], texts: [], problems: [], attachments: [] };
  /** What is read from here is not noted, so read only settings, or call `dependOn`. */
  readonly site: Site;
  readonly wordsFor: ScopeServices['wordsFor'];
  readonly #services: ScopeServices;
  readonly #keeper: PartKeeper | undefined;
  readonly #loaded: Map<Entry, LoadedText>;
  readonly #recorded = new Set<string | object>();

  constructor(services: ScopeServices, keeper?: PartKeeper, loaded = new Map<Entry, LoadedText>()) {
    this.site = services.site;
    this.wordsFor = services.wordsFor;
    this.#services = services;
    this.#keeper = keeper;
    this.#loaded = loaded;
  }

  /** Makes a part from one entry's text, or reuses the last build's if nothing that it read has changed. */
  textPart(name: string, entry: Entry, make: (own: Scope) => string): string {
    if (!this.#keeper || entry.inlineText !== undefined) return make(this);
    const inputs = digestOfEntries([entry]);
    const { trace, bytes } = this.#keeper.reuseOrMake(`${name} ${entry.id}`, inputs, () => {
      const own = new Scope(this.#services, undefined, this.#loaded);
      return { inputs, bytes: Buffer.from(make(own)), trace: own.trace };
    });
    this.#adopt(trace);
    return bytes.toString();
  }

  dependOn(dependency: Dependency): void {
    this.#record(this.#services.versions.current(dependency));
  }

  report(problem: Problem): void {
    this.trace.problems.push(problem);
  }

  linker(viewpoint: Viewpoint): Linker {
    return new Linker(viewpoint, this.#services.protocols);
  }

  entry(id: string): Entry | undefined {
    this.dependOn({ on: 'entry', id });
    return this.site.entryById(id);
  }

  backlinksTo({ id }: Entry): Entry[] {
    this.dependOn({ on: 'backlinks', id });
    return this.#services.backlinks().to(id);
  }

  seriesNamed(name: string): Post[] {
    this.dependOn({ on: 'series', name });
    return postsOfSeries(name, this.site);
  }

  text(entry: Entry): LoadedText {
    const loaded = this.#loaded.get(entry) ?? this.#services.documents.load(entry);
    if (this.#loaded.size < TEXTS_CACHED) this.#loaded.set(entry, loaded);
    if (entry.inlineText === undefined) this.#recordText(entry.source, loaded.digest);
    return loaded;
  }

  document(entry: Entry, tree: Tree): Document {
    return this.#read(entry, tree)[0];
  }

  /** An entry's text, and what a renderer needs to write it into the linker's file. */
  body(entry: Entry, linker: Linker, embeddedAs?: string, linksBefore?: number): [Document, BodyContext] {
    const [document, loaded] = this.#read(entry, linker.protocol.tree);
    const resolve = this.resolver(linker, { entry, loaded });
    const plainUrls = linker.protocol.isHtml ? undefined : document.plainUrls;
    const resolvePlain: ResolveLink = (url, isBare) =>
      resolve(plainUrls && Object.hasOwn(plainUrls, url) ? (plainUrls[url] ?? url) : url, isBare);
    const words = this.wordsFor(entry.language);
    return [
      document,
      { resolve: plainUrls ? resolvePlain : resolve, words, path: linker.path, embeddedAs, linksBefore },
    ];
  }

  /** Where a path leads from a text, or else from the site's root, without making it a link. */
  target(path: string, from?: string): LinkTarget {
    const { versioned, target } = this.#services.versions.currentLink(path, from);
    this.#record(versioned);
    return target;
  }

  /** Resolves the links of a text or, without one, those of a template. */
  resolver(linker: Linker, text?: { entry: Entry; loaded: LoadedText }): ResolveLink {
    const isOnDisk = text?.entry.inlineText === undefined;
    const file = isOnDisk ? text?.entry.source : undefined;
    const warn = (url: string, [cause, fix]: Fault): void => {
      const line = file ? text?.loaded.lineOf(url) : undefined;
      const place = line ? { file, line } : { file, ...lineOfValue(url, this.site.modules) };
      // The warning names a line of the configuration, so it must be made again when that file changes.
      if (place.file && place.file !== file) this.dependOn({ on: 'file', path: place.file });
      const owner = place.file ? 'the' : text ? `in the output "${text.entry.id}", the` : "a template's";
      this.report({ severity: 'warning', ...place, message: `${owner} link to "${url}" ${cause}`, fix });
    };
    const locate = (path: string, url: string): TreePaths => {
      if (path === '' && text) return pathsOfEntry(text.entry, this.#services.protocols);
      const target = this.target(path, file);
      const { fault } = target;
      if (fault) this.#once(target, () => warn(url, FAULTS[fault]));
      this.#attach(target, linker.treeFor(target.paths));
      return target.paths;
    };
    const native = file && text && nativeProtocol(text.entry, this.#services.publicProtocols);
    const isReadElsewhere = native && native.baseUrl !== linker.protocol.baseUrl;
    const host = isReadElsewhere ? (native.baseUrl.split('/', 3)[2] ?? '') : '';
    return (url, isBare) => {
      if (IS_ON_OWN_DISK.test(url)) {
        this.#once(`disk ${file} ${url}`, () => warn(url, FAULTS.disk));
        return undefined;
      }
      const mayBeOurs = isReadElsewhere && !isBare && url.includes(host) && ownPathAt(url, native) !== undefined;
      return (mayBeOurs && this.#inReadersTree(url, file, linker)) || linker.resolve(url, (path) => locate(path, url));
    };
  }

  /** Turns the absolute address of one of the site's entries into its address in the tree that is being written. */
  #inReadersTree(url: string, from: string | undefined, linker: Linker): string | undefined {
    const { path, query, fragment } = splitUrl(url);
    const own = query ? undefined : this.target(path, from).paths[linker.protocol.tree];
    return own && linker.toPath(own, encodeUrl(fragment));
  }

  /** The protocol that makes feed ids. A mirror keeps the main site's ids. */
  protocolOfIds(protocol: Protocol): Protocol {
    const own = this.#services.publicProtocols.find(({ tree }) => tree === protocol.tree);
    return (this.site.options.elsewhere?.keepsFeedIds && own) || protocol;
  }

  /** Publishes a file that a link leads to and, if it is a stylesheet, the files that it names in turn. */
  #attach({ file, paths, attachTo }: LinkTarget, tree: Tree | undefined): void {
    if (!tree || !file || !attachTo?.includes(tree) || this.#recorded.has(tree + file)) return;
    this.#recorded.add(tree + file);
    this.trace.attachments.push({ tree, path: paths[tree] ?? '', file });
    if (tree !== 'html' || !/^data\/.*\.css$/i.test(file)) return;
    this.dependOn({ on: 'file', path: file });
    const parts = splitCss(readLimited(pathOnDisk(this.site, file), file).toString());
    for (const url of urlsOf({ parts }).filter((one) => isLocal(one) && !one.startsWith('/')))
      this.#attach(this.target(posix.join('/', posix.dirname(file), splitUrl(url).path)), tree);
  }

  #read(entry: Entry, tree: Tree): [Document, LoadedText] {
    const loaded = this.text(entry);
    const document = loaded.documentFor(tree);
    for (const versioned of loaded.dependencies) this.#record(versioned);
    for (const problem of loaded.problems) this.#once(problem, () => this.report(problem));
    return [document, loaded];
  }

  /** Adds a part's trace to the job's own. */
  #adopt({ dependencies, texts, problems, attachments }: Trace): void {
    for (const versioned of dependencies) this.#record(versioned);
    for (const [file, digest] of texts) this.#recordText(file, digest);
    for (const problem of problems) this.#once(formatProblem(problem), () => this.report(problem));
    for (const one of attachments) this.#once(one.tree + one.file, () => this.trace.attachments.push(one));
  }

  #recordText(file: string, digest: string): void {
    this.#once(`text ${file}`, () => this.trace.texts.push([file, digest]));
  }

  #record(versioned: VersionedDependency): void {
    this.#once(versioned, () => this.trace.dependencies.push(versioned));
  }

  /** Runs `action` only the first time that this job meets `key`. */
  #once(key: string | object, action: () => void): void {
    if (this.#recorded.has(key)) return;
    this.#recorded.add(key);
    action();
  }
}
