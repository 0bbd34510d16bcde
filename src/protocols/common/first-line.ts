import type { Socket } from 'node:net';

/** Sends a request of one line, as Gemini and Gopher clients do, and gives the first line of the reply. */
export async function firstLine(socket: Socket, request: string, signal: AbortSignal): Promise<string> {
  signal.addEventListener('abort', () => socket.destroy(signal.reason as Error));
  socket.write(`${request}\r\n`);
  let text = '';
  for await (const chunk of socket) {
    text += String(chunk);
    if (text.includes('\n') || text.length > 1100) break;
  }
  return text.split('\n')[0]?.trimEnd() ?? '';
}
