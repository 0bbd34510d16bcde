import { privateCopy } from '../../base/text/json.ts';
import { encodeUrl } from '../../base/text/urls.ts';
import type { Document } from '../../document/document.ts';
import { textOf } from '../../document/mdast/nodes.ts';
import { markedOpening, openingOf, withOnePicture } from '../../document/opening.ts';
import { countWords } from '../../document/word-count.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import { DAY_AND_MONTH, type FormatDate } from '../../site/config/date-format.ts';
import { clockAt, type Moment } from '../../site/config/dates.ts';
import type { DateFormat } from '../../site/config/types.ts';
import { directionOf, languageName } from '../../site/languages.ts';
import type { Entry, Tag } from '../../site/model.ts';
import type { Scope } from '../jobs/scope.ts';
import type { Linker } from '../links/linker.ts';
import type { Bodies } from './bodies.ts';
import type { DateView, PictureView, PostView, TagView } from './context.ts';
import { pictureOf } from './pictures.ts';

const WORDS_PER_MINUTE = 230;
const SHORT_POST_WORDS = 150;
const OPENING_WORDS = 40;

/** What an entry's view needs of its tree. */
export interface TreeViews {
  protocol: Protocol;
  formatDate: FormatDate;
  timeZone: string;
  page: { scope: Scope; linker: Linker; bodies: Bodies; language: string };
  tag(tag: Tag): TagView;
  inTree(entries: readonly Entry[]): PostView[];
}

class MomentView implements DateView {
  readonly day: string;
  readonly #moment: Moment;
  readonly #language: string;
  readonly #views: TreeViews;

  constructor(moment: Moment, language: string, views: TreeViews) {
    this.day = moment.day;
    this.#moment = moment;
    this.#language = language;
    this.#views = views;
  }

  get iso(): string {
    return new Date(this.#moment.time).toISOString();
  }

  get clock(): string {
    return clockAt(this.#moment, this.#views.timeZone).clock.replace('00:00', '');
  }

  get text(): string {
    return this.format();
  }

  get short(): string {
    return this.#views.formatDate(this.#moment, this.#views.page.language, DAY_AND_MONTH);
  }

  format(format?: DateFormat): string {
    return this.#views.formatDate(this.#moment, this.#language, format);
  }

  toString(): string {
    return this.format();
  }
}

export class EntryView implements PostView {
  readonly id: string;
  readonly title: string;
  readonly isNote: boolean;
  readonly link: string | undefined;
  readonly summary: string | undefined;
  readonly author: string | undefined;
  readonly language: string;
  readonly draft: boolean;
  readonly toc: boolean;
  readonly date: DateView | undefined;
  readonly updated: DateView | undefined;
  readonly #entry: Entry;
  readonly #path: string;
  readonly #views: TreeViews;

  constructor(entry: Entry, views: TreeViews) {
    this.id = entry.id;
    this.title = entry.title;
    this.isNote = entry.isNote ?? false;
    this.link = entry.link && encodeUrl(entry.link);
    this.summary = entry.summary;
    this.author = entry.author;
    this.language = entry.language;
    this.draft = entry.draft;
    this.toc = entry.toc ?? false;
    this.date = entry.date && new MomentView(entry.date, entry.language, views);
    this.updated = entry.updated && new MomentView(entry.updated, entry.language, views);
    this.#entry = entry;
    this.#path = views.protocol.pathOf({ kind: 'entry', entry });
    this.#views = views;
  }

  get tags(): TagView[] {
    return this.#entry.tags.map((tag) => this.#views.tag(tag));
  }

  get extra(): Record<string, unknown> {
    return privateCopy(this.#entry.extra ?? {});
  }

  get url(): string {
    return this.#views.page.linker.toPath(this.#path);
  }

  get absoluteUrl(): string {
    return this.#views.protocol.absoluteUrl(this.#path);
  }

  get image(): PictureView | undefined {
    const { scope, linker } = this.#views.page;
    const name = `picture ${linker.protocol.tree}/${linker.path}`;
    const json = scope.textPart(name, this.#entry, (own) => JSON.stringify(pictureOf(this.#entry, own, linker)) ?? '');
    return json ? (JSON.parse(json) as PictureView) : undefined;
  }

  get languageName(): string {
    return languageName(this.language);
  }

  get wordCount(): number {
    return this.#fact('words', countWords);
  }

  get readingMinutes(): number {
    return Math.max(1, Math.round(this.wordCount / WORDS_PER_MINUTE));
  }

  get headings(): PostView['headings'] {
    return this.#fact('headings', ({ headings }) =>
      headings.map((heading) => ({ depth: heading.depth, text: textOf(heading), id: heading.data?.id ?? '' })),
    );
  }

  get translations(): PostView[] {
    return this.#views.inTree((this.#entry.translations ?? []).flatMap((id) => this.#views.page.scope.entry(id) ?? []));
  }

  get backlinks(): PostView[] {
    return this.#views.inTree(this.#views.page.scope.backlinksTo(this.#entry));
  }

  get direction(): PostView['direction'] {
    return directionOf(this.language);
  }

  #fact<Fact>(name: string, of: (document: Document) => Fact): Fact {
    const { tree } = this.#views.protocol;
    const make = (own: Scope): string => JSON.stringify(of(own.document(this.#entry, tree)));
    return JSON.parse(this.#views.page.scope.textPart(`${name} ${tree}`, this.#entry, make)) as Fact;
  }

  #body(name: string, choose: (whole: Document) => Document | undefined): string {
    const { protocol, page } = this.#views;
    const { scope, linker, bodies } = page;
    return bodies.add((linksBefore) =>
      scope.textPart(`${name} ${protocol.tree}/${linker.path} ${linksBefore}`, this.#entry, (own) => {
        const embeddedAs = linker.isAt(this.#path) ? undefined : this.id;
        const [whole, context] = own.body(this.#entry, linker, embeddedAs, linksBefore);
        const document = choose(whole);
        return document ? protocol.renderBody(document, context) : '';
      }),
    );
  }

  get content(): string {
    return this.#body('content', (whole) => whole);
  }

  get opening(): string | undefined {
    const openingIn = (whole: Document): Document | undefined =>
      this.isNote || countWords(whole) <= SHORT_POST_WORDS
        ? (markedOpening(whole) ?? withOnePicture(whole))
        : openingOf(whole, OPENING_WORDS);
    const text = this.#body('opening', openingIn);
    // A text that starts with the mark has an opening, though an empty one.
    return text || (this.#fact('has opening', (whole) => openingIn(whole) !== undefined) ? '' : undefined);
  }
}
