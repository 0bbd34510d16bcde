import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';

/** Reads a line from the terminal without showing it. */
export function askSecret(question: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true });
  process.stderr.write(question);
  return new Promise<string>((resolve) => {
    reader.once('line', resolve).once('close', () => resolve(''));
    reader.once('SIGINT', () => {
      process.emit('SIGINT');
      resolve('');
    });
  }).finally(() => {
    reader.close();
    process.stderr.write('\n');
  });
}
