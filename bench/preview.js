// Times the way from a saved text to the new page in `triptych serve`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, TRIPTYCH } from './measure.js';

export async function saveToPage(root, text, env) {
  const [node, command] = TRIPTYCH;
  const ports = ['http', 'gemini', 'gopher'].flatMap((name) => [`--${name}-port`, '0']);
  const server = spawn(node, [command, 'serve', '--follow', ...ports], {
    cwd: root,
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    let log = '';
    while (!log.includes('Watching')) log += (await once(server.stdout, 'data'))[0];
    const [web] = /http:\S+/.exec(log);
    const events = (await fetch(`${web}_triptych/events`)).body.pipeThrough(new TextDecoderStream()).getReader();
    const times = [];
    for (let save = 0; save < 9; save++) {
      await sleep(1000);
      const start = performance.now();
      appendFileSync(text, `\nSave number ${save}.\n`);
      let path;
      while (!path) path = /"edited":\{"html":"([^"]+)"/.exec((await events.read()).value)?.[1];
      if (!(await (await fetch(web + path)).text()).includes(`Save number ${save}.`))
        throw new Error('the page is stale');
      times.push((performance.now() - start) / 1000);
    }
    await events.cancel();
    return median(times);
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}
