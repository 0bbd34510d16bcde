import { createReadStream, readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { gopherItem, type Item } from '../protocols/gopher/items.ts';
import { gophermapLine } from '../protocols/gopher/menu.ts';
import { isMenuFile, type MenuLine, readMenu } from '../protocols/gopher/read-menu.ts';
import { escapeMarkup } from '../text/clean.ts';
import { serveOneLine } from './request-line.ts';
import type { Found, PreviewState } from './state.ts';

const MAX_SELECTOR_BYTES = 1024;

export function menuAt({ onDisk, path, protocol }: Found): MenuLine[] {
  return readMenu(readFileSync(onDisk, 'utf8'), path, gopherItem(protocol.baseUrl) as Item);
}

const menu = (lines: string[]): string => [...lines, '.', ''].join('\r\n');
const error = (text: string): string => menu([`3${text}\t-\terror.host\t1`]);

export function gopherReply(line: string | undefined, state: PreviewState): string | { file: string } {
  if (line === undefined) return error('The selector is too long');
  const [selector = ''] = line.split('\t');
  // For clients that do not follow URL: items by themselves.
  const url = /^\/?URL:((?:https?|gemini|mailto):.*)/.exec(selector)?.[1];
  if (url) return `<!doctype html><title>Link</title><a href="${escapeMarkup(url)}">${escapeMarkup(url)}</a>\r\n`;
  if (state.protocols.length === 0) return error('The site has not been built yet: see the terminal');
  const found = state.find('gopher', selector.replace(/^\//, ''));
  if (!found) return error('Not found');
  return isMenuFile(found.path) ? menu(menuAt(found).map(gophermapLine)) : { file: found.onDisk };
}

export function gopherServer(state: PreviewState): Server {
  return createServer({ allowHalfOpen: true }, (socket) =>
    serveOneLine(socket, MAX_SELECTOR_BYTES, async (line) => {
      const reply = gopherReply(line, state);
      if (typeof reply === 'string') socket.end(reply);
      else await pipeline(createReadStream(reply.file), socket);
    }),
  );
}
