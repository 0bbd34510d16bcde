import type { Syntax } from '../../protocols/common/protocol.ts';

/** Renders a text for a page that has this many links above it. */
type RenderBody = (linksBefore?: number) => string;

/** The texts that one page shows. */
export class Bodies {
  readonly #rendered: { text: string; render: RenderBody }[] = [];

  add(render: RenderBody): string {
    const text = render();
    this.#rendered.push({ text, render });
    return text;
  }

  /** A Gemini link's number is its place on the page, so a text is rendered again if there are links above it. */
  renumberedIn(page: string, { countLinks }: Syntax): string {
    if (!countLinks) return page;
    let [done, rest, linksBefore] = ['', page, 0];
    for (const { text, render } of this.#rendered) {
      const at = text.includes('[') ? rest.indexOf(text) : -1;
      if (at === -1) continue;
      linksBefore += countLinks(rest.slice(0, at));
      const numbered = linksBefore > 0 ? render(linksBefore) : text;
      [done, rest] = [done + rest.slice(0, at) + numbered, rest.slice(at + text.length)];
      if (text !== this.#rendered.at(-1)?.text) linksBefore += countLinks(text);
    }
    return done + rest;
  }
}
