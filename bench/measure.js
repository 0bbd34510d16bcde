import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { cpus, tmpdir, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const TRIPTYCH = [process.execPath, fileURLToPath(new URL('../bin/triptych.cjs', import.meta.url))];

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'triptych-bench-'));
  process.on('exit', () => remove(folder));
  return folder;
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

export function remove(...paths) {
  for (const path of paths) rmSync(path, { recursive: true, force: true });
}

export function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Runs a whole process, and gives its wall time in seconds. */
export async function timed([program, ...args], options = {}) {
  const start = performance.now();
  const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'pipe'], ...options });
  const [errors, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]).catch((error) => {
    throw error.code === 'ENOENT'
      ? new Error(`${program} is missing: see docs/performance.md for what to install`)
      : error;
  });
  if (status !== 0) throw new Error(`${program} failed:\n${errors.slice(-2000)}`);
  return (performance.now() - start) / 1000;
}

/** The same, with its peak memory. */
export async function measured(command, options) {
  const report = join(tmpdir(), `triptych-bench-${process.pid}`);
  const seconds = await timed(['/usr/bin/time', '-f', '%M', '-o', report, ...command], options);
  const megabytes = Number(readFileSync(report, 'utf8')) / 1024;
  remove(report);
  return { seconds, megabytes };
}

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const line = (row) => `| ${row.map((cell, column) => String(cell).padEnd(widths[column])).join(' | ')} |`;
  console.log([rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(line).join('\n'));
  console.log();
}

export function printMachine() {
  console.log(
    `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
  );
}
