import { posix } from 'node:path';
import type { Listing } from '../../base/files/listing.ts';
import { peek, readLimited } from '../../base/files/read-text.ts';
import { type Problem, SiteError } from '../../base/problems.ts';
import { decodeText } from '../../base/text/decode.ts';
import type { Fields } from '../../load/entry-fields.ts';
import type { Claim } from '../../render/links/address-book.ts';
import type { Files } from '../../scaffold/site-files.ts';
import type { FeedCopy } from '../../site/config/settings-schema.ts';

export const ARCHIVE = 'index-titles.html';
/** How many posts follow a front page that its writer made by hand. */
export const LATEST_POSTS = 5;
export const KEPT_ASIDE = '; it is kept in unimported/';

export interface ImportProblem extends Problem {
  /** What stood at that place in the old site. */
  original?: string;
}

export interface DraftEntry {
  list: 'posts' | 'pages';
  /** Its path in the old site. */
  from: string;
  /** Its path in the new data/. */
  name: string;
  text: string;
  fields: Fields;
  /** The entry that it translates. */
  original?: DraftEntry;
}

/** A new site as an importer first puts it together. Nothing in it has been checked yet. */
export class DraftSite {
  /** The old site's files. */
  old: Listing;
  readonly settings: Fields = {};
  readonly entries: DraftEntry[] = [];
  readonly files: Files = new Map();
  /** Old addresses of lists, which are dropped without a word where something else has the address. */
  readonly redirects: [tree: 'html' | 'gemini' | 'gopher', from: string, to: string | { tag: string }][] = [];
  /** What could not be carried over as it was. */
  readonly report: ImportProblem[] = [];
  /** The old capsule's feeds, by their paths. */
  readonly capsuleFeeds = new Map<string, FeedCopy>();
  /** The old site's feeds on the web, likewise. */
  readonly feeds = new Map<string, FeedCopy>();
  /** The file that shows it to be the work of a generator that we cannot read. */
  unknownGenerator: string | undefined;
  readonly encoding: string | undefined;

  constructor(old: Listing, encoding: string | undefined) {
    this.old = old;
    this.encoding = encoding;
  }

  note(file: string | undefined, message: string, fix?: string, line?: number): void {
    this.report.push({ severity: 'notice', file, line, message, fix });
  }

  leaveOut(isIgnored: (name: string) => boolean): void {
    this.old = new Map([...this.old].filter(([name]) => !isIgnored(name)));
  }

  /** For a generator that reads only one folder of its project. */
  narrowTo(folder: string): void {
    const prefix = posix.join('.', folder, '/').replace(/^\.\//, '');
    const inside = [...this.old].filter(([name]) => name.startsWith(prefix));
    this.old = new Map(inside.map(([name, path]) => [name.slice(prefix.length), path]));
  }

  /** The numbered pages of a list, from the second on. */
  redirectPages(posts: number, perPage: number, pathOf: (page: number) => string, to: string | { tag: string }): void {
    for (let page = 2; perPage > 0 && page <= Math.ceil(posts / perPage); page++)
      this.redirects.push(['html', pathOf(page), to]);
  }

  get publishedPosts(): DraftEntry[] {
    return this.entries.filter(({ list, fields }) => list === 'posts' && fields.draft !== true);
  }

  read(name: string): string {
    return decodeText(readLimited(this.old.get(name) ?? name, name), name, this.encoding);
  }

  peek(name: string): string {
    return peek(this.old.get(name) ?? name);
  }

  copy(name: string, to: string): void {
    this.files.set(to, { copyOf: this.old.get(name) ?? name });
  }

  /** Keeps a file that has no place in the site where its owner can find it. */
  setAside(name: string, why: string, fix?: string, line?: number): void {
    this.copy(name, `unimported/${name}`);
    this.report.push({ severity: 'warning', file: name, line, message: why + KEPT_ASIDE, fix });
  }

  /** The same, for a file that had been given a place. */
  withdraw(name: string, why: string, fix?: string): void {
    this.files.set(`unimported/${name}`, this.files.get(name) ?? '');
    this.files.delete(name);
    this.note(name, why + KEPT_ASIDE, fix);
  }

  /** Runs `action`, and sets the file aside if it turns out to be unreadable. */
  attempt(name: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      const [{ message, fix, line }] = error.problems as [Problem];
      this.setAside(name, message, fix?.replace(/name its encoding.*/, 'import again with --encoding.'), line);
    }
  }
}

/** Recognises one kind of site, and reads it. */
export interface Importer {
  kind: string;
  recognises(site: DraftSite): boolean;
  read(site: DraftSite): void;
}

/** Of two that want one address, the earlier in this list gets it. */
export const RANKS = ['fixed page', 'text', 'page', 'old feed', 'draft', 'linked file', 'file', 'unused file'] as const;

/** Something in the new site that needs addresses. */
export interface Contender extends Claim {
  rank: (typeof RANKS)[number];
  /** Changes the draft site so that it no longer asks for this one, and reports that. */
  giveWay(output: Claim['outputs'][number], rival: string): void;
}
