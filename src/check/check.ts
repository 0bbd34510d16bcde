import { readContent } from '../base/files/operations.ts';
import { originalOf } from '../base/files/picture-size.ts';
import { memoize } from '../base/memoize.ts';
import { isDoubt, type Problem, SiteError, withoutDoubt, withoutRepeats } from '../base/problems.ts';
import { decodePath, isLocal, splitUrl } from '../base/text/urls.ts';
import type { Document } from '../document/document.ts';
import { allBlocks, visit } from '../document/mdast/nodes.ts';
import { loadSite } from '../load/load-site.ts';
import { PROTOCOL_TOOLS, toolsForUrl } from '../protocols/all-tools.ts';
import type { Protocol } from '../protocols/common/protocol.ts';
import { fileFor, locateUrl } from '../render/links/address-book.ts';
import { Linker } from '../render/links/linker.ts';
import { createRenderer, type Renderer } from '../render/renderer.ts';
import { asErrors, renderInMemory } from '../render/run-jobs.ts';
import { documentsIn, type LoadedText } from '../render/texts/documents.ts';
import type { Entry, SiteOptions } from '../site/model.ts';
import { blame, type Use } from './blame.ts';
import { tryExternal } from './external.ts';
import { liveProblems } from './live.ts';

export interface CheckOptions extends Pick<SiteOptions, 'root' | 'drafts'> {
  strict?: boolean;
  /** Also try links to other sites, giving each this long. */
  externalTimeoutMs?: number;
  /** Also compare each tree with what is served at its address, giving each reply this long. */
  liveTimeoutMs?: number;
}

interface Published {
  /** By whole address. */
  links: Map<string, Use[]>;
  /** By tree and path. */
  anchors: Map<string, Set<string>>;
  problems: Problem[];
}

async function readEverything(renderer: Renderer): Promise<Published> {
  const { links, anchors, problems }: Published = { links: new Map(), anchors: new Map(), problems: [] };
  const ofBuild = await renderInMemory(renderer, false, ({ tree, path }, content, job) => {
    const protocol = renderer.protocols.find((one) => one.tree === tree) as Protocol;
    const [address, page] = [protocol.absoluteUrl(path), `${tree}/${path}`];
    const limit = toolsForUrl(address)?.limitPassedBy(address, true);
    if (limit)
      problems.push({
        severity: 'error',
        file: job.source,
        message: `the address of ${page} ${limit}`,
        fix: `Rename ${job.origin}.`,
      });
    const read = PROTOCOL_TOOLS.map(({ readerFor }) => readerFor(path, protocol)).find(Boolean);
    const reading = read?.(readContent(content).toString());
    if (reading?.anchors) anchors.set(page, reading.anchors);
    for (const { url, line } of reading?.links ?? []) {
      const whole = URL.canParse(url, address) ? new URL(url, address).href : url;
      memoize(links, whole, () => []).push({ written: url, page, line, source: job.source });
    }
  });
  // The build has reported these already, and knows their lines.
  const linker = new Linker({ protocol: renderer.protocols[0] as Protocol }, renderer.protocols);
  const broken = new Set(
    renderer.versions
      .brokenTargets()
      .map(({ paths }) => decodePath(new URL(linker.toTreePaths(paths) ?? 'about:blank').href)),
  );
  for (const url of links.keys()) if (broken.has(decodePath(splitUrl(url).path))) links.delete(url);
  // A check is stricter than a build: its warnings become errors, and its doubts become warnings.
  const judged = ofBuild.flatMap((problem): Problem | Problem[] =>
    isDoubt(problem) ? { ...withoutDoubt(problem), severity: 'warning' } : asErrors([problem]),
  );
  return { links, anchors, problems: [...judged, ...problems] };
}

type Fault = Omit<Problem, 'file' | 'line'> & { clue: string };

