import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';

/** Stops reading once it has `limit` bytes, or one line if that is unset. */
export async function readReply(stream: Readable, limit?: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > (limit ?? 1100) || (limit === undefined && chunk.includes('\n'))) break;
  }
  return Buffer.concat(chunks);
}

/** Sends a request of one line, as Gemini and Gopher clients do. */
export function exchange(socket: Socket, request: string, signal: AbortSignal, limit?: number): Promise<Buffer> {
  signal.addEventListener('abort', () => socket.destroy(signal.reason as Error));
  socket.write(`${request}\r\n`);
  return readReply(socket, limit);
}
