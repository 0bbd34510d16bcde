import { lettered } from '../../document/html/numbering.ts';
import { isOwnLabel } from '../common/plain.ts';
import type { StandingLink } from '../common/standing-links.ts';
import { linkLine } from './syntax.ts';

export type Markers = 'numbers' | 'letters' | 'none';

/** A text's link lines. Each is numbered by its place on the page, which is what a reader types in amfora. */
export class LinkLines {
  /** How many links stood by themselves. */
  standing = 0;
  readonly #markers: Markers;
  readonly #due = new Map<string, { mark: string; line: string }>();
  #place: number;
  #lettered = 0;

  constructor(markers: Markers, linksBefore: number) {
    this.#markers = markers;
    this.#place = linksBefore;
  }

  /** Gives the marker for a link in a sentence, and keeps its link line for `takeDue`. */
  cite(url: string, label: string, title?: string): string {
    const known = this.#due.get(url);
    if (known?.mark || (known && isOwnLabel(url, label))) return isOwnLabel(url, label) ? '' : known.mark;
    if (known && this.#markers === 'none') return '';
    const place = known ? this.#place - [...this.#due.keys()].reverse().indexOf(url) : ++this.#place;
    const isBare = isOwnLabel(url, label);
    const mark = isBare ? '' : this.#markAt(place);
    this.#due.set(url, { mark, line: linkLine(url, `${mark} ${title ?? (isBare ? '' : label)}`.trim()) });
    return mark;
  }

  takeDue(take: (line: string) => void): void {
    if (this.#due.size === 0) return;
    for (const { line } of this.#due.values()) take(line);
    this.#due.clear();
  }

  /** `isCounted` is false if the cited links come last, so that `linksBefore` holds this one already. */
  stand({ url, label }: StandingLink, isCounted: boolean): string {
    this.standing++;
    if (isCounted) this.#place++;
    return linkLine(url, label);
  }

  #markAt(place: number): string {
    if (this.#markers === 'none') return '';
    return `[${this.#markers === 'letters' ? lettered(++this.#lettered) : place}]`;
  }
}
