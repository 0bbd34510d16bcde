import type { Root, RootContent } from 'mdast';
import type { Tree } from '../../config/trees.ts';
import { readBriefly } from '../../files/read-text.ts';
import type { SourceStats } from '../../files/stamp.ts';
import type { Targets } from '../../links/targets.ts';
import { withoutHeader } from '../../metadata/header.ts';
import { once } from '../../once.ts';
import { callNow, checkTree } from '../../plugins/call.ts';
import { cacheOf, entryInfo, siteInfo } from '../../plugins/info.ts';
import type { SiteInfo, TextContext } from '../../plugins/types.ts';
import { type Problem, SiteError } from '../../problems.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Entry, Site } from '../../site/model.ts';
import { allBlocks, type Document, opensWithTitle, prepareDocument } from '../../sources/document.ts';
import type { Format } from '../../sources/formats.ts';
import { parseGemtext } from '../../sources/gemtext.ts';
import { lineOfLink } from '../../sources/line-of-link.ts';
import type { ParserName } from '../../sources/markdown.ts';
import { failAsTooDeep } from '../../sources/nesting.ts';
import { lineAt } from '../../text/clean.ts';
import { decodeText } from '../../text/decode.ts';
import { digest } from '../../text/digest.ts';
import { isLocal, splitUrl } from '../../text/urls.ts';
import type { Facts } from '../tracing/facts.ts';
import { surroundingsOf } from '../tracing/surroundings.ts';
import { formatChooser } from './source-formats.ts';

export interface LoadedText {
  /** Of the bytes that were read. */
  digest: string;
  /** These two grow as `documentFor` is called. */
  problems: Problem[];
  questions: Set<string>;
  documentFor(tree: Tree): Document;
  lineOf(url: string): number | undefined;
}

/** The blocks of a text as each of these trees has it. Trees that share a parse count once. */
export function blocksIn({ documentFor }: LoadedText, trees: readonly Tree[]): RootContent[] {
  return [...new Set(trees.map(documentFor))].flatMap(allBlocks);
}

export interface Lookups {
  facts: Facts;
  targets: Targets;
  stats: ReadonlyMap<string, SourceStats>;
}

/** What plugins are given. One object serves a text's trees in turn, since making it is on the hot path. */
class Reading implements TextContext {
  readonly entry: TextContext['entry'];
  readonly cached: TextContext['cached'];
  readonly problems: Problem[] = [];
  readonly questions = new Set<string>();
  tree: Tree = 'html';
  text: string;
  readonly #original: string;
  readonly #site: Site;
  readonly #lookups: Lookups;

  constructor(entry: Entry, text: string, site: Site, lookups: Lookups) {
    this.entry = entryInfo(entry);
    this.cached = cacheOf(site);
    this.text = text;
    this.#original = text;
    this.#site = site;
    this.#lookups = lookups;
  }

  get site(): SiteInfo {
    for (const question of ['posts', 'pages', 'dataNames', 'staticNames']) this.questions.add(question);
    if (surroundingsOf(this.#original) !== '') this.questions.add('never');
    return siteInfo(this.#site, (name) => this.questions.add(`data\n${name}`));
  }

  readonly entriesNamed: TextContext['entriesNamed'] = (name) => {
    this.questions.add(`named\n${name}`);
    return this.#lookups.targets.entriesNamed(name).map(entryInfo);
  };

  readonly fileAt: TextContext['fileAt'] = (url) => {
    if (!isLocal(url)) return undefined;
    const { read, target } = this.#lookups.facts.link(splitUrl(url).path, this.entry.source);
    this.questions.add(read[0]);
    if (target.file) this.questions.add(`stamp\n${target.file}`);
    return target.file && pathOnDisk(this.#site, target.file);
  };

  readonly warn: TextContext['warn'] = (message, fix, near) => {
    const offset = this.#original.indexOf(near);
    this.problems.push({
      severity: 'warning',
      file: this.entry.source,
      line: offset === -1 ? undefined : lineAt(this.#original, offset),
      message,
      fix,
    });
  };
}

/** Reads and parses texts on demand. */
export class Documents {
  readonly #site: Site;
  readonly #lookups: Lookups;
  readonly #formatOf: ReturnType<typeof formatChooser>;

  constructor(site: Site, parser: ParserName, lookups: Lookups) {
    this.#site = site;
    this.#lookups = lookups;
    this.#formatOf = formatChooser(site, parser);
  }

  load(entry: Entry): LoadedText {
    const { source: file } = entry;
    const bytes =
      entry.inlineText === undefined
        ? readBriefly(pathOnDisk(this.#site, file), file, this.#lookups.stats.get(file)?.size)
        : Buffer.from(entry.inlineText);
    const digestOfBytes = digest(bytes);
    const whole = decodeText(bytes, file, this.#site.settings.encoding);
    const text = withoutHeader(whole, file, entry.isDiscovered);
    const reading = new Reading(entry, text, this.#site, this.#lookups);
    const { problems, questions } = reading;
    if (text !== whole && !entry.isDiscovered) {
      problems.push({
        severity: 'notice',
        file,
        message: 'its front matter is not used',
        fix: 'To use it, add the file to discover in data/articles.ts.',
      });
    }
    const format = this.#formatOf(entry, problems);
    const parsed: { text: string; document: Document }[] = [];
    const documentFor = (tree: Tree): Document => {
      const own = this.#textFor(tree, text, reading);
      const known = parsed.find((one) => one.text === own)?.document;
      const document = known ?? this.#parse(own, format, reading);
      if (!known) parsed.push({ text: own, document });
      return document;
    };
    const withPositions = once((): Root => format(text, { file, positions: true }));
    return {
      digest: digestOfBytes,
      problems,
      questions,
      documentFor,
      lineOf: (url) => lineOfLink(url, text, withPositions),
    };
  }

  #textFor(tree: Tree, original: string, reading: Reading): string {
    let text = original;
    reading.tree = tree;
    for (const plugin of this.#site.plugins) {
      if (plugin.transformSource)
        text = callNow(plugin, reading.entry.source, () => plugin.transformSource?.(text, reading)) ?? text;
    }
    return String(text);
  }

  #parse(text: string, format: Format, reading: Reading): Document {
    const { source: file, title } = reading.entry;
    try {
      const root = format(text, { file, positions: false });
      const repeatsTitle = opensWithTitle(root, title);
      reading.text = text;
      for (const plugin of this.#site.plugins) {
        if (plugin.transform) callNow(plugin, file, () => plugin.transform?.(root, reading));
        if (plugin.transform && this.#site.settings.plugins.includes(plugin))
          callNow(plugin, file, () => checkTree(root));
      }
      const document = prepareDocument(root, repeatsTitle);
      if (format === parseGemtext) document.gemtext = text;
      return document;
    } catch (error) {
      if (error instanceof RangeError) return failAsTooDeep(file);
      throw error instanceof SiteError
        ? new SiteError(error.problems.map((problem) => ({ ...problem, file: problem.file ?? file })))
        : error;
    }
  }
}
