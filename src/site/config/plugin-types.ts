// The points at which a site can be extended. Triptych's own optional features, in features/, use the same ones.
import type { Root } from 'mdast';
import type { Format } from '../../document/formats.ts';
import type { Tree } from './trees.ts';

/** A post or a page, apart from any tree. */
export interface EntryInfo {
  id: string;
  title: string;
  /** YYYY-MM-DD. Pages have none. */
  date: string | undefined;
  tags: string[];
  summary: string | undefined;
  author: string | undefined;
  language: string;
  trees: readonly Tree[];
  /** Its text's path in the site, such as `data/tea.md`. */
  source: string;
  /** The first folder of that path inside data/, or else empty. */
  section: string;
  extra: Record<string, unknown>;
}

/** The parsed YAML, JSON and TOML files of data/, by name. Its shape is the user's, so they may declare it. */
// biome-ignore lint/suspicious/noEmptyInterface: it is there to be merged with the user's own declaration.
export interface SiteData {}

export interface SiteInfo {
  /** The site's folder. */
  root: string;
  title: string;
  language: string;
  /** Those that the site publishes. */
  trees: Tree[];
  /** Newest first. */
  posts: EntryInfo[];
  pages: EntryInfo[];
  data: SiteData & Record<string, unknown>;
  extra: Record<string, unknown>;
  /** Maps each path in static/, a theme's and the built-in ones included, to its absolute path. */
  staticFiles: ReadonlyMap<string, string>;
  /** Keeps what `make` gives in .cache/, under `name`, while `key` stays the same and `isFresh` agrees. */
  cached(name: string, key: string, make: () => string, isFresh?: (kept: string) => boolean): string;
}

/** What a text is being read for. All that is looked up through it is noted for incremental builds. */
export interface TextContext {
  entry: EntryInfo;
  /** Reading this makes the text depend on every entry and data file. */
  readonly site: SiteInfo;
  cached: SiteInfo['cached'];
  /** The entries that have this id, title or alias. */
  entriesNamed(name: string): EntryInfo[];
  /** The files in data/ and static/ that have this name, each as its path in the site. */
  filesNamed(name: string): string[];
  /** The absolute path of the file in data/ or static/ that a link leads to. */
  fileAt(url: string): string | undefined;
  /** `near` is a piece of the source, for finding the line. */
  warn(message: string, fix: string, near: string): void;
}

interface Placed {
  /** Default: every tree. */
  tree?: Tree;
  /** One that ends in a slash is a folder's index. A page's path without an extension gets its tree's own. */
  path: string;
}

/** Reads texts for a file that is made from them. */
export interface TextReader {
  /** An entry's words, without markup. */
  text(id: string): string;
  /** An entry's address, from the file being written. */
  url(id: string): string | undefined;
}

export interface FileOutput extends Placed {
  content: string | Uint8Array | ((read: TextReader) => string | Uint8Array | Promise<string | Uint8Array>);
  /** With a key, a content function runs again only when the key or a text that it read has changed. */
  key?: string;
  /** Files of the same group are made together, so that a text which they all read is parsed once. */
  group?: string;
  /** Another path by which links and `it.href` find this file. */
  alias?: string;
  /** Its path changes whenever its content does, so that browsers may keep it for good. */
  immutable?: boolean;
}

export interface PageOutput extends Placed {
  title?: string;
  language?: string;
  /** Default: `page`. */
  template?: string;
  /** Rendered for each tree, as `it.content`. */
  markdown?: string;
  /** For the template, as `it.data`. */
  data?: unknown;
  /** The ids of the posts that the page lists, as `it.posts`. */
  posts?: string[];
  /** The ids of posts that get feeds beside this page. The newest are taken. */
  feed?: string[];
}

export type ExtraOutput = FileOutput | PageOutput;

/** A file that is made from another when something links to it. */
export interface DerivedFile {
  /** The original's path in the site. */
  from: string;
  /** Is given the original's absolute path. The result is cached. */
  make(path: string): Promise<Uint8Array>;
  /** With this, the result is kept until the key or the original changes, whatever else does. */
  key?: string;
}

export type Helper = (...values: never[]) => unknown;

export interface Plugin {
  name: string;
  /** Parsers for further kinds of source, by extension. */
  formats?: Record<string, Format>;
  /** Changes a text before it is parsed. Trees that get the same text share one parse. */
  transformSource?(text: string, context: TextContext & { tree: Tree }): string;
  /** Changes a parsed text in place. */
  transform?(root: Root, context: TextContext & { text: string }): void;
  /** Adds files and pages. It runs on every build. */
  outputs?(site: SiteInfo): ExtraOutput[];
  /** Changes any text file that Triptych makes. */
  transformOutput?(text: string, file: { tree: Tree; path: string }): string | Promise<string>;
  /** For templates, as `it.helpers.NAME`. */
  helpers?: Record<string, Helper>;
  /** Whether a file of static/ is an ingredient of this plugin's outputs, and so is not copied. */
  consumes?(name: string, site: SiteInfo): boolean;
  /** Is asked about each linked file of data/ or static/ that does not exist. */
  derive?(file: string): DerivedFile | undefined;
  /** Stylesheets for every web page. */
  styles?: string[];
  /** Links for the site's menu, which are shown in the trees that have their paths. */
  menu?: { path: string; label: string }[];
}
