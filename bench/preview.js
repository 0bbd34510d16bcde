// Times the way from a saved text to the new page, by asking a preview server for it until it has the new words.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, median } from './measure.js';

const SAVES = 7;
const POLL_MS = 4;

async function untilShown(url, words) {
  const read = () => fetch(url).then((response) => (response.ok ? response.text() : ''));
  for (const start = Date.now(); !(await read().catch(() => '')).includes(words); await sleep(POLL_MS))
    if (Date.now() - start > 300_000) throw new Error(`${url} never showed "${words}"`);
}

/** `restMs` lets the server finish all that a save sets off. */
export async function saveToPage({ commandFor, cwd, env, text, page, restMs }) {
  const port = await freePort();
  const [program, ...args] = commandFor(String(port));
  const server = spawn(program, args, { cwd, env, stdio: 'ignore' });
  const url = `http://127.0.0.1:${port}/${page}`;
  try {
    appendFileSync(text, '\nReady to start.\n');
    await untilShown(url, 'Ready to start.');
    const times = [];
    for (let save = 0; save < SAVES; save++) {
      await sleep(restMs);
      const start = performance.now();
      appendFileSync(text, `\nSave number ${save}.\n`);
      await untilShown(url, `Save number ${save}.`);
      times.push((performance.now() - start) / 1000);
    }
    return median(times);
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}
