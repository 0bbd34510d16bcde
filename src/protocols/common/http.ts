import { createReadStream, statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { mediaTypeOf } from '../../base/text/media-types.ts';

export function sendPage(response: ServerResponse, status: number, html: string): void {
  response.writeHead(status, { 'content-type': mediaTypeOf('page.html') }).end(html);
}

export function sendFile(response: ServerResponse, file: string): Promise<void> {
  response.writeHead(200, { 'content-type': mediaTypeOf(file), 'content-length': statSync(file).size });
  return pipeline(createReadStream(file), response);
}
