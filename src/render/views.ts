// The objects that templates see. They are made once for a tree and serve all its pages, so anything that
// depends on the page, or that the page comes to depend on, is a getter.
import { dateFormatter, type FormatDate } from '../config/date-format.ts';
import type { Moment } from '../config/dates.ts';
import type { Linker } from '../links/linker.ts';
import type { Protocol } from '../protocols/protocol.ts';
import type { Entry, Site, Tag } from '../site/model.ts';
import type { DateView, PostView, SiteView, TagView } from './context.ts';
import type { Scope } from './scope.ts';

/** The file that is being rendered. */
export interface Sheet {
  scope: Scope;
  linker: Linker;
}

/** One page's changes to a list or an object, such as a sort, must not reach the next page. */
function privateCopy<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(privateCopy) as Value;
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, privateCopy(item)])) as Value;
}

export class Views {
  readonly protocol: Protocol;
  readonly #site: Site;
  readonly #formatDate: FormatDate;
  readonly #posts = new Map<Entry, PostView>();
  readonly #lists = new Map<readonly Entry[], PostView[]>();
  #sheet: Sheet | undefined;

  constructor(site: Site, protocol: Protocol) {
    this.protocol = protocol;
    this.#site = site;
    this.#formatDate = dateFormatter(site.settings.timeZone, site.settings.dateFormat);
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
    const view = this.#posts.get(entry) ?? new EntryView(entry, this);
    this.#posts.set(entry, view);
    return view;
  }

  /** Those of the entries that this tree publishes. */
  list(entries: readonly Entry[]): PostView[] {
    const views =
      this.#lists.get(entries) ??
      entries.filter(({ trees }) => trees.includes(this.protocol.tree)).map((entry) => this.post(entry));
    this.#lists.set(entries, views);
    return [...views];
  }

  date(moment: Moment, language: string): DateView {
    const format: DateView['format'] = (pattern) => this.#formatDate(moment, language, pattern);
    const text = (): string => this.#formatDate(moment, language);
    const view = {
      day: moment.day,
      get iso() {
        return new Date(moment.time).toISOString();
      },
      get text() {
        return text();
      },
      format,
      toString: text,
    };
    return view;
  }

  tag(tag: Tag): TagView {
    const url = this.sheet.linker.toPath(this.protocol.pathOf({ kind: 'tag', tag }));
    const posts = (): PostView[] => this.#listAll('posts', this.#site.tags.get(tag) ?? []);
    const view = {
      name: tag.name,
      url,
      get posts() {
        return posts();
      },
      toString: () => tag.name,
    };
    return view;
  }

  #listAll(question: 'posts' | 'pages', entries: readonly Entry[]): PostView[] {
    this.sheet.scope.dependOn(question);
    return this.list(entries);
  }

  site(): SiteView {
    const { settings, posts, pages, tags } = this.#site;
    const { title, description, author, language, extra } = settings;
    const views = this;
    return {
      title,
      description,
      author,
      language,
      url: this.protocol.baseUrl,
      get extra() {
        return privateCopy(extra);
      },
      get posts() {
        return views.#listAll('posts', posts);
      },
      get pages() {
        return views.#listAll('pages', pages);
      },
      get tags() {
        views.sheet.scope.dependOn('posts');
        const inTree = [...tags].filter(([, tagged]) =>
          tagged.some(({ trees }) => trees.includes(views.protocol.tree)),
        );
        return inTree.map(([tag]) => views.tag(tag));
      },
    };
  }
}

class EntryView implements PostView {
  readonly id: string;
  readonly title: string;
  readonly summary: string | undefined;
  readonly author: string | undefined;
  readonly language: string;
  readonly draft: boolean;
  readonly #entry: Entry;
  readonly #views: Views;

  constructor(entry: Entry, views: Views) {
    this.id = entry.id;
    this.title = entry.title;
    this.summary = entry.summary;
    this.author = entry.author;
    this.language = entry.language;
    this.draft = entry.draft;
    this.#entry = entry;
    this.#views = views;
  }

  get date(): DateView | undefined {
    return this.#entry.date && this.#views.date(this.#entry.date, this.language);
  }

  get updated(): DateView | undefined {
    return this.#entry.updated && this.#views.date(this.#entry.updated, this.language);
  }

  get tags(): TagView[] {
    return this.#entry.tags.map((tag) => this.#views.tag(tag));
  }

  get extra(): Record<string, unknown> {
    return privateCopy(this.#entry.extra ?? {});
  }

  get #path(): string {
    return this.#views.protocol.pathOf({ kind: 'entry', entry: this.#entry });
  }

  get url(): string {
    return this.#views.sheet.linker.toPath(this.#path);
  }

  get absoluteUrl(): string {
    return this.#views.protocol.absoluteUrl(this.#path);
  }

  get content(): string {
    const { scope, linker } = this.#views.sheet;
    return linker.protocol.renderBody(
      ...scope.body(this.#entry, linker, linker.isAt(this.#path) ? undefined : this.id),
    );
  }
}
