// Asks a tree's public address for a few of its files, and says why they differ from a build's, if they do.
import { readContent } from '../base/files/operations.ts';
import { codeOf, messageOf, type Problem } from '../base/problems.ts';
import { mediaTypeOf } from '../base/text/media-types.ts';
import { withoutIndex } from '../base/text/urls.ts';
import { mirrorOf } from '../load/load-site.ts';
import { toolsForUrl } from '../protocols/all-tools.ts';
import { FEED_FILE, type Protocol } from '../protocols/common/protocol.ts';
import type { ProtocolTools, Reply } from '../protocols/common/tools.ts';
import { createRenderer, type Renderer } from '../render/renderer.ts';
import { MANIFEST_FILE } from '../site/config/deploy-schema.ts';
import type { Site } from '../site/model.ts';

const MAX_REDIRECTS = 3;
// A reply may be this much longer than the file, and no more of it is read.
const SPARE_BYTES = 64 * 1024;
const CERTIFICATE_DAYS = 30;
const MODES = 'The server must also be allowed to read that folder, and each one above it.';

/** One file, as it was built and as it is served. */
interface Sample {
  name: string;
  path: string;
  url: string;
  reply: Reply;
  isCurrent: boolean;
}

type Fault = [message: string, fix: string];

/** The files that are asked for, with what a message calls each. */
function samplesOf({ posts }: Site, protocol: Protocol): Map<string, string> {
  const entry = posts.find(({ trees }) => trees.includes(protocol.tree));
  const samples = new Map([
    [protocol.pathOf({ kind: 'home' }), 'the home page'],
    [FEED_FILE, 'the feed'],
  ]);
  return entry ? samples.set(protocol.pathOf({ kind: 'entry', entry }), 'the newest post') : samples;
}

class LiveTree {
  readonly #protocol: Protocol;
  readonly #tools: ProtocolTools['live'];
  readonly #built: Map<string, Buffer>;
  readonly #timeoutMs: number;

  constructor(protocol: Protocol, built: Map<string, Buffer>, timeoutMs: number) {
    this.#protocol = protocol;
    this.#tools = (toolsForUrl(protocol.baseUrl) as ProtocolTools).live;
    this.#built = built;
    this.#timeoutMs = timeoutMs;
  }

