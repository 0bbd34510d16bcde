import type { Root } from 'mdast';
import { readLimited } from '../../base/files/read-text.ts';
import { memoize, once } from '../../base/memoize.ts';
import { type Problem, SiteError } from '../../base/problems.ts';
import { withBreaksAsSpaces, withoutTerminalCodes } from '../../base/text/clean.ts';
import { decodeText } from '../../base/text/decode.ts';
import { digest } from '../../base/text/digest.ts';
import { lineAt } from '../../base/text/offsets.ts';
import { oneOf, pattern } from '../../base/text/patterns.ts';
import { isLocal, splitUrl, withoutExtension } from '../../base/text/urls.ts';
import { picturesIn } from '../../document/albums.ts';
import { type Document, finishDocument, opensWithTitle } from '../../document/document.ts';
import type { Format } from '../../document/formats.ts';
import { withoutHeader } from '../../document/front-matter.ts';
import { parseGemtext } from '../../document/gemtext.ts';
import { RawHtml } from '../../document/html/raw-html.ts';
import { lineOfLink } from '../../document/line-of-link.ts';
import type { ParserName } from '../../document/markdown/parse.ts';
import { readMarkdown } from '../../document/markdown/read.ts';
import { failAsTooDeep } from '../../document/mdast/nesting.ts';
import { allBlocks } from '../../document/mdast/nodes.ts';
import { leftoversIn, neverClosedIn } from '../../document/source/leftovers.ts';
import type { Finding } from '../../document/source/places.ts';
import type { SiteInfo, TextContext } from '../../site/config/plugin-types.ts';
import type { Tree } from '../../site/config/trees.ts';
import type { Dictionary } from '../../site/config/words.ts';
import { dictionaries } from '../../site/languages.ts';
import { pathOnDisk } from '../../site/listing.ts';
import { type Entry, isFrontPage, type Site } from '../../site/model.ts';
import { callNow, checkMdast } from '../../site/plugins/call.ts';
import { cacheOf, entryInfo, siteInfo } from '../../site/plugins/info.ts';
import { outsideInputsOf } from '../dependencies/digests.ts';
import type { Dependency, VersionedDependency } from '../dependencies/trace.ts';
import type { Versions } from '../dependencies/versions.ts';
import type { Targets } from '../links/targets.ts';
import { formatChooser } from './source-formats.ts';

const TEXTS_CACHED = 30;
// The name of a picture that most browsers cannot show.
const UNSHOWABLE = pattern('i')`\.${oneOf('heic heif tif tiff jxl dng cr2 cr3 nef arw psd xcf')}(?![\w.])`;

export interface LoadedText {
  /** The digest of the bytes that were read. */
  digest: string;
  /** `documentFor` adds to `problems` and to `dependencies`. */
  problems: Problem[];
  dependencies: Set<VersionedDependency>;
  documentFor(tree: Tree): Document;
  lineOf(url: string): number | undefined;
}

/** A text as each of these trees has it. Trees that share a parse count once. */
export function documentsIn({ documentFor }: LoadedText, trees: readonly Tree[]): Document[] {
  return [...new Set(trees.map(documentFor))];
}

/** The first thousand warnings and notices, in the order of the source. More would only slow the build. */
function limitFindings(findings: Finding[]): Finding[] {
  const ofKind = (kind: string): Finding[] => findings.filter(({ severity }) => severity === kind).slice(0, 1000);
  return [...ofKind('warning'), ...ofKind('notice')].sort((a, b) => a.offset - b.offset);
}

export interface Lookups {
  versions: Versions;
  targets: Targets;
}

/** What plugins are given. One object serves a text's trees in turn, since making it is on the hot path. */
class PluginContext implements TextContext {
  readonly entry: TextContext['entry'];
  readonly cached: TextContext['cached'];
  readonly problems: Problem[] = [];
  readonly dependencies = new Set<VersionedDependency>();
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

  #dependOn(dependency: Dependency): void {
    this.dependencies.add(this.#lookups.versions.current(dependency));
  }

