import { createReadStream, statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { mediaTypeOf } from '../../base/text/media-types.ts';

export function sendPage(response: ServerResponse, status: number, html: string): void {
  response.writeHead(status, { 'content-type': mediaTypeOf('page.html') }).end(html);
}

/** A player asks for parts of a file, and cannot seek unless it gets them. */
export async function sendFile(response: ServerResponse, file: string): Promise<void> {
  const { size } = statSync(file);
  const headers = { 'content-type': mediaTypeOf(file), 'accept-ranges': 'bytes' };
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(response.req.headers.range ?? '') ?? [];
  if (!first && !last)
    return pipeline(createReadStream(file), response.writeHead(200, { ...headers, 'content-length': size }));
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = Math.min(first && last ? Number(last) : size, size - 1);
  if (start > end) return void response.writeHead(416, { 'content-range': `bytes */${size}` }).end();
  response.writeHead(206, {
    ...headers,
    'content-length': end - start + 1,
    'content-range': `bytes ${start}-${end}/${size}`,
  });
  return pipeline(createReadStream(file, { start, end }), response);
}
