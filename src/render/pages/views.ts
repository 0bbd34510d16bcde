// The objects that templates see. They are made once for a tree and serve all its pages, so anything that
// depends on the page, or that the page comes to depend on, is a getter.

import { memoize } from '../../base/memoize.ts';
import { privateCopy } from '../../base/text/json.ts';
import { encodeUrl } from '../../base/text/urls.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import { dateFormatter, type FormatDate } from '../../site/config/date-format.ts';
import { homeFolderOf, isInLanguage } from '../../site/languages.ts';
import type { Entry, Site, Tag } from '../../site/model.ts';
import type { Scope } from '../jobs/scope.ts';
import type { Linker } from '../links/linker.ts';
import type { Bodies } from './bodies.ts';
import type { PostView, SiteView, TagView } from './context.ts';
import { EntryView } from './entry-view.ts';
import { pictureAt } from './pictures.ts';

/** The file that is being rendered. */
export interface CurrentPage {
  scope: Scope;
  linker: Linker;
  bodies: Bodies;
  language: string;
  data?: SiteView['data'];
}

export class Views {
  readonly protocol: Protocol;
  readonly site: SiteView;
  readonly formatDate: FormatDate;
  readonly timeZone: string;
  readonly #site: Site;
  readonly #posts = new Map<Entry, PostView>();
  readonly #tags = new Map<Tag, TagView>();
  readonly #lists = new Map<readonly Entry[], PostView[]>();
  #page: CurrentPage | undefined;

  constructor(site: Site, protocol: Protocol) {
    this.protocol = protocol;
    this.site = new WholeSiteView(site, this);
    this.formatDate = dateFormatter(site.settings.timeZone, site.settings.dateFormat);
    this.timeZone = site.settings.timeZone;
    this.#site = site;
  }

  get page(): CurrentPage {
    if (!this.#page) throw new Error('a view was read outside its template');
    return this.#page;
  }

  /** Templates are synchronous, so no other page can start in between. */
  during<Result>(page: CurrentPage, render: () => Result): Result {
    this.#page = page;
    try {
      return render();
    } finally {
      this.#page = undefined;
    }
  }

  post(entry: Entry): PostView {
    return memoize(this.#posts, entry, () => new EntryView(entry, this));
  }

  tag(tag: Tag): TagView {
    return memoize(this.#tags, tag, () => new GroupView(tag, this.#site.tags.get(tag) ?? [], this));
  }

  inTree(entries: readonly Entry[]): PostView[] {
    return entries.filter(({ trees }) => trees.includes(this.protocol.tree)).map((entry) => this.post(entry));
  }

  /** The page now depends on all the posts, or all the pages. */
  list(on: 'posts' | 'pages', entries: readonly Entry[]): PostView[] {
    this.page.scope.dependOn({ on });
    return [...memoize(this.#lists, entries, () => this.inTree(entries))];
  }
}

class WholeSiteView implements SiteView {
  readonly title: string;
  readonly description: string;
  readonly author: string | undefined;
  readonly language: string;
  readonly me: readonly string[];
  readonly url: string;
  readonly homeStyle: SiteView['homeStyle'];
  readonly #inMenu: Entry[];
  readonly #site: Site;
  readonly #views: Views;

  constructor(site: Site, views: Views) {
    this.title = site.settings.title;
    this.description = site.settings.description;
    this.author = site.settings.author;
    this.language = site.settings.language;
    this.me = site.settings.me.map(encodeUrl);
    this.url = views.protocol.baseUrl;
    this.homeStyle = site.settings.html ? site.settings.html.homeStyle : 'openings';
    this.#inMenu = site.pages.filter(({ menu }) => menu !== false);
    this.#site = site;
    this.#views = views;
  }

  get extra(): Record<string, unknown> {
    return privateCopy(this.#site.settings.extra);
  }

  get data(): SiteView['data'] {
    const { page } = this.#views;
    page.scope.dependOn({ on: 'dataFileNames' });
    page.data ??= this.#site.data.view((name) => page.scope.dependOn({ on: 'dataFile', name }));
    return page.data;
  }

  get posts(): PostView[] {
    return this.#views.list('posts', this.#site.posts);
  }

  get pages(): PostView[] {
    // The front page is the home page, which every menu has already.
    return this.#views
      .list('pages', this.#inMenu)
      .filter((page) => page.id !== 'index' || page.absoluteUrl !== this.url);
  }

  get pagesInLanguage(): PostView[] {
    const { language } = this.#views.page;
    const isOwn = (page: PostView): boolean => isInLanguage(page, language);
    // A translation of the front page opens its language's home page.
    const opensHome = (page: PostView): boolean =>
      page.translations.some(({ id }) => id === 'index') && homeFolderOf(this.#site.settings, page.language) !== '';
    return this.pages.filter((page) => !opensHome(page) && (isOwn(page) || !page.translations.some(isOwn)));
  }

  get logo(): SiteView['logo'] {
    const [{ logo }, { scope, linker }] = [this.#site.settings, this.#views.page];
    return logo ? pictureAt(logo, scope, linker) : undefined;
  }

  get tags(): TagView[] {
    const { page, protocol } = this.#views;
    page.scope.dependOn({ on: 'posts' });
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
    return this.#views.page.linker.toPath(this.#path);
  }

  get posts(): PostView[] {
    return this.#views.list('posts', this.#posts);
  }

  toString(): string {
    return this.name;
  }
}
