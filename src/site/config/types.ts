import type { EntryInfo, Plugin } from './plugin-types.ts';
import type { PerTree, Tree } from './trees.ts';
import type { Words } from './words.ts';

/** A day such as `'2026-01-31'`, `20260131` or `'31 January 2026'`, with an optional time and zone, or a Date. */
export type DateInput = string | number | Date;

/** A pattern such as `'%DayNumber %MonthName %Year'`, options for Intl.DateTimeFormat, or a function. */
export type DateFormat = string | Intl.DateTimeFormatOptions | ((date: Date, language: string) => string);

export interface PageConfig {
  /** Names the source (`data/ID.md` or `data/ID.gmi`) and the addresses. */
  id: string;
  /** A page needs one, unless it is the front page, `index`. A post without one is a note. */
  title?: string;
  /** Plain text, shown in lists, feeds and link previews. */
  summary?: string;
  /** Default: the site's author. */
  author?: string;
  updated?: DateInput;
  /** A draft is built only with `--drafts`. */
  draft?: boolean;
  /** Where to publish it. Default: everywhere. */
  trees?: Tree[];
  /** Use `templates/TREE/NAME.eta` in each tree that has one. */
  template?: string;
  /** Default: the site's language. */
  language?: string;
  /** Its text's path inside data/, if the id does not name it. */
  source?: string;
  /** The name of the converter that reads its text. */
  converter?: string;
  /** The picture for its social card, written as a link in its text would be. */
  image?: string;
  /** The ids that it had before, oldest first. Their addresses lead here, and feeds keep the first. */
  formerIds?: string | string[];
  /** Further titles and ids for wiki links. */
  aliases?: string[];
  /** The id of the entry that this one translates. */
  translationOf?: string;
  /** With false, a page is published and is in no menu. */
  menu?: boolean;
  /** Show a table of contents. */
  toc?: boolean;
  /** Run its text through Eta before it is parsed. */
  eta?: boolean;
  /** Its own address, such as `'2026/tea/'`. One string is for the web. */
  permalink?: string | PerTree<string>;
  /** Old addresses, which get a "moved" page. A list serves all trees, each with its own extension. */
  redirectFrom?: string[] | PerTree<string[]>;
  /** Your own fields, for templates. */
  extra?: Record<string, unknown>;
}

export interface PostConfig extends Omit<PageConfig, 'menu'> {
  date: DateInput;
  /** The address that a link post is about. */
  link?: string;
  /** Letter case does not matter: `Tea` and `tea` are one tag. */
  tags?: string[] | string;
  /** What feed readers know it by: a whole address, which is the default. One string is for the web. */
  feedId?: string | PerTree<string>;
}

export interface HtmlConfig {
  /** How many posts the home page shows. Default: 10. */
  homePosts?: number;
  /** How the home page shows each post. Default: `'openings'`. */
  homeStyle?: 'openings' | 'cards' | 'titles';
  /** Stylesheets in static/, or whole addresses. Default: `['style.css']`. */
  styles?: string[];
  /** Scripts for every page, loaded as modules. */
  scripts?: string[];
  /** Favicons. */
  icons?: string[];
  /** Globs, from the tree's root, of what its server answers itself, such as `['cgi-bin/*']`. */
  serverPaths?: string | string[];
}

export interface GeminiConfig {
  /** Such as `'gemini://example.org/~notes/'`. */
  url: string;
  /** Where link lines go: after each `'block'` (the default), or at the `'end'`. */
  links?: 'block' | 'end';
  /** What ties a link in a sentence to its line. Default: `'numbers'`. */
  markers?: 'numbers' | 'letters' | 'none';
  /** How many posts the home page lists, above a link to the rest. Default: all. */
  homePosts?: number;
  /** Also write each index under this name, for a server that looks for it. */
  extraIndex?: string;
  /** With `'marks'` (the default), emphasis is written `*word*` and `**word**`. */
  emphasis?: 'marks' | 'none';
  /** Globs, from the tree's root, of what its server answers itself, such as `['cgi-bin/*']`. */
  serverPaths?: string | string[];
}

