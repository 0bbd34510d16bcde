import type { Root } from 'mdast';
import { withoutHeader } from '../metadata/header.ts';
import { readCached, writeCached } from '../output/cache-file.ts';
import { once } from '../package.ts';
import { fail, type Problem, SiteError } from '../problems.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Entry, Site } from '../site/model.ts';
import type { SourceStats } from '../site/stamp.ts';
import { convert } from '../sources/converter.ts';
import { type Document, prepareDocument } from '../sources/document.ts';
import { builtInFormats, type Format, parseHtml, parsePlainText } from '../sources/formats.ts';
import { parseGemtext } from '../sources/gemtext.ts';
import { lineOfLink } from '../sources/line-of-link.ts';
import type { ParserName } from '../sources/markdown.ts';
import { failAsTooDeep } from '../sources/nesting.ts';
import { decodeText, readLimited } from '../text/decode.ts';
import { digest } from '../text/digest.ts';
import { extensionOf } from '../text/urls.ts';

export interface LoadedDocument {
  document: Document;
  /** Of the bytes that were parsed. */
  digest: string;
  problems: Problem[];
  lineOf(url: string): number | undefined;
}

/** Reads and parses texts on demand. */
export class Documents {
  readonly #site: Site;
  readonly #stats: ReadonlyMap<string, SourceStats>;
  readonly #formats: Map<string, Format>;

  constructor(site: Site, parser: ParserName, stats: ReadonlyMap<string, SourceStats>) {
    this.#site = site;
    this.#stats = stats;
    this.#formats = new Map(Object.entries(builtInFormats(parser)));
  }

  load(entry: Entry): LoadedDocument {
    const { source: file, title } = entry;
    const problems: Problem[] = [];
    const bytes = readLimited(pathOnDisk(this.#site, file), file, this.#stats.get(file)?.size);
    const whole = decodeText(bytes, file, this.#site.settings.encoding);
    const text = withoutHeader(whole, file, entry.isDiscovered);
    if (text !== whole && !entry.isDiscovered) {
      problems.push({
        severity: 'notice',
        file,
        message: 'its front matter is not used',
        fix: 'To use it, add the file to discover in data/articles.ts.',
      });
    }
    const format = this.#formatOf(entry, problems);
    try {
      const document = prepareDocument(format(text, { file, positions: false }), title);
      if (format === parseGemtext) document.gemtext = text;
      const withPositions = once((): Root => format(text, { file, positions: true }));
      return { document, problems, digest: digest(bytes), lineOf: (url) => lineOfLink(url, text, withPositions) };
    } catch (error) {
      if (error instanceof RangeError) return failAsTooDeep(file);
      throw error instanceof SiteError
        ? new SiteError(error.problems.map((problem) => ({ ...problem, file: problem.file ?? file })))
        : error;
    }
  }

  #formatOf({ source: file, converter: chosen }: Entry, problems: Problem[]): Format {
    const { root, settings, options } = this.#site;
    const extension = extensionOf(file);
    const name =
      chosen ??
      Object.keys(settings.converters).find((key) => settings.converters[key]?.extensions.includes(extension));
    const builtIn = this.#formats.get(extension);
    if (name === undefined)
      return (
        builtIn ??
        fail(`nothing reads .${extension} files`, { file, fix: 'Add a converter for them to data/articles.ts.' })
      );
    const { command = [], enabled } = settings.converters[name] ?? {};
    if (!enabled) {
      const message = `the converter "${name}" is not enabled${builtIn ? '' : ', so this is published as plain text'}`;
      problems.push({
        severity: 'warning',
        file,
        message,
        fix: `If you trust its command (${command.join(' ')}), set enabled: true.`,
      });
      return builtIn ?? parsePlainText;
    }
    return (text) => {
      const cache = [root, `converted/${digest(file)}`, JSON.stringify([command, text])] as const;
      const cached = readCached(...cache)?.toString();
      const html = cached ?? convert({ name, command, root, file, text });
      if (cached === undefined && !options.readOnly) writeCached(...cache, html);
      return parseHtml(html);
    };
  }
}
