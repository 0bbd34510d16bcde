import { AddressBook } from '../links/address-book.ts';
import { Targets } from '../links/targets.ts';
import { protocolsOf } from '../protocols/all.ts';
import type { Protocol } from '../protocols/protocol.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Site } from '../site/model.ts';
import { type SourceStats, statSource } from '../site/stamp.ts';
import type { ParserName } from '../sources/markdown.ts';
import { Documents } from './documents.ts';
import { Facts } from './facts.ts';
import { attachmentJobs } from './file-jobs.ts';
import type { Content, Job, Output, Trace } from './job.ts';
import { PageRenderer } from './page.ts';
import { planSite } from './plan.ts';
import { Scope } from './scope.ts';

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
  const facts = new Facts(site, new Targets(site, protocols, addresses));
  const services = {
    site,
    protocols,
    facts,
    documents: new Documents(site, parser, sourceStats),
    pages: new PageRenderer(site, protocols, auditsTemplates),
  };
  return {
    site,
    protocols,
    jobs,
    addresses,
    documents: services.documents,
    facts,
    parser,
    sourceStats,
    async run(job, take) {
      const scope = new Scope(services);
      for (const output of job.outputs) await take(output, await output.render(scope), job);
      return scope.trace;
    },
    attachmentsOf(traces) {
      const attached = attachmentJobs(
        site,
        traces.flatMap(({ attachments }) => attachments ?? []),
      );
      addresses.add(attached);
      return attached;
    },
  };
}