export interface GopherConfig {
  /** Such as `'gopher://example.org/1/~notes/'`. */
  url: string;
  /** `'gophermap'` (the default), or `'gph'` for geomyidae. */
  dialect?: 'gophermap' | 'gph';
  /** Columns of text. Default: 67. */
  width?: number;
  /** With `'menu'`, each entry is also a menu, whose links can be followed. Default: `'text'`. */
  posts?: 'text' | 'menu';
  /** Transliterate all text, for old clients. */
  ascii?: boolean;
  /** How many posts the home menu lists, above a link to the rest. Default: all. */
  homePosts?: number;
  /** Also write each menu under this name, for a server that looks for it. */
  extraIndex?: string;
  /** With `'marks'` (the default), emphasis is written `*word*` and `**word**`. */
  emphasis?: 'marks' | 'none';
  /** Globs, from the tree's root, of what its server answers itself, such as `['cgi-bin/*']`. */
  serverPaths?: string | string[];
}

export interface FeedsConfig {
  /** How many posts a feed holds. Default: 20. */
  items?: number;
  /** The `'full'` text (the default), a `'summary'`, or only `'titles'`. Each tree may have its own. */
  content?: 'full' | 'summary' | 'titles' | PerTree<'full' | 'summary' | 'titles'>;
  /** Also write feeds for each tag. */
  tags?: boolean;
  /**
   * Further addresses for each tree's feeds, such as `{ html: { 'index.xml': 'rss' } }`. One may hold only the posts of
   * a tag, a folder of data/ or a language.
   */
  copies?: PerTree<
    Record<
      string,
      'atom' | 'rss' | 'json' | { format: 'atom' | 'rss' | 'json'; tag?: string; folder?: string; language?: string }
    >
  >;
}

export interface MarkdownConfig {
  /** `'auto'` (the default) takes a native parser where it is installed: see docs/limits.md. */
  parser?: 'auto' | 'micromark';
  /** Colour code blocks on the web. */
  highlight?: boolean;
  /** Curl quotes, and make dashes and ellipses. */
  smartPunctuation?: boolean;
  /** `[[Page Title]]` and `[Page Title]()`. Default: true. */
  wikiLinks?: boolean;
  /** TeX between `$` or `$$`. */
  math?: boolean;
  /** Names such as `:tea:`. */
  emoji?: boolean;
}

export interface CollectionConfig {
  /** Default: its name. */
  title?: string;
  /** Its folder. Default: its name. */
  path?: string;
  filter?: (post: EntryInfo) => unknown;
  /** Default: newest first. */
  sort?: (a: EntryInfo, b: EntryInfo) => number;
  /** `'year'`, a field such as `'author'` or `'section'`, a key of `extra`, or a function that gives names. */
  groupBy?: string | ((post: EntryInfo) => unknown);
  perPage?: number;
  feeds?: boolean;
  /** Default: `'collection'`. */
  template?: string;
}

/** An outside program that turns a source into HTML. */
export interface ConverterConfig {
  /**
   * The program and its arguments. It reads standard input unless one holds `%IN`, and prints unless one holds `%OUT`.
   */
  command: string[];
  /** The kinds of file that it reads, such as `['org']`. */
  extensions?: string[];
  /** Default: true. */
  enabled?: boolean;
}

/** A place to deploy one tree to. Secrets never go here. */
export interface TargetConfig {
  tree: Tree;
  /** `'sftp://me@host/var/gemini'`, `'sftp://host/~/public_gopher'`, `'s3://bucket/prefix'`, or a folder. */
  to: string;
  /** Where this target is served, if not at its tree's `url`. It gets the tree as built for that address. */
  url?: string;
  /** Seconds of silence before a connection counts as lost. Default: 15. */
  timeout?: number;
  /** SFTP: a private key's file. */
  identityFile?: string;
  /** SFTP: a known_hosts file to use in place of your own. */
  knownHosts?: string;
  /** S3. */
  region?: string;
  /** S3: the address of a compatible store. */
  endpoint?: string;
  /** S3: a profile in `~/.aws`. */
  profile?: string;
  /** S3: put the bucket in the path, not the host name. Default: true with an endpoint. */
  pathStyle?: boolean;
  /** S3: Cache-Control values by glob. The first match wins. */
  cacheControl?: Record<string, string>;
  /** S3: the canned ACL of each file, for a store whose files are private without one. */
  acl?:
    | 'private'
    | 'public-read'
    | 'public-read-write'
    | 'authenticated-read'
    | 'aws-exec-read'
    | 'bucket-owner-read'
    | 'bucket-owner-full-control';
  /** SFTP and folders: globs of the files that get mode 0755, such as `['cgi-bin/*']`. */
  executable?: string | string[];
  /** A program and its arguments, run once a deploy has changed something. It reads the changed paths, one a line. */
  after?: string[];
  /** `https:` or `gemini:` addresses to request once the feed has changed. `{feed}` stands for the feed's address. */
  notify?: string | string[];
}

