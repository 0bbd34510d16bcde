import { readFileSync } from 'node:fs';
import type { Root } from 'mdast';
import { pathOnDisk } from '../site/listing.ts';
import type { Entry, Site } from '../site/model.ts';
import { type Document, prepareDocument } from '../sources/document.ts';
import { parseGemtext } from '../sources/gemtext.ts';
import { lineOfLink } from '../sources/line-of-link.ts';
import { markdownParser, type ParserName } from '../sources/markdown.ts';
import { decodeText } from '../text/decode.ts';
import { digest } from '../text/digest.ts';
import { extensionOf } from '../text/urls.ts';

export interface LoadedDocument {
  document: Document;
  /** Of the bytes that were parsed. */
  digest: string;
  lineOf(url: string): number | undefined;
}

/** Reads and parses texts on demand. */
export class Documents {
  readonly #site: Site;
  readonly #parser: ParserName;

  constructor(site: Site, parser: ParserName) {
    this.#parser = parser;
    this.#site = site;
  }

  load({ source, title }: Entry): LoadedDocument {
    const bytes = readFileSync(pathOnDisk(this.#site, source));
    const text = decodeText(bytes, source);
    const isGemtext = extensionOf(source) === 'gmi';
    const parse: (text: string, positions?: boolean) => Root = isGemtext ? parseGemtext : markdownParser(this.#parser);
    const document = prepareDocument(parse(text), title);
    if (isGemtext) document.gemtext = text;
    let positioned: Root | undefined;
    const parseWithPositions = (): Root => {
      positioned ??= parse(text, true);
      return positioned;
    };
    return { document, digest: digest(bytes), lineOf: (url) => lineOfLink(url, text, parseWithPositions) };
  }
}
