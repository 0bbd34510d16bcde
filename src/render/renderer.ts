import { type SourceStats, statSource } from '../files/stamp.ts';
import { AddressBook } from '../links/address-book.ts';
import { Targets } from '../links/targets.ts';
import { once } from '../once.ts';
import { callPlugin } from '../plugins/call.ts';
import { protocolsOf } from '../protocols/all.ts';
import type { Protocol } from '../protocols/protocol.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Site } from '../site/model.ts';
import { dictionaries } from '../site/words.ts';
import type { ParserName } from '../sources/markdown.ts';
import { withoutIndex } from '../text/urls.ts';
import type { Content, Job, Output } from './job.ts';
import { PageRenderer } from './pages/page.ts';
import { attachmentJobs } from './plan/file-jobs.ts';
import { planSite } from './plan/plan.ts';
import { Backlinks } from './texts/backlinks.ts';
import { Documents } from './texts/documents.ts';
import { Facts } from './tracing/facts.ts';
import { Scope } from './tracing/scope.ts';
import { topicsOf } from './tracing/topics.ts';
import type { Trace } from './tracing/trace.ts';

export type Take = (output: Output, content: Content, job: Job) => void | Promise<void>;

/** A site as a list of jobs, and the means to run them. It writes nothing. */
export interface Renderer {
  site: Site;
  protocols: Protocol[];
  jobs: Job[];
  addresses: AddressBook;
  documents: Documents;
  facts: Facts;
  parser: ParserName;
  /** Taken before any source is read, so that a later edit cannot go unnoticed. */
  sourceStats: ReadonlyMap<string, SourceStats>;
  run(job: Job, take: Take): Promise<Trace>;
  /** Takes several jobs through each step in turn, so that the step's code stays in the processor's cache. */
  runTogether(jobs: Job[], take: Take): Promise<Trace[]>;
  /** The further jobs that the links in `jobs` call for. Call it once, after they have all run. */
  attachmentsOf(traces: Trace[]): Job[];
}

// Below this, micromark is done before the native parser would pay for loading.
const LARGE_SITE_BYTES = 128 * 1024;

function statSources(site: Site): Map<string, SourceStats> {
  return new Map([...site.posts, ...site.pages].map(({ source }) => [source, statSource(pathOnDisk(site, source))]));
}

function parserFor({ settings }: Site, sources: Map<string, SourceStats>): ParserName {
  let bytes = 0;
  for (const [file, { size }] of sources) if (/\.(?:md|markdown)$/i.test(file)) bytes += size;
  return settings.markdown.parser === 'auto' && bytes >= LARGE_SITE_BYTES ? 'satteri' : 'micromark';
}

export function createRenderer(site: Site, { auditsTemplates = false } = {}): Renderer {
  const sourceStats = statSources(site);
  const parser = parserFor(site, sourceStats);
  const protocols = protocolsOf(site.settings);
  const jobs = planSite(site, protocols);
  const addresses = new AddressBook();
  addresses.add(jobs);
  const targets = new Targets(site, protocols, addresses);
  const backlinks = once((): Backlinks => new Backlinks({ ...lookups, site, documents }));
  const facts = new Facts(topicsOf(site, jobs, targets, backlinks), (path, source) => targets.find(path, source));
  const lookups = { facts, targets, stats: sourceStats };
  const documents = new Documents(site, parser, lookups);
  const services = { site, protocols, facts, documents, backlinks, wordsFor: dictionaries(site.settings) };
  const pages = new PageRenderer(site, protocols, auditsTemplates);
  const finishers = site.plugins.filter(({ transformOutput }) => transformOutput);

  async function render(output: Output, scope: Scope): Promise<Content> {
    const { tree, path } = output;
    const made = 'page' in output ? pages.render(output.page, scope) : await output.render(scope);
    if (typeof made !== 'string') return made;
    let text = made;
    for (const plugin of finishers)
      text = String(
        (await callPlugin(plugin, undefined, () => plugin.transformOutput?.(text, { tree, path }))) ?? text,
      );
    // This comes last, so that no plugin can put a bare line in a menu.
    const protocol = protocols.find((one) => one.tree === tree) as Protocol;
    const ownPath = 'page' in output ? output.page.path : path;
    const isPage = 'page' in output || withoutIndex(path, protocol.indexFile) !== path;
    return isPage ? protocol.syntaxOf(ownPath).finish(text, ownPath) : text;
  }

  async function runTogether(batch: Job[], take: Take): Promise<Trace[]> {
    const runs = batch.map((job) => ({ job, scope: new Scope(services) }));
    if (runs.length > 1) {
      for (const { job, scope } of runs) if (job.entry && job.outputs[0]) scope.text(job.entry);
      for (const { job, scope } of runs)
        if (job.entry && job.outputs[0]) scope.document(job.entry, job.outputs[0].tree);
    }
    for (let step = 0, due = runs; ; step++) {
      due = due.filter(({ job }) => step < job.outputs.length);
      if (due.length === 0) return runs.map(({ scope }) => scope.trace);
      const made: [Output, Content, Job][] = [];
      for (const { job, scope } of due) {
        const output = job.outputs[step] as Output;
        made.push([output, await render(output, scope), job]);
      }
      for (const file of made) await take(...file);
    }
  }

  return {
    site,
    protocols,
    jobs,
    addresses,
    documents,
    facts,
    parser,
    sourceStats,
    run: async (job, take) => (await runTogether([job], take))[0] as Trace,
    runTogether,
    attachmentsOf(traces) {
      const attached = attachmentJobs(
        site,
        traces.flatMap(({ attachments }) => attachments),
      );
      addresses.add(attached);
      return attached;
    },
  };
}