/** The default export of `data/articles.ts`. */
export interface SiteConfig {
  /** The format of the site's folder. Default: 1. */
  version?: 1;
  title: string;
  description?: string;
  /** The default for posts. */
  author?: string;
  /** Each post ends with a link for replying to this address. */
  email?: string;
  /** The whole menu of each tree. `to` is written as a link in a text is. */
  menu?: { label: string; to: string }[];
  /** The picture for social cards, such as `'/card.jpg'`. */
  image?: string;
  /** A picture for the website's header, such as `'/logo.svg'`. */
  logo?: string;
  /** Your profiles elsewhere, linked with `rel="me"`. */
  me?: string | string[];
  /** Markdown for the end of every page. */
  footer?: string;
  /** Also publish the posts that have no title as `tinylog.gmi` in the capsule, or as `twtxt.txt` in each tree. */
  notes?: {
    tinylog?: boolean;
    twtxt?: boolean;
    /** Keep them out of the home pages and the main feeds, and give them a list and feeds of their own. */
    separate?: boolean;
  };
  /** The website's address. Required unless `html` is false. */
  url?: string;
  /** False for no website. */
  html?: boolean | HtmlConfig;
  /** Leave out for no capsule. */
  gemini?: GeminiConfig;
  /** Leave out for no hole. */
  gopher?: GopherConfig;
  /** A BCP 47 tag. Default: `'en'`. */
  language?: string;
  /** An IANA name. Default: `'UTC'`. */
  timeZone?: string;
  dateFormat?: DateFormat;
  feeds?: FeedsConfig;
  markdown?: MarkdownConfig;
  /** With `'hold'`, a post waits for its date. Default: `'publish'`. */
  future?: 'publish' | 'hold';
  /** The folder to build into. Default: `'output'`. */
  output?: string;
  /** The encoding of texts that are not Unicode. Default: Windows-1252, where that is safe to assume. */
  encoding?: string;
  /** Globs, inside data/, for texts that carry their own metadata. One glob or a list is for posts. */
  discover?: string | string[] | { posts?: string | string[]; pages?: string | string[] };
  converters?: Record<string, ConverterConfig>;
  /** For each tree, old addresses and the links that they now lead to. */
  redirects?: PerTree<Record<string, string>>;
  /** A folder or a package that holds templates/ and static/. */
  theme?: string;
  /** Patterns such as `':year/:id/'`, for each tree. One string is for posts. */
  permalinks?: PerTree<string | { post?: string; page?: string; tag?: string }>;
  collections?: Record<string, CollectionConfig>;
  /** The theme's own words, in the site's language. */
  words?: Partial<Words>;
  /** Each of these gets an index and feeds. */
  languages?: Record<string, { title?: string; path?: string; words?: Partial<Words> }>;
  /** Show under each entry the others that link to it. */
  backlinks?: boolean;
  /** For CSS and JavaScript. `minify` and `bundle` need esbuild. */
  assets?: { minify?: boolean; bundle?: boolean; hash?: boolean };
  images?: {
    /** Make smaller copies of pictures. It needs sharp. */
    resize?: boolean;
    /** For the web. Default: `[480, 960, 1440]`. */
    widths?: number[];
    /** For Gemini and Gopher. Default: 640. */
    smallWidth?: number;
    /** Leave a photo's GPS data in. */
    keepLocation?: boolean;
  };
  /** A search page on the web. */
  search?: boolean;
  /** Adds files and pages to any tree. */
  outputs?: Plugin['outputs'];
  /** For templates, as `it.helpers.NAME`. */
  helpers?: Plugin['helpers'];
  plugins?: Plugin[];
  posts?: PostConfig[];
  pages?: PageConfig[];
  /** Targets, under names of your choice. */
  deploy?: Record<string, TargetConfig>;
  /** Your own fields, for templates. */
  extra?: Record<string, unknown>;
}

/** Gives `data/articles.ts` its types. It returns its argument unchanged. */
export function defineSite(site: SiteConfig): SiteConfig {
  return site;
}
