import { spawn } from 'node:child_process';
import { expect, onTestFinished } from 'vitest';
import { COMMAND, temporaryFolder } from './site.ts';

export const ANY_PORTS = ['--http-port', '0', '--gemini-port', '0', '--gopher-port', '0'];

/** Runs `triptych serve` until the test ends. */
export async function serve(site, { args = [], state = temporaryFolder() } = {}) {
  const child = spawn(process.execPath, [COMMAND, 'serve', ...ANY_PORTS, ...args], {
    cwd: site.root,
    env: { ...process.env, XDG_STATE_HOME: state },
  });
  const preview = { child, log: '' };
  const exited = new Promise((resolve) => child.on('exit', resolve));
  onTestFinished(() => child.kill() && exited);
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      preview.log += text;
    });
  }
  await eventually(() => preview.log).toContain('Watching');
  const [web, gemini, gopher] = ['Web', 'Gemini', 'Gopher']
    .map((name) => new RegExp(`^  ${name} +(\\S+)`, 'm').exec(preview.log)?.[1])
    .map((url) => url && new URL(url));
  return Object.assign(preview, {
    web,
    gemini,
    gopher,
    exited,
    page: async (path) => (await fetch(new URL(path, web))).text(),
  });
}

export const eventually = (read) => expect.poll(read, { timeout: 30_000 });
