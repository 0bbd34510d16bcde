import type { IncomingMessage } from 'node:http';
import type { TLSSocket } from 'node:tls';
import { packageVersion } from '../../base/package.ts';
import { isLocal } from '../../base/text/urls.ts';
import { splitCss, urlsOf } from '../../document/html/addresses.ts';
import { htmlParser } from '../../document/html/parser.ts';
import { readReply } from '../common/one-line.ts';
import type { FoundLinks, LinkVerdict, ProtocolTools, Reply } from '../common/tools.ts';
import { httpServer } from './server.ts';

function readHtml(html: string): FoundLinks {
  const reading = { links: [] as FoundLinks['links'], anchors: new Set(['', 'top']) };
  let [line, counted] = [1, 0];
  const parser = htmlParser({
    onopentag(name, attributes) {
      for (; counted < parser.startIndex; counted++) if (html[counted] === '\n') line++;
      const { id, href, src, poster, srcset = '' } = attributes;
      for (const anchor of [id, name === 'a' ? attributes.name : undefined]) if (anchor) reading.anchors.add(anchor);
      const variants = srcset.match(/(?<=^\s*|,\s+)[^\s,]\S*/g) ?? [];
      for (const url of [href, src, poster, ...variants])
        if (url !== undefined) reading.links.push({ url: url.replace(/,$/, ''), line });
    },
  });
  parser.end(html);
  return reading;
}

function readCss(css: string): FoundLinks {
  const withoutComments = css.replace(/\/\*.*?\*\//gs, (comment) => comment.replace(/[^\n]/g, ''));
  const lines = withoutComments.split('\n').map((line) => urlsOf({ parts: splitCss(line) }));
  return { links: lines.flatMap((urls, at) => urls.filter(isLocal).map((url) => ({ url, line: at + 1 }))) };
}

async function tryLink(url: URL, signal: AbortSignal): Promise<LinkVerdict> {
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

/** Unlike `fetch`, this tells of the certificate. */
async function request(url: URL, signal: AbortSignal, limit: number): Promise<Reply> {
  const { get } = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const headers = { 'user-agent': `Triptych/${packageVersion()}` };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    get(url, { signal, headers, agent: false }, resolve).on('error', reject);
  });
  const { statusCode = 0, headers: answered, socket } = response;
  const certificateEnds = (socket as Partial<TLSSocket>).getPeerCertificate?.().valid_to;
  const bytes = await readReply(response, limit);
  return {
    status: String(statusCode),
    body: statusCode === 200 ? bytes : undefined,
    mediaType: answered['content-type'] ?? '',
    location: statusCode >= 300 && statusCode < 400 ? answered.location : undefined,
    certificateEnds,
  };
}

export const htmlTools: ProtocolTools = {
  tree: 'html',
  schemes: ['http', 'https'],
  preview: {
    label: 'Web',
    portFlag: 'http-port',
    usualPort: 8080,
    urlAt: (authority) => `http://${authority}/`,
    createServer: httpServer,
  },
  readerFor: (path) => (/\.html?$/.test(path) ? readHtml : path.endsWith('.css') ? readCss : undefined),
  limitPassedBy: (url, isOwn) =>
    isOwn && url.length >= 2048 ? "is longer than a sitemap's 2,047 characters" : undefined,
  tryLink,
  live: {
    request,
    otherIndex: 'an index file of another name, or has none',
    fixes: {
      index: "Make index.html its index file. A bucket needs its website's address for that: see docs/deploying.md.",
      manifest: 'Have the server refuse names that start with .triptych-, as docs/hosting.md shows.',
    },
  },
};
