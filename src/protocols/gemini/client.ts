import { isIP } from 'node:net';
import { connect } from 'node:tls';
import { domainToASCII } from 'node:url';
import { firstLine } from '../common/first-line.ts';

const MAX_REDIRECTS = 5;

/** The status that an address ends at: a redirect only if it leaves Gemini, and empty if the reply has none. */
export async function askGemini(url: URL, signal: AbortSignal, redirects = 0): Promise<string> {
  const host = url.hostname.startsWith('[') ? url.hostname.slice(1, -1) : domainToASCII(url.hostname);
  // Capsules sign their own certificates, and nothing private is sent.
  const socket = connect({
    host,
    port: Number(url.port || 1965),
    servername: isIP(host) ? undefined : host,
    rejectUnauthorized: false,
  });
  const [, status = '', meta = ''] = /^(\d\d)\s*(.*)/.exec(await firstLine(socket, url.href, signal)) ?? [];
  if (!status.startsWith('3')) return status;
  if (redirects === MAX_REDIRECTS) throw new Error('it redirects too often');
  const next = new URL(meta, url);
  return next.protocol === 'gemini:' ? askGemini(next, signal, redirects + 1) : status;
}
