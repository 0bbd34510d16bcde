import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { concurrently } from '../concurrently.ts';
import { packageVersion } from '../package.ts';
import { codeOf, messageOf, type Problem } from '../problems.ts';
import { firstLine } from '../protocols/first-line.ts';
import { askGemini } from '../protocols/gemini/client.ts';
import { gopherItem, type Item } from '../protocols/gopher/items.ts';

const HOSTS_AT_ONCE = 8;
const PAUSE_PER_HOST_MS = 250;

/** An error is a link that is gone. A warning is one that could not be judged. */
export type Verdict = Pick<Problem, 'severity' | 'message'> | undefined;

async function tryWeb(url: URL, signal: AbortSignal): Promise<Verdict> {
  const ask = async (method: string): Promise<Response> => {
    const response = await fetch(url, {
      method,
      signal,
      headers: { 'user-agent': `Triptych/${packageVersion()} (link check)` },
    });
    await response.body?.cancel();
    return response;
  };
  const head = await ask('HEAD');
  // Many servers mishandle HEAD, but one that asks us to slow down means it.
  const { ok, status } = head.ok || head.status === 429 ? head : await ask('GET');
  return ok
    ? undefined
    : { severity: status === 404 || status === 410 ? 'error' : 'warning', message: `answers ${status}` };
}

async function tryGemini(url: URL, signal: AbortSignal): Promise<Verdict> {
  const status = await askGemini(url, signal);
  if (/^[1236]/.test(status)) return undefined;
  return {
    severity: status.startsWith('5') ? 'error' : 'warning',
    message: status ? `answers ${status}` : 'gives no Gemini reply',
  };
}

async function tryGopher(url: URL, signal: AbortSignal): Promise<Verdict> {
  const { host, port, selector } = gopherItem(url.href) as Item;
  const line = await firstLine(connect({ host, port: Number(port) }), selector.replace(/[\r\n]/g, ''), signal);
  return /^3.*\t|^Error: /.test(line) ? { severity: 'error', message: 'answers with an error' } : undefined;
}

const TRIES: Record<string, (url: URL, signal: AbortSignal) => Promise<Verdict>> = {
  'http:': tryWeb,
  'https:': tryWeb,
  'gemini:': tryGemini,
  'gopher:': tryGopher,
};

/** Asks for each address once, and each host one thing at a time. */
export async function tryExternal(addresses: string[], timeoutMs: number): Promise<Map<string, Verdict>> {
  const byHost = new Map<string, URL[]>();
  for (const url of addresses.map((address) => new URL(address))) {
    if (TRIES[url.protocol]) byHost.set(url.hostname, [...(byHost.get(url.hostname) ?? []), url]);
  }
  const verdicts = new Map<string, Verdict>();
  await concurrently(byHost.values(), HOSTS_AT_ONCE, async (urls) => {
    for (const [index, url] of urls.entries()) {
      if (index > 0) await sleep(PAUSE_PER_HOST_MS);
      const signal = AbortSignal.timeout(timeoutMs);
      const verdict = await TRIES[url.protocol]?.(url, signal).catch((error: Error): Verdict => {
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
