import type { Content } from '../base/files/operations.ts';
import { once } from '../base/memoize.ts';
import { withoutIndex } from '../base/text/urls.ts';
import { type ParserName, parserFor } from '../document/markdown/parse.ts';
import { protocolsOf } from '../protocols/all.ts';
import type { Protocol } from '../protocols/common/protocol.ts';
import type { PerTree } from '../site/config/trees.ts';
import { dictionaries } from '../site/languages.ts';
import type { Site } from '../site/model.ts';
import { callPlugin } from '../site/plugins/call.ts';
import { currentVersionIn } from './current-version.ts';
import type { Trace } from './dependencies/trace.ts';
import { Versions } from './dependencies/versions.ts';
import type { Job, Output } from './jobs/job.ts';
import { type PartKeeper, Scope } from './jobs/scope.ts';
import { AddressBook } from './links/address-book.ts';
import { Targets } from './links/targets.ts';
import { PageRenderer } from './pages/page.ts';
import { attachmentJobs } from './plan/file-jobs.ts';
import { folderIndexJobs } from './plan/folder-indexes.ts';
import { planSite } from './plan/plan.ts';
import { Backlinks } from './texts/backlinks.ts';
import { Documents } from './texts/documents.ts';

export type OnFile = (output: Output, content: Content, job: Job) => void | Promise<void>;

/** A site as a list of jobs, and the means to run them. It writes nothing. */
export interface Renderer {
  site: Site;
  protocols: Protocol[];
  /** The same at the site's own addresses, which a preview and a mirror do not have. */
  publicProtocols: Protocol[];
  jobs: Job[];
  addresses: AddressBook;
  documents: Documents;
  versions: Versions;
  parser: ParserName;
  run(job: Job, onFile: OnFile, keeper?: PartKeeper): Promise<Trace>;
  /** The further jobs that the links in `jobs` call for. Call it once, after they have all run. */
  attachmentsOf(traces: Trace[]): Job[];
}

/** A mirror is of one tree, so the files of the others are planned, for links to find, but not made. */
function inTrees(jobs: Job[], wanted: PerTree<string>): Job[] {
  const isWanted = ({ tree }: Output): boolean => tree in wanted;
  return jobs
    .map((job) => (job.outputs.every(isWanted) ? job : { ...job, outputs: job.outputs.filter(isWanted) }))
    .filter(({ outputs }) => outputs.length > 0);
}

export function createRenderer(site: Site, { auditsTemplates = false } = {}): Renderer {
  const parser = parserFor(site.settings.markdown.parser);
  const protocols = protocolsOf(site.settings);
  const { elsewhere } = site.options;
  const publicProtocols = elsewhere ? protocolsOf(site.publicSettings) : protocols;
  const addresses = new AddressBook();
  const planned = planSite(site, protocols);
  addresses.add(planned);
  const indexes = folderIndexJobs(
    protocols,
    planned.filter(({ source, entry }) => entry || !source),
    addresses,
  );
  addresses.add(indexes);
  const all = planned.concat(indexes);
  const jobs = elsewhere ? inTrees(all, elsewhere.urls) : all;
  const targets = new Targets(site, publicProtocols, addresses);
  const backlinks = once((): Backlinks => new Backlinks({ ...lookups, site, documents }));
  const versions = new Versions(currentVersionIn(site, all, targets, backlinks), targets);
  const lookups = { versions, targets };
  const documents = new Documents(site, parser, lookups);
  const wordsFor = dictionaries(site.settings);
  const services = { site, protocols, publicProtocols, versions, documents, backlinks, wordsFor };
  const pages = new PageRenderer(site, protocols, auditsTemplates);
  const finishers = site.plugins.filter(({ transformOutput }) => transformOutput);

  async function render(output: Output, scope: Scope): Promise<Content> {
    const { tree, path } = output;
    const content = 'page' in output ? pages.render(output.page, scope) : await output.render(scope);
    if (typeof content !== 'string') return content;
    let text = content;
    for (const plugin of finishers)
      text = String(
        (await callPlugin(plugin, undefined, () => plugin.transformOutput?.(text, { tree, path }))) ?? text,
      );
    // This runs after the plugins, so that every line of a Gopher menu is a valid item whatever they write.
    const protocol = protocols.find((one) => one.tree === tree) as Protocol;
    const ownPath = 'page' in output ? output.page.path : path;
    const isPage = 'page' in output || withoutIndex(path, protocol.indexFile) !== path;
    return isPage ? protocol.syntaxOf(ownPath).finish(text, ownPath) : text;
  }

  async function run(job: Job, onFile: OnFile, keeper?: PartKeeper): Promise<Trace> {
    const scope = new Scope(services, keeper);
    for (const output of job.outputs) await onFile(output, await render(output, scope), job);
    return scope.trace;
  }

  return {
    site,
    protocols,
    publicProtocols,
    jobs,
    addresses,
    documents,
    versions,
    parser,
    run,
    attachmentsOf(traces) {
      const attached = attachmentJobs(
        site,
        traces.flatMap(({ attachments }) => attachments),
      );
      addresses.add(attached);
      const above = folderIndexJobs(
        protocols,
        attached.filter(({ source }) => source?.startsWith('data/')),
        addresses,
      );
      addresses.add(above);
      return attached.concat(above);
    },
  };
}
