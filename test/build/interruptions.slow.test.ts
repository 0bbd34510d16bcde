import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, rmSync, watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FUZZ_TIMEOUT, runs } from '../support/arbitraries.ts';
import { COMMAND, makeSite, post, run } from '../support/site.ts';

const versionOf = (name) => ({
  title: name,
  posts: Array.from({ length: 150 }, (_, n) => post(n % 3 ? `p${n}` : `${name}${n}`, { tags: [`${name}${n % 9}`] })),
});
const published = (site) =>
  Object.fromEntries(Object.entries(site.output()).filter(([name]) => !name.includes('.triptych-')));

async function twoVersions() {
  const site = makeSite();
  const outputs = {};
  for (const name of ['old', 'new']) {
    site.configure(versionOf(name));
    rmSync(site.path('output'), { recursive: true, force: true });
    await site.build();
    outputs[name] = site.output();
  }
  return { site, outputs };
}

test('a build killed at any moment leaves no torn file, and the next equals a clean one', FUZZ_TIMEOUT, async () => {
  const { site, outputs } = await twoVersions();
  const moment = fc.tuple(
    fc.constantFrom('.triptych-lock', '.triptych-files.json'),
    fc.nat(40),
    fc.constantFrom('old', 'new'),
  );
  const property = fc.asyncProperty(moment, async ([sign, delay, next]) => {
    site.configure(versionOf('old'));
    await site.build();
    site.configure(versionOf('new'));
    // The lock appears as rendering starts, and the record changes as publishing does.
    const watcher = watch(site.path('output'), async (_, name) => {
      if (name !== sign) return;
      await sleep(sign.endsWith('lock') ? delay * 10 : delay);
      child.kill('SIGKILL');
    });
    const child = spawn(process.execPath, [COMMAND, 'build'], { cwd: site.root, stdio: 'ignore' });
    await once(child, 'exit');
    watcher.close();
    for (const [name, text] of Object.entries(published(site)))
      expect([outputs.old[name], outputs.new[name]], name).toContain(text);
    site.configure(versionOf(next));
    await site.build();
    expect(site.output()).toEqual(outputs[next]);
    expect(
      readdirSync(site.path('output/gemini')).filter((name) => name.startsWith(next === 'old' ? 'new' : 'old')),
    ).toEqual([]);
  });
  await fc.assert(property, { ...runs(8), endOnFailure: true });
});

test('a build that cannot write a whole file says so, and changes nothing', async () => {
  const { site, outputs } = await twoVersions();
  site.configure(versionOf('old'));
  const { status, stderr } = await run('sh', ['-c', 'ulimit -f 16; exec "$0" "$1" build', process.execPath, COMMAND], {
    cwd: site.root,
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/error: a file is larger than this account may write\n.*\n$/),
  ]);
  expect(site.output()).toEqual(outputs.new);
  await site.build();
  expect(site.output()).toEqual(outputs.old);
});

test('builds at once take turns', async () => {
  const { site, outputs } = await twoVersions();
  site.configure(versionOf('old'));
  const results = await Promise.all([
    site.cli(['build']),
    site.cli(['build']),
    site.cli(['build']),
    site.build().then(() => ({ status: 0 })),
  ]);
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  expect(site.output()).toEqual(outputs.old);
});
