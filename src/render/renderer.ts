import { AddressBook } from '../links/address-book.ts';
import { Targets } from '../links/targets.ts';
import { protocolsOf } from '../protocols/all.ts';
import type { Protocol } from '../protocols/protocol.ts';
import type { Site } from '../site/model.ts';
import { Documents } from './documents.ts';
import { Facts } from './facts.ts';
import { attachmentJobs } from './file-jobs.ts';
import type { Content, Job, Output, Trace } from './job.ts';
import { PageRenderer } from './page.ts';
import { planSite } from './plan.ts';
import { Scope } from './scope.ts';

export type Take = (output: Output, content: Content) => void | Promise<void>;

/** A site as a list of jobs, and the means to run them. It writes nothing. */
export interface Renderer {
  site: Site;
  protocols: Protocol[];
  jobs: Job[];
  facts: Facts;
  run(job: Job, take: Take): Promise<Trace>;
  /** The further jobs that the links in `jobs` call for. Call it once, after they have all run. */
  attachmentsOf(traces: Trace[]): Job[];
}

export function createRenderer(site: Site): Renderer {
  const protocols = protocolsOf(site.settings);
  const jobs = planSite(site, protocols);
  const addresses = new AddressBook();
  addresses.add(jobs);
  const facts = new Facts(site, new Targets(site, protocols, addresses));
  const services = { site, protocols, facts, documents: new Documents(site), pages: new PageRenderer(site, protocols) };
  return {
    site,
    protocols,
    jobs,
    facts,
    async run(job, take) {
      const scope = new Scope(services);
      for (const output of job.outputs) await take(output, await output.render(scope));
      return scope.trace;
    },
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