  get site(): SiteInfo {
    for (const on of ['posts', 'pages', 'dataFileNames', 'staticFileNames'] as const) this.#dependOn({ on });
    if (outsideInputsOf(this.#original) !== '') this.#dependOn({ on: 'outsideWorld' });
    return siteInfo(this.#site, (name) => this.#dependOn({ on: 'dataFile', name }));
  }

  readonly entriesNamed: TextContext['entriesNamed'] = (name) => {
    this.#dependOn({ on: 'entriesNamed', name });
    return this.#lookups.targets.entriesNamed(name).map(entryInfo);
  };

  readonly fileAt: TextContext['fileAt'] = (url) => {
    if (!isLocal(url)) return undefined;
    const { versioned, target } = this.#lookups.versions.currentLink(splitUrl(url).path, this.entry.source);
    this.dependencies.add(versioned);
    if (target.file) this.#dependOn({ on: 'file', path: target.file });
    return target.file && pathOnDisk(this.#site, target.file);
  };

  readonly filesNamed: TextContext['filesNamed'] = (name) => {
    this.#dependOn({ on: 'filesNamed', name });
    return this.#lookups.targets.filesNamed(name);
  };

  readonly warn: TextContext['warn'] = (message, fix, near) => {
    this.problems.push({ severity: 'warning', file: this.entry.source, line: this.#lineOf(near), message, fix });
  };

  /** `line` is in the text as it was parsed, which plugins may have changed. */
  report({ severity, message, fix, isDoubt }: Omit<Finding, 'offset'>, line: number | undefined): void {
    const isSame = this.text === this.#original || line === undefined;
    const place = {
      file: this.entry.source,
      line: isSame ? line : this.#lineOf(this.text.split('\n', line).at(-1) ?? ''),
    };
    this.problems.push({
      severity,
      ...place,
      message,
      fix,
      ...((severity === 'notice' || isDoubt) && { isDoubt: true }),
    });
  }

  #lineOf(piece: string): number | undefined {
    const offset = this.#original.indexOf(piece);
    return offset === -1 ? undefined : lineAt(this.#original, offset);
  }
}

function reportUnshowable({ plain }: Document, context: PluginContext): void {
  for (const { url } of picturesIn(allBlocks(plain)).filter((one) => UNSHOWABLE.test(one.url))) {
    const message = `most browsers cannot show the picture "${url}"`;
    const fix = `Make a JPEG of it, as with: magick '${url}' '${withoutExtension(url)}.jpg'`;
    context.report({ severity: 'notice', message, fix }, lineAt(context.text, context.text.indexOf(url)));
  }
}

/** Reads and parses texts on demand. */
export class Documents {
  readonly #site: Site;
  readonly #lookups: Lookups;
  readonly #parser: ParserName;
  readonly #kept = new Map<Entry, LoadedText>();
  readonly #wordsFor: (language: string) => Dictionary;
  readonly #formatOf: ReturnType<typeof formatChooser>;

  constructor(site: Site, parser: ParserName, lookups: Lookups) {
    this.#site = site;
    this.#lookups = lookups;
    this.#parser = parser;
    this.#wordsFor = dictionaries(site.settings);
    this.#formatOf = formatChooser(site, parser);
  }

  /**
   * The first texts that a build asks for are the newest, which the feeds, the home page and their own pages all show.
   * Those are kept, and so is a text from the configuration, such as the footer.
   */
  load(entry: Entry): LoadedText {
    const loaded = this.#kept.get(entry) ?? this.#read(entry);
    if (entry.inlineText !== undefined || this.#kept.size < TEXTS_CACHED) this.#kept.set(entry, loaded);
    return loaded;
  }

  /** For a text that has changed since it was loaded. */
  forget(entry: Entry): void {
    this.#kept.delete(entry);
  }

  #read(entry: Entry): LoadedText {
    const { source: file } = entry;
    const bytes =
      entry.inlineText === undefined
        ? readLimited(pathOnDisk(this.#site, file), file, this.#site.sourceStats.get(file)?.size)
        : Buffer.from(entry.inlineText);
    const digestOfBytes = digest(bytes);
    const whole = withBreaksAsSpaces(withoutTerminalCodes(decodeText(bytes, file, this.#site.settings.encoding)));
    const text = withoutHeader(whole, file, entry.isDiscovered);
    const context = new PluginContext(entry, text, this.#site, this.#lookups);
    const { problems, dependencies } = context;
    if (text !== whole && !entry.isDiscovered) {
      problems.push({
        severity: 'notice',
        file,
        message: 'its front matter is not used',
        fix: 'To use it, add the file to discover in data/articles.ts.',
      });
    }
    if (!/\S/.test(text) && entry.inlineText === undefined && !entry.template && !entry.draft && !entry.link)
      context.report(
        { severity: 'warning', message: 'this text is empty', fix: 'Write it, or set draft: true on its entry.' },
        1,
      );
    const { format, isMarkdown } = this.#formatOf(entry, problems);
    const parsed: { text: string; document: Document }[] = [];
    const documentFor = (tree: Tree): Document => {
      const own = this.#textFor(tree, text, context);
      const known = parsed.find((one) => one.text === own)?.document;
      const document = known ?? this.#parse(own, entry, format, isMarkdown, context);
      if (!known) parsed.push({ text: own, document });
      return document;
    };
    const withPositions = once((): Root => format(text, { file, positions: true }));
    const lines = new Map<string, number | undefined>();
    return {
      digest: digestOfBytes,
      problems,
      dependencies,
      documentFor,
      lineOf: (url) => memoize(lines, url, () => lineOfLink(url, text, withPositions)),
    };
  }

  #textFor(tree: Tree, original: string, context: PluginContext): string {
    let text = original;
    context.tree = tree;
    for (const plugin of this.#site.plugins) {
      if (plugin.transformSource)
        text = callNow(plugin, context.entry.source, () => plugin.transformSource?.(text, context)) ?? text;
    }
    return String(text);
  }

  #readMarkdown(text: string, { source: file, language }: Entry, findings: Finding[]): ReturnType<typeof readMarkdown> {
    const { note, tip, important, warning, caution } = this.#wordsFor(language);
    const { math, emoji } = this.#site.settings.markdown;
    const calloutTitles = { note, tip, important, warning, caution };
    const report = (finding: Finding): void => void findings.push(finding);
    return readMarkdown(text, { parser: this.#parser, file, math, emoji, calloutTitles, report });
  }

  #parse(text: string, entry: Entry, format: Format, isMarkdown: boolean, context: PluginContext): Document {
    const [file, title] = [entry.source, entry.isNote ? undefined : entry.title];
    try {
      context.text = text;
      const findings: Finding[] = [];
      const { root, places } = isMarkdown
        ? this.#readMarkdown(text, entry, findings)
        : { root: format(text, { file, positions: false, title }), places: undefined };
      const rawHtml = places ? places.rawHtml : new RawHtml(root.children);
      const unclosed = rawHtml && neverClosedIn(rawHtml);
      const shownTitles = isFrontPage(entry) ? [title, this.#site.settings.title] : [title];
      const repeatsTitle = shownTitles.some((shown) => shown !== undefined && opensWithTitle(root, shown));
      for (const plugin of this.#site.plugins) {
        if (plugin.transform) callNow(plugin, file, () => plugin.transform?.(root, context));
        if (plugin.transform && this.#site.settings.plugins.includes(plugin))
          callNow(plugin, file, () => checkMdast(root));
      }
      const document = finishDocument(root, repeatsTitle);
      if (format === parseGemtext) document.gemtext = text;
      if (places) findings.push(...leftoversIn(document.plain, places, this.#site.settings.markdown.math));
      for (const finding of limitFindings(findings)) context.report(finding, places?.lineOf(finding.offset));
      if (unclosed) context.report(unclosed, unclosed.line);
      if (UNSHOWABLE.test(text)) reportUnshowable(document, context);
      return document;
    } catch (error) {
      if (error instanceof RangeError) return failAsTooDeep(file);
      throw error instanceof SiteError
        ? new SiteError(error.problems.map((problem) => ({ ...problem, file: problem.file ?? file })))
        : error;
    }
  }
}
