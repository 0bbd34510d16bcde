import { connect, isIP, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import { domainToASCII } from 'node:url';
import { concurrently } from '../concurrently.ts';
import { packageVersion } from '../package.ts';
import { codeOf, messageOf, type Problem } from '../problems.ts';
import { gopherItem, type Item } from '../protocols/gopher/items.ts';

const HOSTS_AT_ONCE = 8;
const PAUSE_PER_HOST_MS = 250;
const MAX_REDIRECTS = 5;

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

async function firstLine(socket: Socket, request: string, signal: AbortSignal): Promise<string> {
  signal.addEventListener('abort', () => socket.destroy(signal.reason as Error));
  socket.write(`${request}\r\n`);
  let text = '';
  for await (const chunk of socket) {
    text += String(chunk);
    if (text.includes('\n') || text.length > 1100) break;
  }
  return text.split('\n')[0]?.trimEnd() ?? '';
}

async function tryGemini(url: URL, signal: AbortSignal, redirects = 0): Promise<Verdict> {
  const host = url.hostname.startsWith('[') ? url.hostname.slice(1, -1) : domainToASCII(url.hostname);
  // Capsules sign their own certificates, and nothing private is sent.
  const socket = connectTls({
    host,
    port: Number(url.port || 1965),
    servername: isIP(host) ? undefined : host,
    rejectUnauthorized: false,
  });
  const [, status = '', meta = ''] = /^(\d\d)\s*(.*)/.exec(await firstLine(socket, url.href, signal)) ?? [];
  if (/^[126]/.test(status)) return undefined;
  if (!status.startsWith('3'))
    return {
      severity: status.startsWith('5') ? 'error' : 'warning',
      message: status ? `answers ${status}` : 'gives no Gemini reply',
    };
  if (redirects === MAX_REDIRECTS) return { severity: 'error', message: 'redirects too often' };
  const next = new URL(meta, url);
  return next.protocol === 'gemini:' ? tryGemini(next, signal, redirects + 1) : undefined;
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
