import { requirePackage } from '../../base/package.ts';
import { foldersAbove, withoutExtension, withoutIndex } from '../../base/text/urls.ts';
import type { Document } from '../../document/document.ts';
import type { Tree } from '../../site/config/trees.ts';
import type { Dictionary } from '../../site/config/words.ts';
import type { Entry, Tag } from '../../site/model.ts';

/**
 * Gives the address to write for a link as its author typed it, or undefined if it must not be a link here.
 * `isBare` says that the reader sees the address, so that it must not change.
 */
export type ResolveLink = (url: string, isBare?: boolean) => string | undefined;

/** What a renderer needs beside the document. */
export interface BodyContext {
  resolve: ResolveLink;
  words: Dictionary;
  /** The file being written. A feed's entry has none. */
  path?: string;
  /** Set when the text is shown away from its own page: a prefix for its anchors in a list, and empty in a feed. */
  embeddedAs?: string;
  /** The text is a few lines among others, such as a footer, so its links follow it at once and get no marks. */
  isAside?: boolean;
  /** How many links of the page come before this text, where clients number them. */
  linksBefore?: number;
}

/** A page of the site, apart from its address in any one tree. */
export type PageRef =
  { kind: 'entry'; entry: Entry } | { kind: 'home' | 'archive' | 'tags' } | { kind: 'tag'; tag: Tag };

export type FeedFormat = 'atom' | 'rss' | 'json';

/** The one feed that every tree has. */
export const FEED_FILE = 'atom.xml';

export interface FeedFile {
  name: string;
  format: FeedFormat;
  /** Set for a feed that pages do not link to: the tree whose addresses it holds. */
  addresses?: Tree;
  /** Set for one that holds only some of the posts. */
  holds?: (post: Entry) => boolean;
}

/** The rules for writing one kind of file from a template. */
export interface Syntax {
  /** Applied to every `<%= value %>`. */
  escape(text: string): string;
  link(url: string, label: string): string;
  heading(text: string, depth: number): string;
  paragraph(text: string): string;
  /** For files whose links clients number: how many a text holds. */
  countLinks?(text: string): number;
  /** Its links are items, and every other line is text. */
  isMenu?: boolean;
  /** What is wrong in a template's output, before `finish` makes the best of it. */
  faults?(text: string): { line: string; message: string }[];
  /** Applied to the whole file. */
  finish(text: string, path: string): string;
}

/** A page that a tree holds, for files that list them all. */
export interface ListedPage {
  path: string;
  /** YYYY-MM-DD. */
  modified?: string;
}

/** A file that only this protocol has. One of the same name in static/ replaces it. */
export type ExtraFile = { path: string; content: string } | { path: string; template: 'not-found' };

export interface Protocol {
  tree: Tree;
  /** Its name for readers. */
  label: string;
  /** The tree's own address, with a final slash. */
  baseUrl: string;
  /** What a server sends for a folder. */
  indexFile: string;
  /** A second name for each index. */
  extraIndex?: string;
  /** The extension of an entry's file, such as `.gmi`. */
  pageExtension: string;
  /** The folder of static/ that is copied to this tree: empty, or with a final slash. */
  staticFolder: string;
  /** Where the files that lie beside posts are published: empty, or with a final slash. */
  attachmentFolder: string;
  /** Whether its pages are HTML, and so have anchors, cards and pictures in the text. */
  isHtml: boolean;
  feeds: FeedFile[];
  /** How many posts the home page shows. Without it, the home page is the list of all. */
  homePosts: number | undefined;
  pathOf(page: PageRef): string;
  /** Whether its server answers this path itself, with a script or a list of a folder. */
  isServerPath(path: string): boolean;
  /** Where an entry is published a second time, as plain text. Feeds then know it by that address. */
  plainCopyOf?(entry: Entry): string;
  /** Rewrites text in the letters that the tree's readers can show. */
  transliterate?: ((text: string) => string) | undefined;
  /** `suffix` is a query and a fragment, kept only where they mean something. */
  absoluteUrl(path: string, suffix?: string): string;
  /** The reverse of `absoluteUrl`, but without an index file's name. Undefined for an address outside the tree. */
  pathAt(url: string): string | undefined;
  /** The address of `path` as it is written in the file at `from`. */
  linkUrl(from: string, path: string, suffix?: string): string;
  renderBody(document: Document, context: BodyContext): string;
  syntaxOf(path: string): Syntax;
  extraFiles?(pages: ListedPage[]): ExtraFile[];
}

/** For trees that keep all posts in one folder. */
export function flatId({ id }: Entry): string {
  return id.replaceAll('/', '-');
}

/** A tag's folder, moved aside where the archive or a file of the tree's root has that name. */
export function tagFolder({ slug }: Tag, indexFile: string, archive: string): string {
  const taken = [indexFile, ...foldersAbove(archive), FEED_FILE, 'rss.xml', '_tags_'];
  return taken.includes(slug.toLowerCase()) ? `${slug}_` : slug;
}

/** A glob such as `cgi-bin/*` also matches `cgi-bin` itself, and everything below it. */
export function serverPathMatcher(globs: string[]): Protocol['isServerPath'] {
  if (globs.length === 0) return () => false;
  const picomatch = requirePackage<typeof import('picomatch')>('picomatch');
  const trimmed = globs.map((glob) => glob.replace(/^\/|\/$/g, ''));
  const matches = picomatch([...trimmed, ...trimmed.map((glob) => glob.replace(/\/\*$/, ''))].filter(Boolean));
  return (path) => foldersAbove(`${path}/`).some((start) => matches(start));
}

/** `tea/atom.xml` for a folder's index, and `tea.atom.xml` for any other list. */
export function feedBeside(listPath: string, name: string, indexFile: string): string {
  const folder = withoutIndex(listPath, indexFile);
  return folder === listPath ? `${withoutExtension(listPath)}.${name}` : folder + name;
}

/** The file for an address that the user chose. One with a final slash, or with no extension, is a folder. */
export function fileAt(address: string, { indexFile }: Pick<Protocol, 'indexFile'>): string {
  if (address.endsWith('/')) return address + indexFile;
  return /\.[a-z][a-z\d]{1,4}$/i.test(address) || address.split('/').at(-1) === indexFile
    ? address
    : `${address}/${indexFile}`;
}
