import type { Listing } from '../base/files/listing.ts';
import type { SourceStats } from '../base/files/stamp.ts';
import type { Problem } from '../base/problems.ts';
import type { Moment } from './config/dates.ts';
import type { Plugin } from './config/plugin-types.ts';
import type { Settings } from './config/settings-schema.ts';
import type { PerTree, Tree } from './config/trees.ts';
import type { DataFiles } from './data-files.ts';

export interface Tag {
  name: string;
  /** The name as it stands in addresses. */
  slug: string;
}

interface Common {
  id: string;
  /** For a note, its opening words. */
  title: string;
  /** A post that was given no title. */
  isNote: true | undefined;
  /** The address that a link post is about. */
  link: string | undefined;
  summary: string | undefined;
  author: string | undefined;
  language: string;
  updated: Moment | undefined;
  draft: boolean;
  trees: readonly Tree[];
  tags: Tag[];
  template: string | undefined;
  converter: string | undefined;
  permalink: PerTree<string> | undefined;
  redirectFrom: string[] | PerTree<string[]> | undefined;
  feedId: PerTree<string> | undefined;
  image: string | undefined;
  formerIds: string[] | undefined;
  aliases: string[] | undefined;
  toc: boolean | undefined;
  /** False for a page that no menu lists. */
  menu: boolean | undefined;
  eta: boolean | undefined;
  translationOf: string | undefined;
  /** The ids of the other entries of its group. */
  translations: string[] | undefined;
  /** For the footer or a page from `outputs`: its Markdown, which has no file. */
  inlineText?: string;
  /** Its source may open with metadata. */
  isDiscovered: true | undefined;
  extra: Record<string, unknown> | undefined;
  /** Its text's path in the site, such as `data/hello.md`. */
  source: string;
  /** Kept by `digestOfEntries`. */
  entryDigest: string | undefined;
}

export interface Post extends Common {
  kind: 'post';
  date: Moment;
}

export interface Page extends Common {
  kind: 'page';
  date: undefined;
}

export type Entry = Post | Page;

export interface SiteOptions {
  /** The folder that holds data/. Default: the working folder. */
  root?: string;
  /** Include drafts. */
  drafts?: boolean;
  /** Leave even the cache as it is. */
  readOnly?: boolean;
  /** For a preview or a mirror: publish only these trees, at these addresses, and into this folder. */
  elsewhere?: { urls: PerTree<string>; output: string; keepsFeedIds?: boolean };
}

/** All that is known of a site before anything is rendered. */
export interface Site {
  root: string;
  /** What it was loaded with. */
  options: SiteOptions;
  settings: Settings;
  /** With the trees' own addresses, even in a preview or a mirror. The author's links have those. */
  publicSettings: Settings;
  /** Newest first. */
  posts: Post[];
  pages: Page[];
  /** Entries that this build leaves out. */
  heldBack: Entry[];
  tags: ReadonlyMap<Tag, Post[]>;
  files: { data: Listing; static: Listing; templates: Listing };
  /** By each text's path in the site. They are taken before any is read, so that a later edit cannot go unnoticed. */
  sourceStats: ReadonlyMap<string, SourceStats>;
  /** The folder of its theme. */
  theme: string | undefined;
  /** The folders that its sources are in, and the links among them. Nothing may be written where these lead. */
  sourcePlaces: string[];
  /** The files that stylesheets and scripts import, by their whole paths. A build fills it. */
  filesRead: Set<string>;
  data: DataFiles;
  plugins: Plugin[];
  /** Among the posts and pages. */
  entryById(id: string): Entry | undefined;
  /** Whether a file in data/ can only be a source, and so is never published as it is. */
  isText(name: string): boolean;
  /** The text of data/articles.ts and of what it imports. */
  modules: ReadonlyMap<string, string>;
  /** The entry files of the packages that they import. */
  packages: string[];
  problems: Problem[];
}

/** The first folder of an entry's source inside data/, unless that is just the entry's own bundle. */
export function sectionOf({ source }: Entry): string {
  return /^data\/([^/]+)\/(?!index\.\w+$)/.exec(source)?.[1] ?? '';
}

/** The page whose text opens the home page. */
export function isFrontPage({ kind, id, inlineText }: Entry): boolean {
  return id === 'index' && kind === 'page' && inlineText === undefined;
}
