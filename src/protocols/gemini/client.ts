import { isIP } from 'node:net';
import { connect } from 'node:tls';
import { domainToASCII } from 'node:url';
import { exchange } from '../common/one-line.ts';
import type { Reply } from '../common/tools.ts';

const MAX_REDIRECTS = 5;

export async function requestGemini(url: URL, signal: AbortSignal, limit?: number): Promise<Reply> {
  const host = url.hostname.startsWith('[') ? url.hostname.slice(1, -1) : domainToASCII(url.hostname);
  // Capsules sign their own certificates, and nothing private is sent.
  const socket = connect({
    host,
    port: Number(url.port || 1965),
    servername: isIP(host) ? undefined : host,
    rejectUnauthorized: false,
  });
  let certificateEnds: string | undefined;
  socket.once('secureConnect', () => {
    certificateEnds = socket.getPeerCertificate().valid_to;
  });
  const bytes = await exchange(socket, url.href, signal, limit);
  const [header = '', status = '', meta = ''] = /^(\d\d)[ \t]*(.*)\r?\n?/.exec(bytes.toString('latin1', 0, 1100)) ?? [];
  const body = status.startsWith('2') ? bytes.subarray(header.length) : undefined;
  return { status, body, mediaType: meta, location: status.startsWith('3') ? meta : undefined, certificateEnds };
}

/** The status that an address ends at: a redirect only if it leaves Gemini, and empty if the reply has none. */
export async function askGemini(url: URL, signal: AbortSignal, redirects = 0): Promise<string> {
  const { status, location } = await requestGemini(url, signal);
  if (location === undefined) return status;
  if (redirects === MAX_REDIRECTS) throw new Error('it redirects too often');
  const next = new URL(location, url);
  return next.protocol === 'gemini:' ? askGemini(next, signal, redirects + 1) : status;
}
