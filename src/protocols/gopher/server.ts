import { createReadStream, readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { escapeMarkup } from '../../base/text/clean.ts';
import { isWholeAddress } from '../../base/text/schemes.ts';
import { serveOneLine } from '../common/one-line.ts';
import type { ServedFile, ServedSite } from '../common/tools.ts';
import { gopherItem, type Item } from './items.ts';
import { gophermapLine } from './menu.ts';
import { isMenuFile, type MenuLine, readMenu } from './read-menu.ts';

const MAX_SELECTOR_BYTES = 1024;

export function menuAt({ onDisk, path, protocol }: ServedFile): MenuLine[] {
  return readMenu(readFileSync(onDisk, 'utf8'), path, gopherItem(protocol.baseUrl) as Item);
}

const menu = (lines: string[]): string => [...lines, '.', ''].join('\r\n');
const error = (text: string): string => menu([`3${text}\t-\terror.host\t1`]);

export function gopherReply(line: string | undefined, site: ServedSite): string | { file: string } {
  if (line === undefined) return error('The selector is too long');
  const [selector = ''] = line.split('\t');
  // For clients that do not follow URL: items by themselves.
  const url = /^\/?URL:(.*)/.exec(selector)?.[1];
  if (url && isWholeAddress(url))
    return `<!doctype html><title>Link</title><a href="${escapeMarkup(url)}">${escapeMarkup(url)}</a>\r\n`;
  if (!site.isBuilt) return error('The site has not been built yet: see the terminal');
  const found = site.find('gopher', selector.replace(/^\//, ''));
  if (!found) return error('Not found');
  return isMenuFile(found.path) ? menu(menuAt(found).map(gophermapLine)) : { file: found.onDisk };
}

export function gopherServer(site: ServedSite): Server {
  return createServer({ allowHalfOpen: true }, (socket) =>
    serveOneLine(socket, MAX_SELECTOR_BYTES, async (line) => {
      const reply = gopherReply(line, site);
      if (typeof reply === 'string') socket.end(reply);
      else await pipeline(createReadStream(reply.file), socket);
    }),
  );
}
