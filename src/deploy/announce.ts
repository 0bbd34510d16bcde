// Tells a target's `after` program, and the aggregators in its `notify`, what a deploy has changed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { packageVersion } from '../base/package.ts';
import { codeOf, fail, messageOf, type Problem } from '../base/problems.ts';
import { askGemini } from '../protocols/gemini/client.ts';

const AGAIN = 'The files are in place, and the next deploy runs it again.';

export async function runAfter(
  [program = '', ...args]: string[],
  paths: string[],
  root: string,
  signal?: AbortSignal,
): Promise<void> {
  // What it prints goes to standard error, which keeps --json whole.
  const child = spawn(program, args, { cwd: root, stdio: ['pipe', 2, 2], signal });
  // A program need not read its input.
  child.stdin?.on('error', () => {}).end(paths.map((path) => `${path}\n`).join(''));
  const [status, killer] = await once(child, 'exit').catch((error: unknown) =>
    fail(`after: ${program} could not be started (${codeOf(error) ?? messageOf(error)})`, {
      fix: `Name an executable program, and give each argument a string of its own. ${AGAIN}`,
    }),
  );
  if (status !== 0) fail(`after: ${program} ended with ${killer ?? `status ${status}`}`, { fix: AGAIN });
}

async function request(url: URL, signal: AbortSignal): Promise<void> {
  if (url.protocol === 'gemini:') {
    const status = await askGemini(url, signal);
    if (!/^[23]/.test(status)) throw new Error(status ? `it answered ${status}` : 'it gave no Gemini reply');
    return;
  }
  const response = await fetch(url, { signal, headers: { 'user-agent': `Triptych/${packageVersion()}` } });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`it answered ${response.status}`);
}

/** Gives a warning for each address that could not be told. */
export async function notify(
  addresses: string[],
  feedUrl: string,
  timeoutMs: number,
): Promise<Pick<Problem, 'message' | 'fix'>[]> {
  const warnings = addresses.map(async (address) => {
    const url = new URL(address.replaceAll('{feed}', encodeURIComponent(feedUrl)));
    const signal = AbortSignal.timeout(timeoutMs);
    try {
      await request(url, signal);
      return [];
    } catch (error) {
      const reason = (error as Error).cause ?? error;
      const cause = signal.aborted ? 'no answer in time' : (codeOf(reason) ?? messageOf(reason));
      // The rest of the address may hold a token.
      const message = `${url.protocol}//${url.host} was not told of the new feed: ${cause}`;
      return [{ message, fix: 'Check the address in notify, or open it yourself.' }];
    }
  });
  return (await Promise.all(warnings)).flat();
}
