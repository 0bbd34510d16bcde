import { createReadStream } from 'node:fs';
import type { Socket } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { createServer, type Server } from 'node:tls';
import { mediaTypeOf } from '../../base/text/media-types.ts';
import { decodePath } from '../../base/text/urls.ts';
import { STALL_MS, serveOneLine } from '../common/one-line.ts';
import type { ServedSite } from '../common/tools.ts';

const MAX_URL_BYTES = 1024;

export function geminiReply(line: string | undefined, site: ServedSite): { header: string; file?: string } {
  const url = line !== undefined && !/[\0- ]/.test(line) && URL.canParse(line) ? new URL(line) : undefined;
  if (!url?.host || url.username) return { header: '59 A request is one whole address of at most 1024 bytes' };
  if (url.protocol !== 'gemini:') return { header: '53 This server speaks only Gemini' };
  if (!site.isBuilt) return { header: '41 The site has not been built yet: see the terminal' };
  const requested = decodePath(url.pathname.slice(1));
  const found = site.find('gemini', requested);
  if (!found) return { header: '51 Not found' };
  if (found.path !== requested && requested !== '' && !requested.endsWith('/'))
    return { header: `31 ${url.pathname}/` };
  const type = mediaTypeOf(found.path);
  return {
    header: `20 ${type}${type.startsWith('text/gemini') ? `; lang=${site.language}` : ''}`,
    file: found.onDisk,
  };
}

export function geminiServer(site: ServedSite, pem: string): Server {
  const onConnection = (socket: Socket): void =>
    serveOneLine(socket, MAX_URL_BYTES, async (line) => {
      const { header, file } = geminiReply(line, site);
      socket.write(`${header}\r\n`);
      if (file) await pipeline(createReadStream(file), socket);
      else socket.end();
    });
  const server = createServer({ key: pem, cert: pem, handshakeTimeout: STALL_MS }, onConnection);
  return server.on('tlsClientError', (_error, socket) => socket.destroy());
}
