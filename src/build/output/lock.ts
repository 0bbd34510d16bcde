import { readFileSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ABSENT, ignoringCodes, makeFolder } from '../../base/files/operations.ts';
import { codeOf, fail } from '../../base/problems.ts';

const PATIENCE_MS = 120_000;
const POLL_MS = 50;
// A process writes its name just after it makes the file. One that is still empty after this long was killed.
const NAMING_MS = 2000;

const heldHere = new Set<string>();

function isAbandoned(file: string): boolean {
  const [pid, host] =
    ignoringCodes(ABSENT, () => readFileSync(file, 'utf8'))
      ?.trim()
      .split(' ') ?? [];
  const age = Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
  if (!host) return age > NAMING_MS;
  if (host !== hostname()) return age > PATIENCE_MS;
  if (Number(pid) === process.pid) return !heldHere.has(file);
  return !isRunning(Number(pid));
}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function create(file: string): boolean {
  const made = ignoringCodes(['EEXIST', 'ENOENT'], () => {
    writeFileSync(file, `${process.pid} ${hostname()}\n`, { flag: 'wx' });
    return true;
  });
  return made ?? false;
}

/** Under a second lock, or of two waiting processes one could remove the lock that the other has just taken. */
function removeIfAbandoned(file: string): void {
  if (!isAbandoned(file)) return;
  const turn = `${file}-removal`;
  if (isAbandoned(turn)) rmSync(turn, { force: true });
  if (!create(turn)) return;
  if (isAbandoned(file)) rmSync(file, { force: true });
  rmSync(turn, { force: true });
}

/** Runs `action` while no other Triptych works in the output folder. */
export async function withLock<Result>(output: string, action: () => Promise<Result>): Promise<Result> {
  const file = join(output, '.triptych-lock');
  const existed = statSync(output, { throwIfNoEntry: false }) !== undefined;
  for (let waited = 0; ; waited += POLL_MS) {
    makeFolder(output);
    removeIfAbandoned(file);
    if (create(file)) break;
    if (waited > PATIENCE_MS) {
      fail('another build or deploy is at work here', {
        file,
        fix: 'Wait for it. If none is running, delete this file.',
      });
    }
    await sleep(POLL_MS);
  }
  heldHere.add(file);
  try {
    return await action();
  } finally {
    heldHere.delete(file);
    rmSync(file, { force: true });
    if (!existed) ignoringCodes(['ENOTEMPTY', 'EEXIST', 'ENOENT'], () => rmdirSync(output));
  }
}
