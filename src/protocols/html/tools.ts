import { packageVersion } from '../../base/package.ts';
import { htmlParser } from '../../document/html/parser.ts';
import type { FoundLinks, LinkVerdict, ProtocolTools } from '../common/tools.ts';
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
  readerFor: (path) => (/\.html?$/.test(path) ? readHtml : undefined),
  limitPassedBy: (url, isOwn) =>
    isOwn && url.length >= 2048 ? "is longer than a sitemap's 2,047 characters" : undefined,
  tryLink,
};
