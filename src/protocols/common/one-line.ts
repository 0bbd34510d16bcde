// Gemini and Gopher both take a request of one line, send one reply and close. This is both ends of that exchange.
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

/** How long any client may stall. */
export const STALL_MS = 10_000;

/** `answer` is given undefined for a line of more than `maxBytes`. */
export function serveOneLine(
  socket: Socket,
  maxBytes: number,
  answer: (line: string | undefined) => Promise<void>,
): void {
  let received = Buffer.alloc(0);
  const drop = (): void => void socket.destroy();
  // A deadline, not an idle timer, so that a trickle of bytes cannot hold the connection.
  const deadline = setTimeout(drop, STALL_MS);
  const onData = (chunk: Buffer): void => {
    received = Buffer.concat([received, chunk.subarray(0, maxBytes + 2)]);
    const end = received.indexOf('\n');
    if (end === -1 && received.length < maxBytes + 2) return;
    clearTimeout(deadline);
    socket.off('data', onData).off('end', drop).resume().setTimeout(STALL_MS, drop);
    const line = received.subarray(0, end > 0 && received[end - 1] === 13 ? end - 1 : end);
    answer(end === -1 || line.length > maxBytes ? undefined : line.toString()).catch(drop);
  };
  socket
    .on('data', onData)
    .on('end', drop)
    .on('error', drop)
    .on('close', () => clearTimeout(deadline));
}