function faultIn(url: string, written: string, anchors: Published['anchors'], renderer: Renderer): Fault | undefined {
  const { path: address, query, fragment } = splitUrl(url);
  const clue = address.split('/').findLast((part) => part.length > 3) ?? url;
  const fault = (cause: string, fix: string): Fault => ({
    severity: 'error',
    clue,
    fix,
    message: `the link to "${written.slice(0, 200)}" ${cause}`,
  });
  if (!URL.canParse(url)) return fault('is not a valid address', 'Correct it.');
  const place = locateUrl(url, renderer.protocols);
  if (!place) {
    const limit = toolsForUrl(address)?.limitPassedBy(address + query, false);
    if (limit) return fault(limit, 'Link to a shorter address.');
    return isLocal(written) ? fault('leads out of the site', 'Use it.href(), or a whole address.') : undefined;
  }
  const { protocol, path } = place;
  const file = fileFor(path, protocol, (name) => renderer.addresses.treePathsOf(protocol.tree, name) !== undefined);
  if (!file) {
    if (protocol.isServerPath(path.replace(/\?.*/, ''))) return undefined;
    // Something other than this site may answer at a whole address on the web.
    const severity = /^https?:/.test(written) ? 'warning' : 'error';
    return { ...fault(`leads to nothing in the ${protocol.tree} tree`, 'Correct it, or add the file.'), severity };
  }
  const known = anchors.get(`${protocol.tree}/${file}`);
  if (!known || known.has(decodePath(fragment.slice(1))) || fragment.startsWith('#:~:')) return undefined;
  return {
    ...fault(
      `leads to no anchor in ${file}`,
      "Use a Markdown heading's words in lower case, joined by hyphens. A heading in raw HTML needs its own id.",
    ),
    clue: fragment,
  };
}

async function externalProblems(
  { links }: Published,
  { site, protocols }: Renderer,
  timeoutMs: number,
): Promise<Problem[]> {
  const outside = [...links].filter(([url]) => URL.canParse(url) && !locateUrl(url, protocols));
  const verdicts = await tryExternal([...new Set(outside.map(([url]) => url.replace(/#.*/, '')))], timeoutMs);
  return outside.flatMap(([url, uses]) => {
    const verdict = verdicts.get(url.replace(/#.*/, ''));
    if (!verdict) return [];
    const problem = {
      severity: verdict.severity,
      message: `${url} ${verdict.message}`,
      fix: 'Try it yourself, then update or remove the link.',
    };
    return blame(site, uses, url.replace(/\/$/, '')).map((place) => ({ ...problem, ...place }));
  });
}

async function problemsOfSite(options: CheckOptions): Promise<Problem[]> {
  const site = await loadSite({ root: options.root, drafts: options.drafts, readOnly: true });
  const renderer = createRenderer(site, { auditsTemplates: true });
  const published = await readEverything(renderer);
  const inLinks = [...published.links].flatMap(([url, uses]) => {
    const { clue, ...problem } = faultIn(url, uses[0]?.written ?? url, published.anchors, renderer) ?? {};
    // A page still shows without a file that its stylesheet names.
    const milder = uses.every(({ page }) => page.endsWith('.css')) && { severity: 'warning' as const };
    if (clue === undefined) return [];
    return blame(site, uses, clue).map((place) => ({ ...(problem as Problem), ...milder, ...place }));
  });
  const inTexts = [...site.posts, ...site.pages].flatMap((entry) =>
    faultsInText(renderer.documents.load(entry), entry),
  );
  const outside = options.externalTimeoutMs
    ? await externalProblems(published, renderer, options.externalTimeoutMs)
    : [];
  const live = options.liveTimeoutMs ? await liveProblems(site, options.liveTimeoutMs) : [];
  return [...published.problems, ...inLinks, ...inTexts, ...outside, ...live];
}

/** Everything that is wrong with a site, found without writing anything. */
export async function check(options: CheckOptions): Promise<Problem[]> {
  const problems = await problemsOfSite(options).catch((error: unknown) =>
    error instanceof SiteError ? error.problems : Promise.reject(error),
  );
  return withoutRepeats(options.strict ? asErrors(problems) : problems);
}

/** In raw HTML, alt="" is how an author marks a decoration, so only a missing attribute counts. */
function picturesWithoutAlt(documents: Document[]): string[] {
  const urls: string[] = [];
  for (const block of documents.flatMap(allBlocks))
    visit(block, (node) => node.type === 'image' && !node.alt?.trim() && urls.push(node.url));
  const elements = documents.flatMap(({ rawHtml }) => rawHtml).flatMap(({ parsed }) => parsed.elements);
  const tags = elements.filter(({ name }) => name === 'img');
  return [...urls, ...tags.flatMap(({ attributes: { alt, src = '' } }) => (alt === undefined ? src : []))];
}

function faultsInText(text: LoadedText, { source: file, trees }: Entry): Problem[] {
  // A resized picture has the name of its copy by now.
  const asTyped = (url: string): string => (text.lineOf(url) ? url : originalOf(url));
  return picturesWithoutAlt(documentsIn(text, trees))
    .map(asTyped)
    .map((url) => ({
      severity: 'warning',
      file,
      line: text.lineOf(url),
      message: `the picture "${url.slice(0, 100)}" has no alt text`,
      fix: 'Describe it: on Gemini and Gopher, that text is all that a reader sees of it.',
    }));
}
