import { setTimeout as sleep } from 'node:timers/promises';
import { concurrently } from '../base/concurrently.ts';
import { groupBy } from '../base/memoize.ts';
import { codeOf, messageOf } from '../base/problems.ts';
import { toolsForUrl } from '../protocols/all-tools.ts';
import type { LinkVerdict } from '../protocols/common/tools.ts';

const HOSTS_AT_ONCE = 8;
const PAUSE_PER_HOST_MS = 250;

/** Asks for each address once, and each host one thing at a time. */
export async function tryExternal(addresses: string[], timeoutMs: number): Promise<Map<string, LinkVerdict>> {
  const urls = addresses.map((address) => new URL(address)).filter(({ href }) => toolsForUrl(href));
  const byHost = groupBy(urls, (url) => url.hostname);
  const verdicts = new Map<string, LinkVerdict>();
  await concurrently(byHost.values(), HOSTS_AT_ONCE, async (ofHost) => {
    for (const [index, url] of ofHost.entries()) {
      if (index > 0) await sleep(PAUSE_PER_HOST_MS);
      const signal = AbortSignal.timeout(timeoutMs);
      const verdict = await toolsForUrl(url.href)
        ?.tryLink(url, signal)
        .catch((error: Error): LinkVerdict => {
          const cause = error.cause ?? error;
          return {
            severity: 'error',
            message: signal.aborted
              ? 'does not answer in time'
              : `cannot be reached (${codeOf(cause) ?? messageOf(cause)})`,
          };
        });
      verdicts.set(url.href, verdict);
    }
  });
  return verdicts;
}