  /** A redirect to another host is given back, and not followed. */
  async #ask(url: URL, limit: number, redirects = 0): Promise<Reply> {
    const signal = AbortSignal.timeout(this.#timeoutMs);
    const reply = await this.#tools.request(url, signal, limit).catch((error: unknown) => {
      throw new Error(signal.aborted ? 'no whole answer in time' : (codeOf(error) ?? messageOf(error)));
    });
    const next = reply.location !== undefined && URL.canParse(reply.location, url.href) && new URL(reply.location, url);
    const isNear = next && next.hostname === url.hostname && toolsForUrl(next.href) === toolsForUrl(url.href);
    return isNear && redirects < MAX_REDIRECTS ? this.#ask(next, limit, redirects + 1) : reply;
  }

  async #sample(name: string, path: string, url = this.#protocol.absoluteUrl(path)): Promise<Sample> {
    const built = this.#built.get(path) ?? Buffer.alloc(0);
    const reply = await this.#ask(new URL(url), 2 * built.length + SPARE_BYTES);
    const isCurrent =
      reply.body !== undefined &&
      (this.#tools.isSame?.(reply.body, built, path, this.#protocol) ?? reply.body.equals(built));
    return { name, path, url, reply, isCurrent };
  }

  /** Whether the home page's file is there, though the server does not send it for its folder. */
  async #hasOtherIndex({ path, url, reply, isCurrent }: Sample): Promise<boolean> {
    const { indexFile } = this.#protocol;
    if (isCurrent || reply.location !== undefined || withoutIndex(path, indexFile) === path) return false;
    // A Gopher server that does not know our index file lists the folder, with that file as an item.
    if (reply.body?.includes(`${indexFile}\t`)) return true;
    const byName = await this.#sample('', path, url + indexFile);
    return byName.reply.body !== undefined && (byName.isCurrent || reply.body === undefined);
  }

  #faultsIn({ name, path, url, reply, isCurrent }: Sample): Fault[] {
    const { status, body, location, mediaType } = reply;
    const subject = `${name}, ${url},`;
    if (location !== undefined)
      return [
        [`${subject} redirects to ${location.slice(0, 200)}`, 'Put the address at which it ends in the settings.'],
      ];
    if (!body) return [[`${subject} is missing: the server answers ${status}`, `Deploy it. ${MODES}`]];
    if (!isCurrent)
      return [[`${subject} is stale: it differs from a build`, 'Deploy, and clear any cache in front of it.']];
    const wanted = mediaTypeOf(path).split(';')[0] ?? '';
    // Feed readers take any of XML's types.
    if (mediaType === undefined || mediaType.toLowerCase().includes(path === FEED_FILE ? 'xml' : wanted)) return [];
    const fix = `Have the server send the media type ${wanted} for files such as ${path}.`;
    return [
      [`${subject} is served as ${mediaType.slice(0, 100) || 'no media type'}, so clients will not show it`, fix],
    ];
  }

  async #faults(samples: Sample[], title: string): Promise<Fault[]> {
    const [home] = samples as [Sample];
    if (await this.#hasOtherIndex(home)) {
      const message = `the server does not send ${this.#protocol.indexFile} for ${home.url}: it wants ${this.#tools.otherIndex}`;
      return [[message, this.#tools.fixes.index], ...samples.slice(1).flatMap((one) => this.#faultsIn(one))];
    }
    const isOurs = ({ reply, isCurrent }: Sample): boolean =>
      isCurrent || [title, this.#protocol.baseUrl].some((sign) => reply.body?.includes(sign));
    if (home.reply.location !== undefined) return this.#faultsIn(home);
    if (samples.some(isOurs)) return samples.flatMap((one) => this.#faultsIn(one));
    const seen = home.reply.body ? 'has another page' : `answers ${home.reply.status}`;
    const fix = `Deploy it, and check that the target's \`to\` is the folder that is served there. ${MODES}`;
    return [[`${home.url} ${seen}, so another folder is served there, or this one is not deployed`, fix]];
  }

  async problems(site: Site): Promise<Problem[]> {
    const samples: Sample[] = [];
    for (const [path, name] of samplesOf(site, this.#protocol))
      if (this.#built.has(path)) samples.push(await this.#sample(name, path));
    const faults = await this.#faults(samples, site.settings.title);
    const problems = faults.map(([message, fix]): Problem => ({ severity: 'error', message, fix }));

    const manifest = await this.#sample('', MANIFEST_FILE);
    if (manifest.reply.body?.includes('"files":')) {
      const message = `anyone can read ${manifest.url}, which lists even the files that nothing links to`;
      problems.push({ severity: 'warning', message, fix: this.#tools.fixes.manifest });
    }
    const ends = Date.parse(samples[0]?.reply.certificateEnds ?? '');
    if (ends < Date.now() + CERTIFICATE_DAYS * 86_400_000) {
      const message = `the certificate of ${this.#protocol.baseUrl} is good only until ${new Date(ends).toISOString().slice(0, 10)}`;
      problems.push({ severity: ends < Date.now() ? 'error' : 'warning', message, fix: 'Renew it.' });
    }
    return problems;
  }
}

/** Renders only the files that are asked for. */
async function builtSamples(renderer: Renderer, protocol: Protocol): Promise<Map<string, Buffer>> {
  const [wanted, built] = [samplesOf(renderer.site, protocol), new Map<string, Buffer>()];
  for (const job of renderer.jobs) {
    const outputs = job.outputs.filter(({ tree, path }) => tree === protocol.tree && wanted.has(path));
    if (outputs.length > 0)
      await renderer.run({ ...job, outputs }, ({ path }, content) => void built.set(path, readContent(content)));
  }
  return built;
}

function unreachable(baseUrl: string, error: unknown): Problem {
  const message = `${baseUrl} cannot be reached (${messageOf(error)})`;
  return new URL(baseUrl).hostname.endsWith('.onion')
    ? {
        severity: 'warning',
        message,
        fix: 'Triptych has no way into Tor of its own, so run this check under torsocks.',
      }
    : { severity: 'error', message, fix: 'Check the address, its certificate, and that the server is running.' };
}

/** Tries each tree, and then each target that has an address of its own. */
export async function liveProblems(site: Site, timeoutMs: number): Promise<Problem[]> {
  const mirrors = Object.values(site.settings.deploy).flatMap((target) => mirrorOf(site, target) ?? []);
  const trees = new Map<string, LiveTree>();
  for (const renderer of [site, ...mirrors].map((one) => createRenderer(one))) {
    for (const protocol of renderer.protocols.filter(({ baseUrl }) => !trees.has(baseUrl)))
      trees.set(protocol.baseUrl, new LiveTree(protocol, await builtSamples(renderer, protocol), timeoutMs));
  }
  const asking = [...trees].map(([url, tree]) =>
    tree.problems(site).catch((error: unknown) => [unreachable(url, error)]),
  );
  return (await Promise.all(asking)).flat();
}
