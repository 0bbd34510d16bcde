import { lettered } from '../../document/html/numbering.ts';
import { isOwnLabel } from '../common/plain.ts';
import type { StandaloneLink } from '../common/standalone-links.ts';
import { linkLine } from './syntax.ts';

export type Markers = 'numbers' | 'letters' | 'none';

/** A text's link lines. Each is numbered by its place on the page, which is what a reader types in amfora. */
export class LinkLines {
  /** How many links stood by themselves. */
  standalone = 0;
  readonly #markers: Markers;
  readonly #pending = new Map<string, { mark: string; line: string }>();
  #place: number;
  #lettered = 0;

  constructor(markers: Markers, linksBefore: number) {
    this.#markers = markers;
    this.#place = linksBefore;
  }

  /** Gives the marker for a link in a sentence, and keeps its link line for `takePending`. */
  cite(url: string, label: string, title?: string): string {
    const known = this.#pending.get(url);
    if (known?.mark || (known && isOwnLabel(url, label))) return isOwnLabel(url, label) ? '' : known.mark;
    if (known && this.#markers === 'none') return '';
    const place = known ? this.#place - [...this.#pending.keys()].reverse().indexOf(url) : ++this.#place;
    const isBare = isOwnLabel(url, label);
    const mark = isBare ? '' : this.#markAt(place);
    this.#pending.set(url, { mark, line: linkLine(url, `${mark} ${title ?? (isBare ? '' : label)}`.trim()) });
    return mark;
  }

  takePending(take: (line: string) => void): void {
    if (this.#pending.size === 0) return;
    for (const { line } of this.#pending.values()) take(line);
    this.#pending.clear();
  }

  /** Gives the line of a link that stands alone. Pass false if `linksBefore` counts this link already. */
  writeStandalone({ url, label }: StandaloneLink, isCounted: boolean): string {
    this.standalone++;
    if (isCounted) this.#place++;
    return linkLine(url, label);
  }

  #markAt(place: number): string {
    if (this.#markers === 'none') return '';
    return `[${this.#markers === 'letters' ? lettered(++this.#lettered) : place}]`;
  }
}
