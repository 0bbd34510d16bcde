import { posix } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { StoreError } from '../../src/deploy/store/store.ts';
import { readHtml } from './readers.ts';
import { post, snapshot } from './site.ts';
import { siteOn } from './stores.ts';

const DISK_OPERATIONS = [
  'read',
  'write',
  'replace',
  'rename',
  'unlink',
  'stat',
  'rewrite',
  'makeFolder',
  'removeFolder',
  'listFolder',
];

/** Makes each operation on a disk fail once `isCut` says so, as if the process had died. */
export const cutDisk = (disk) => (_store, isCut) => {
  for (const name of DISK_OPERATIONS) {
    const original = disk[name];
    const spy = vi.spyOn(disk, name).mockImplementation(function (...args) {
      return isCut() ? Promise.reject(new StoreError('permanent', 'cut')) : original.apply(this, args);
    });
    onTestFinished(() => spy.mockRestore());
  }
};

function deadLinks(files) {
  const dead = [];
  const reached = new Set(['index.html']);
  for (const name of reached) {
    if (files[name] === undefined) dead.push(name);
    const links = name.endsWith('.html') ? readHtml(files[name] ?? '').links : [];
    for (const link of links.filter((url) => !/^(#|\w+:)/.test(url)))
      reached.add(posix.join(posix.dirname(name), link));
  }
  return dead;
}

/** `replacesInOneStep` is false for a server that must move a file away before it can put in the new one. */
export function cutDeployContract(start, installCut, replacesInOneStep = true) {
  test('cut at any step, it leaves whole files and live links, and the next deploy converges', {
    timeout: 600_000,
  }, async () => {
    const store = await start();
    const site = siteOn(store, {}, { 'data/new.md': '![p](img/p.png)', 'data/img/p.png': 'png' });
    const versions = [
      [post('kept'), post('gone', { tags: ['before'] })],
      [post('new', { tags: ['after'] }), post('kept')],
    ];
    const outputs = [];
    let stepsLeft = Infinity;
    installCut(store, () => stepsLeft-- <= 0);
    const deploy = (version) => {
      site.configure({ posts: versions[version] });
      return site.tryDeploy();
    };
    for (const version of [1, 0]) {
      await deploy(version);
      outputs[version] = snapshot(site.path('output/html'));
    }

    let step = 0;
    for (let hasFailed = true; hasFailed; step++) {
      stepsLeft = step;
      hasFailed = (await deploy(1)).error !== undefined;
      stepsLeft = Infinity;
      const live = Object.fromEntries(
        Object.entries(await store.files()).filter(([name]) => !name.startsWith('.triptych-')),
      );
      for (const [name, text] of Object.entries(live))
        expect([outputs[0][name], outputs[1][name]], `${name} at step ${step}`).toContain(text);
      const isBeingReplaced = (name) => !replacesInOneStep && name in outputs[0] && name in outputs[1];
      expect(
        deadLinks(live).filter((name) => !isBeingReplaced(name)),
        `step ${step}`,
      ).toEqual([]);
      // Half the time the edit is carried through, and half the time it is taken back.
      for (const version of step % 2 ? [1, 0] : [0]) {
        expect((await deploy(version)).error).toBeUndefined();
        await site.expectMirrored();
      }
    }
    expect(step).toBeGreaterThan(15);
  });
}
