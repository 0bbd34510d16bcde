import { createReadStream, readFileSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { isIP } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { TREES } from '../config/trees.ts';
import { PACKAGE_ROOT } from '../package.ts';
import { formatProblem } from '../problems.ts';
import { mediaTypeOf } from '../text/media-types.ts';
import { decodePath } from '../text/urls.ts';
import { panel, sideBySide, TOOLS, toolPage } from './panels.ts';
import { STALL_MS } from './request-line.ts';
import type { PreviewState, Status } from './state.ts';

const ASSETS = ['live.js', 'panels.css'];

export interface HttpOptions {
  /** The name in the preview's links. */
  host: string;
  /** Send the browser to the entry that was saved. */
  follow: boolean;
}

function sendPage(response: ServerResponse, status: number, html: string, { version }: Status): void {
  const script = `<script src="${TOOLS}live.js" data-version="${version}"></script>`;
  const end = html.lastIndexOf('</body>');
  response.writeHead(status, { 'content-type': mediaTypeOf('page.html') });
  response.end(end === -1 ? html + script : html.slice(0, end) + script + html.slice(end));
}

function sendFile(response: ServerResponse, file: string): Promise<void> {
  response.writeHead(200, { 'content-type': mediaTypeOf(file), 'content-length': statSync(file).size });
  return pipeline(createReadStream(file), response);
}

function sendEvents(response: ServerResponse, state: PreviewState, follow: boolean): void {
  const send = ({ version, errors, edited }: Status): void => {
    const event = { version, error: errors.map(formatProblem).join('\n'), edited: follow ? edited : undefined };
    response.write(`retry: 500\ndata: ${JSON.stringify(event)}\n\n`);
  };
  response.writeHead(200, { 'content-type': 'text/event-stream' }).on('close', () => state.off('change', send));
  state.on('change', send);
  send({ ...state.status, edited: undefined });
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  state: PreviewState,
  { host, follow }: HttpOptions,
): Promise<unknown> {
  const address = `http://${request.headers.host ?? 'localhost'}${request.url}`;
  if (!request.url?.startsWith('/') || !URL.canParse(address)) return response.writeHead(400).end();
  const { hostname, pathname, searchParams } = new URL(address);
  // Another site could otherwise point a name of its own at this machine, and read the drafts.
  const isOurs = hostname === host || /(?:^|\.)localhost$/.test(hostname) || isIP(hostname.replace(/^\[|\]$/g, ''));
  if (!isOurs) return response.writeHead(403).end(`To be reached as ${hostname}, serve with --host ${hostname}\n`);
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return response.writeHead(405, { allow: 'GET, HEAD' }).end();
  response.setHeader('cache-control', 'no-store');

  const tool = pathname.startsWith(TOOLS) ? decodePath(pathname.slice(TOOLS.length)) : undefined;
  if (tool === 'events') return sendEvents(response, state, follow);
  if (tool && ASSETS.includes(tool)) return sendFile(response, `${PACKAGE_ROOT}assets/preview/${tool}`);
  if (state.protocols.length === 0)
    return sendPage(
      response,
      503,
      toolPage('Not built yet', 'gemini', '<p>The site has not been built yet.</p>'),
      state.status,
    );
  const hasWebsite = state.protocols.some(({ tree }) => tree === 'html');
  if (tool === '' || (pathname === '/' && !hasWebsite))
    return sendPage(response, 200, sideBySide(searchParams, state), state.status);

  const shown = TREES.find((tree) => tool?.startsWith(`${tree}/`));
  const requested = shown ? (tool ?? '').slice(shown.length + 1) : decodePath(pathname.slice(1));
  const found = state.find(shown ?? 'html', requested);
  if (!found) {
    const page = state.find('html', '404.html');
    return sendPage(
      response,
      404,
      page ? readFileSync(page.onDisk, 'utf8') : toolPage('Not found', 'gemini', '<p>Not found.</p>'),
      state.status,
    );
  }
  if (found.path !== requested && !pathname.endsWith('/'))
    return response.writeHead(302, { location: `${pathname}/` }).end();
  const html = shown
    ? panel(found, state)
    : /\.html?$/.test(found.path)
      ? readFileSync(found.onDisk, 'utf8')
      : undefined;
  return html === undefined ? sendFile(response, found.onDisk) : sendPage(response, 200, html, state.status);
}

export function httpServer(state: PreviewState, options: HttpOptions): Server {
  state.setMaxListeners(0);
  const limits = { headersTimeout: STALL_MS, requestTimeout: STALL_MS, connectionsCheckingInterval: 1000 };
  return createServer(limits, (request, response) => {
    answer(request, response, state, options).catch(() => {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end('This file of the preview is gone. Save any source to build it again.\n');
    });
  });
}
