import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { isIP } from 'node:net';
import { decodePath } from '../../base/text/urls.ts';
import { sendFile, sendPage } from '../common/http.ts';
import { STALL_MS } from '../common/one-line.ts';
import type { ServerOptions } from '../common/tools.ts';

async function answer(request: IncomingMessage, response: ServerResponse, options: ServerOptions): Promise<unknown> {
  const { site, host, answerOwnPage, withLiveReload } = options;
  const address = `http://${request.headers.host ?? 'localhost'}${request.url}`;
  if (!request.url?.startsWith('/') || !URL.canParse(address)) return response.writeHead(400).end();
  const url = new URL(address);
  const { hostname, pathname } = url;
  // Another site could otherwise point a name of its own at this machine, and read the drafts.
  const isOurs = hostname === host || /(?:^|\.)localhost$/.test(hostname) || isIP(hostname.replace(/^\[|\]$/g, ''));
  if (!isOurs) return response.writeHead(403).end(`To be reached as ${hostname}, serve with --host ${hostname}\n`);
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return response.writeHead(405, { allow: 'GET, HEAD' }).end();
  response.setHeader('cache-control', 'no-store');

  const own = answerOwnPage(url, response);
  if (own) return own;
  const requested = decodePath(pathname.slice(1));
  const found = site.find('html', requested);
  if (found && found.path !== requested && !pathname.endsWith('/'))
    return response.writeHead(302, { location: `${pathname}/` }).end();
  if (found && !/\.html?$/.test(found.path)) return sendFile(response, found.onDisk);
  const page = found ?? site.find('html', '404.html');
  return sendPage(response, found ? 200 : 404, withLiveReload(page ? readFileSync(page.onDisk, 'utf8') : 'Not found.'));
}

export function httpServer(options: ServerOptions): Server {
  const limits = { headersTimeout: STALL_MS, requestTimeout: STALL_MS, connectionsCheckingInterval: 1000 };
  return createServer(limits, (request, response) => {
    answer(request, response, options).catch(() => {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end('This file of the preview is gone. Save any source to build it again.\n');
    });
  });
}
