import { readFileSync } from 'node:fs';
import type { Root } from 'mdast';
import type { Entry, Site } from '../site/model.ts';
import { type Document, prepareDocument } from '../sources/document.ts';
import { parseGemtext } from '../sources/gemtext.ts';
import { lineOfLink } from '../sources/line-of-link.ts';
import { markdownParser } from '../sources/markdown.ts';
import { decodeText } from '../text/decode.ts';
import { digest } from '../text/digest.ts';
import { extensionOf } from '../text/urls.ts';

export interface LoadedDocument {
  document: Document;
  /** Of the bytes that were parsed. */
  digest: string;
  lineOf(url: string): number | undefined;
}

// Enough for the feeds and home pages of all trees to share their parses, without holding a whole site.
const KEPT_DOCUMENTS = 24;

/** The absolute path of a file in data/ or static/. */
export function pathOnDisk({ root, files }: Site, file: string): string {
  const [folder, name] = [file.slice(0, file.indexOf('/')), file.slice(file.indexOf('/') + 1)];
  return (folder === 'data' ? files.data : files.static).get(name) ?? `${root}/${file}`;
}

/** Reads and parses texts on demand. */
export class Documents {
  readonly #site: Site;
  readonly #recent = new Map<Entry, LoadedDocument>();

  constructor(site: Site) {
    this.#site = site;
  }

  get(entry: Entry): LoadedDocument {
    const loaded = this.#recent.get(entry) ?? this.#load(entry);
    this.#recent.set(entry, loaded);
    if (this.#recent.size > KEPT_DOCUMENTS) this.#recent.delete(this.#recent.keys().next().value as Entry);
    return loaded;
  }

  #load({ source, title }: Entry): LoadedDocument {
    const bytes = readFileSync(pathOnDisk(this.#site, source));
    const text = decodeText(bytes, source);
    const isGemtext = extensionOf(source) === 'gmi';
    const parse: (text: string, positions?: boolean) => Root = isGemtext ? parseGemtext : markdownParser();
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
