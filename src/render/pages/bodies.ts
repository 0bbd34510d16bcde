import type { Document } from '../../document/document.ts';
import type { BodyContext } from '../../protocols/common/body.ts';
import type { Protocol, Syntax } from '../../protocols/common/protocol.ts';

/** The texts that one page shows. */
export class Bodies {
  readonly #protocol: Protocol;
  readonly #rendered: { text: string; document: Document; context: BodyContext }[] = [];

  constructor(protocol: Protocol) {
    this.#protocol = protocol;
  }

  render(document: Document, context: BodyContext): string {
    const text = this.#protocol.renderBody(document, context);
    this.#rendered.push({ text, document, context });
    return text;
  }

  /** A text cannot know how many links its template puts above it. Where there are any, it is numbered again. */
  renumberedIn(page: string, { countLinks }: Syntax): string {
    if (!countLinks) return page;
    let [done, rest, linksBefore] = ['', page, 0];
    for (const { text, document, context } of this.#rendered) {
      const at = text.includes('[') ? rest.indexOf(text) : -1;
      if (at === -1) continue;
      linksBefore += countLinks(rest.slice(0, at));
      const numbered = linksBefore > 0 ? this.#protocol.renderBody(document, { ...context, linksBefore }) : text;
      [done, rest] = [done + rest.slice(0, at) + numbered, rest.slice(at + text.length)];
      if (text !== this.#rendered.at(-1)?.text) linksBefore += countLinks(text);
    }
    return done + rest;
  }
}
