// The objects that templates see. They are made once for a tree and serve all its pages, so anything that
// depends on the page, or that the page comes to depend on, is a getter.

import { dateFormatter, type FormatDate } from '../../config/date-format.ts';
import type { Linker } from '../../links/linker.ts';
import type { Protocol } from '../../protocols/protocol.ts';
import type { Entry, Site, Tag } from '../../site/model.ts';
import { privateCopy } from '../../text/json.ts';
import type { Scope } from '../tracing/scope.ts';
import type { PostView, SiteView, TagView } from './context.ts';
import { EntryView } from './entry-view.ts';

/** The file that is being rendered. */
export interface Sheet {
  scope: Scope;
  linker: Linker;
  data?: SiteView['data'];
}

export class Views {
  readonly protocol: Protocol;
  readonly site: SiteView;
  readonly formatDate: FormatDate;
  readonly #site: Site;
  readonly #posts = new Map<Entry, PostView>();
  readonly #tags = new Map<Tag, TagView>();
  readonly #lists = new Map<readonly Entry[], PostView[]>();
  #sheet: Sheet | undefined;

  constructor(site: Site, protocol: Protocol) {
    this.protocol = protocol;
    this.site = new WholeSiteView(site, this);
    this.formatDate = dateFormatter(site.settings.timeZone, site.settings.dateFormat);
    this.#site = site;
  }

  get sheet(): Sheet {
    if (!this.#sheet) throw new Error('a view was read outside its template');
    return this.#sheet;
  }

  /** Templates are synchronous, so no other page can start in between. */
  during<Result>(sheet: Sheet, render: () => Result): Result {
    this.#sheet = sheet;
    try {
      return render();
    } finally {
      this.#sheet = undefined;
    }
  }

  post(entry: Entry): PostView {
    let view = this.#posts.get(entry);
    if (!view) {
      view = new EntryView(entry, this);
      this.#posts.set(entry, view);
    }
    return view;
  }

  tag(tag: Tag): TagView {
    let view = this.#tags.get(tag);
    if (!view) {
      view = new GroupView(tag, this.#site.tags.get(tag) ?? [], this);
      this.#tags.set(tag, view);
    }
    return view;
  }

  inTree(entries: readonly Entry[]): PostView[] {
    return entries.filter(({ trees }) => trees.includes(this.protocol.tree)).map((entry) => this.post(entry));
  }

  /** The page now depends on the answer to `question`. */
  list(question: 'posts' | 'pages', entries: readonly Entry[]): PostView[] {
    this.sheet.scope.dependOn(question);
    const views = this.#lists.get(entries) ?? this.inTree(entries);
    this.#lists.set(entries, views);
    return [...views];
  }
}

class WholeSiteView implements SiteView {
  readonly title: string;
  readonly description: string;
  readonly author: string | undefined;
  readonly language: string;
  readonly url: string;
  readonly #site: Site;
  readonly #views: Views;

  constructor(site: Site, views: Views) {
    this.title = site.settings.title;
    this.description = site.settings.description;
    this.author = site.settings.author;
    this.language = site.settings.language;
    this.url = views.protocol.baseUrl;
    this.#site = site;
    this.#views = views;
  }

  get extra(): Record<string, unknown> {
    return privateCopy(this.#site.settings.extra);
  }

  get data(): SiteView['data'] {
    const { sheet } = this.#views;
    sheet.scope.dependOn('dataNames');
    sheet.data ??= this.#site.data.view((name) => sheet.scope.dependOn(`data\n${name}`));
    return sheet.data;
  }

  get posts(): PostView[] {
    return this.#views.list('posts', this.#site.posts);
  }

  get pages(): PostView[] {
    return this.#views.list('pages', this.#site.pages);
  }

  get tags(): TagView[] {
    const { sheet, protocol } = this.#views;
    sheet.scope.dependOn('posts');
    const inTree = [...this.#site.tags].filter(([, tagged]) =>
      tagged.some(({ trees }) => trees.includes(protocol.tree)),
    );
    return inTree.map(([tag]) => this.#views.tag(tag));
  }
}

class GroupView implements TagView {
  readonly name: string;
  readonly #path: string;
  readonly #posts: readonly Entry[];
  readonly #views: Views;

  constructor(tag: Tag, posts: readonly Entry[], views: Views) {
    this.name = tag.name;
    this.#path = views.protocol.pathOf({ kind: 'tag', tag });
    this.#posts = posts;
    this.#views = views;
  }

  get url(): string {
    return this.#views.sheet.linker.toPath(this.#path);
  }

  get posts(): PostView[] {
    return this.#views.list('posts', this.#posts);
  }

  toString(): string {
    return this.name;
  }
}
