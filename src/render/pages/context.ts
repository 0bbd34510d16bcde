// What templates see as `it`. docs/templates.md explains it with examples.

import type { Helper, SiteInfo } from '../../site/config/plugin-types.ts';
import type { Tree } from '../../site/config/trees.ts';
import type { DateFormat } from '../../site/config/types.ts';
import type { Dictionary } from '../../site/config/words.ts';
import type { PageKind } from '../jobs/page-kind.ts';

export interface DateView {
  /** YYYY-MM-DD, in the site's time zone. */
  readonly day: string;
  /** The instant in RFC 3339. */
  readonly iso: string;
  /** hh:mm, in the site's time zone. Empty for midnight, which is what a date without a time means. */
  readonly clock: string;
  /** In the site's language and format. This is also what `<%= post.date %>` shows. */
  readonly text: string;
  /** The day and the month in the page's language, for a list that is divided by year. */
  readonly short: string;
  format(format: DateFormat): string;
}

/** A picture on another site has no known size. */
export interface PictureView {
  readonly url: string;
  readonly width: number | undefined;
  readonly height: number | undefined;
}

/** A post or a page. */
export interface PostView {
  readonly id: string;
  /** For a note, its opening words. */
  readonly title: string;
  /** It is a post that was given no title. */
  readonly isNote: boolean;
  /** The address that a link post is about. */
  readonly link: string | undefined;
  readonly summary: string | undefined;
  readonly author: string | undefined;
  readonly language: string;
  readonly direction: 'ltr' | 'rtl';
  /** Pages have none. */
  readonly date: DateView | undefined;
  readonly updated: DateView | undefined;
  readonly draft: boolean;
  readonly tags: TagView[];
  readonly extra: Record<string, unknown>;
  /** Ready to use in the file being written. */
  readonly url: string;
  readonly absoluteUrl: string;
  /** The text, rendered for this tree. */
  readonly content: string;
  /** The start of the text, rendered for this tree. Unset if the text is short enough for a list to show whole. */
  readonly opening: string | undefined;
  /** Its `image`, or else its first picture. */
  readonly image: PictureView | undefined;
  /** Its language's name for itself. */
  readonly languageName: string;
  readonly wordCount: number;
  readonly readingMinutes: number;
  /** Whether its entry asks for a table of contents. */
  readonly toc: boolean;
  /** `id` is the heading's anchor on the web. */
  readonly headings: { depth: number; text: string; id: string }[];
  readonly translations: PostView[];
  /** The entries that link to it. */
  readonly backlinks: PostView[];
}

export interface TagView {
  readonly name: string;
  readonly url: string;
  readonly posts: PostView[];
}

export interface SiteView {
  readonly title: string;
  readonly description: string;
  readonly author: string | undefined;
  readonly language: string;
  /** The author's profiles elsewhere. */
  readonly me: readonly string[];
  /** This tree's own address. */
  readonly url: string;
  readonly extra: Record<string, unknown>;
  /** The YAML, JSON and TOML files of data/, by name. */
  readonly data: SiteInfo['data'];
  /** All in this tree, newest first. A page that reads this is rebuilt whenever any entry changes. */
  readonly posts: PostView[];
  /** Those for the menu: none that has `menu: false`. */
  readonly pages: PostView[];
  /** The same, less the pages that also exist in the language of the page being written. */
  readonly pagesInLanguage: PostView[];
  readonly logo: PictureView | undefined;
  readonly homeStyle: 'openings' | 'cards' | 'titles';
  readonly tags: TagView[];
}

export interface FeedLink {
  name: string;
  /** Its media type. */
  type: string;
  url: string;
}

/** The same page in another tree. */
export interface Mirror {
  tree: Tree;
  label: string;
  url: string;
}

export interface TemplateContext {
  site: SiteView;
  tree: Tree;
  kind: PageKind;
  title: string;
  /** The summary of a post or page, else the site's description. */
  description: string;
  language: string;
  direction: 'ltr' | 'rtl';
  /** This page's whole address. */
  absoluteUrl: string;
  /** Set for a post or a page. */
  post: PostView | undefined;
  /** Its text, rendered for this tree. On the home page, that of the page `index`. */
  content: string;
  /** The site's footer, rendered for this tree. */
  footer: string;
  /** On a post's page, if the site has an `email`. */
  reply: { address: string; url: string } | undefined;
  /** The file being written is a Gopher menu. */
  isMenu: boolean;
  /** The next older post. */
  previous: PostView | undefined;
  /** The next newer post. */
  next: PostView | undefined;
  /** What this page lists, newest first. */
  posts: PostView[];
  /** The same posts, by year. */
  years: { year: string; posts: PostView[] }[];
  tag: TagView | undefined;
  /** `tags` is unset when this tree has no tags. `plainCopy` is set on an entry's Gopher menu. */
  urls: { home: string; archive: string; tags: string | undefined; plainCopy?: string };
  /** This list's own feeds if it has them, else the site's. */
  feeds: FeedLink[];
  mirrors: Mirror[];
  /** Set on a "moved" page. */
  movedTo: { url: string; absoluteUrl: string } | undefined;
  /** The post's backlinks, if the site's `backlinks` is on. */
  backlinks: PostView[];
  /** Links to collections, languages and the like or, if `hasOwnMenu`, the whole menu as the site lists it. */
  menu: { url: string; label: string }[];
  hasOwnMenu: boolean;
  /** For a post with an `extra.series`. `parts` holds the post itself too, and `url` is the series' own page. */
  series: { name: string; url: string | undefined; parts: PostView[] } | undefined;
  /** On the web, what other sites show of this page. `image` is a whole address. */
  card: { description: string; image: string | undefined } | undefined;
  /** Paths for `href`, to link from a web page's head. */
  assets: { styles: readonly string[]; scripts: readonly string[]; icons: readonly string[] };
  /** On a page from `outputs`, its `data`. */
  data: unknown;
  helpers: Readonly<Record<string, Helper>>;
  words: Dictionary;
  /** In a layout, the output of the template that it wraps. */
  body?: string;
  /** Resolves a path from the site's root as a link in a post would be, and publishes the file if need be. */
  href(path: string): string;
  /** The same, as a whole address. */
  absolute(path: string): string;
  /** These three give markup for this tree. Write them with `<%~ %>`. */
  link(url: string, label: string): string;
  heading(text: string, depth?: number): string;
  paragraph(text: string): string;
  /** For an HTML tag around a post's words: its `lang` and `dir`, if they are not this page's. */
  languageOf(post: PostView): string;
}
