// Several checkouts of one site, which deploy to one folder.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { deploy } from '../../src/deploy/deploy.ts';
import { localDisk } from '../../src/deploy/store/local-disk.ts';
import { FUZZ_TIMEOUT, runs } from '../support/arbitraries.ts';
import { cutDisk } from '../support/cut-deploy.ts';
import { post, snapshot, temporaryFolder, writeFiles } from '../support/site.ts';
import { STORES, siteOn } from '../support/stores.ts';

async function repository() {
  const store = await STORES.folder();
  const site = siteOn(store, { posts: [post('a')] }, { '.gitignore': 'output\n.cache\n' });
  let day = 10;
  const git = (...args) => {
    const date = `2026-01-${day++}T00:00:00Z`;
    const env = { PATH: process.env.PATH, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
    execFileSync('git', ['-c', 'user.name=A', '-c', 'user.email=a@example.org', ...args], {
      cwd: site.root,
      env,
      stdio: 'ignore',
    });
  };
  const commit = (posts) => {
    site.configure({ posts });
    git('add', '.');
    git('commit', '-m', 'Write');
  };
  const clone = (...flags) => {
    const root = temporaryFolder();
    git('clone', ...flags, `file://${site.root}`, root);
    return async (options) => (await deploy({ root, ...options }))[0];
  };
  git('init');
  commit([post('a')]);
  return { store, site, commit, clone };
}

test.each([[[]], [['--depth=1']]])(
  'a clone %j that is behind stops before it writes, and names the post',
  async (flags) => {
    const { store, site, commit, clone } = await repository();
    const deployOld = clone(...flags);
    commit([post('a'), post('new')]);
    await site.deploy();
    const before = [await store.files(), statSync(store.folder).mtimeMs];
    const error = {
      message: expect.stringMatching(/behind.*2026-01-31-new.html/),
      fix: expect.stringContaining('git pull'),
    };
    expect(await deployOld({ dryRun: true })).toMatchObject({ error, deleted: ['2026-01-31-new.html'] });
    expect(await deployOld()).toMatchObject({ error, deleted: [] });
    expect([await store.files(), statSync(store.folder).mtimeMs]).toEqual(before);
    expect(await deployOld({ allowDeletes: true })).toMatchObject({ saved: [{ path: '2026-01-31-new.html' }] });
  },
);

test.each([[[]], [['--depth=1']]])('a fresh clone %j removes a post with no flag', async (flags) => {
  const { site, commit, clone } = await repository();
  await site.deploy();
  commit([post('b')]);
  const { error, deleted } = await clone(...flags)();
  expect([error, deleted]).toEqual([undefined, ['2026-01-31-a.html']]);
});

test('copies of deleted files go after 90 days, and those of foreign files stay', async () => {
  const site = siteOn(await STORES.folder());
  const dayOf = (ago) => new Date(Date.now() - ago * 86_400_000).toISOString().slice(0, 10);
  const kept = { [`_deleted_/${dayOf(89)}/a`]: '', 'theirs.html': '' };
  writeFiles(site.path('output/replaced/web'), { ...kept, [`_deleted_/${dayOf(91)}/a`]: '' });
  await site.deploy();
  expect(snapshot(site.path('output/replaced/web'))).toEqual(kept);
});

test('a large file that this checkout sent is not fetched back, unless its size has changed', async () => {
  const store = await STORES.folder();
  const site = siteOn(store, {}, { 'static/a.iso': '', 'static/b.iso': '' });
  for (const name of ['a', 'b']) truncateSync(site.path(`static/${name}.iso`), 17_000_000);
  await site.deploy();
  truncateSync(join(store.folder, 'b.iso'), 17_000_001);
  rmSync(site.path('static'), { recursive: true });
  expect(await site.deploy()).toMatchObject({ deleted: ['a.iso'], saved: [] });
  expect(await store.exists('b.iso')).toBe(true);
});

test('whoever takes turns, what leaves the target is saved or is an older form of a page', FUZZ_TIMEOUT, async () => {
  const name = fc.constantFrom('a', 'b', 'c/d');
  const who = fc.nat(2);
  const turn = fc.oneof(
    fc.record({ does: fc.constantFrom('write', 'write', 'remove'), who, name }),
    fc.record({ does: fc.constantFrom('edit there', 'remove there'), name }),
    {
      weight: 2,
      arbitrary: fc.record({
        does: fc.constant('deploy'),
        who,
        verify: fc.boolean(),
        cut: fc.option(fc.nat(60), { freq: 2 }),
      }),
    },
  );
  let stepsLeft = Infinity;
  cutDisk(localDisk)(undefined, () => stepsLeft-- <= 0);
  vi.stubEnv('PATH', '');

  const holds = async (turns) => {
    const store = await STORES.folder();
    const sites = [0, 1, 2].map(() => siteOn(store, { gemini: undefined, gopher: undefined }));
    const watched = async () => Object.entries(await store.files()).filter(([path]) => path.endsWith('.own'));
    // Every content is new and of one length, so that neither a size nor a hash can be mistaken for another's.
    let count = 100;
    const written = new Set();
    for (const { does, who, name, verify, cut } of turns) {
      const [site, path] = [sites[who], `${name}.own`];
      if (does === 'write') site.write({ [`static/${path}`]: [...written.add(`w${count++}`)].at(-1) });
      if (does === 'remove') rmSync(site.path(`static/${path}`), { force: true });
      if (does === 'edit there') await store.write(path, `h${count++}`);
      if (does === 'remove there') rmSync(join(store.folder, path), { force: true });
      if (does !== 'deploy') continue;
      const before = await watched();
      stepsLeft = cut ?? Infinity;
      const { error } = await site.tryDeploy({ verify });
      stepsLeft = Infinity;
      if (cut === null) expect(error).toBeUndefined();
      const [after, saved] = [new Map(await watched()), Object.values(snapshot(site.path('output/replaced')))];
      for (const [path, content] of before.filter(([path, content]) => after.get(path) !== content)) {
        if (!after.has(path)) expect(written, 'only our own bytes are deleted').toContain(content);
        if (!after.has(path) || !written.has(content)) expect(saved, path).toContain(content);
        else expect(after.get(path)).toBe(readFileSync(site.path(`static/${path}`), 'utf8'));
      }
      if (!error) expect(existsSync(join(store.folder, '.triptych-uploads'))).toBe(false);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(turn, { minLength: 15, maxLength: 30 }), holds), runs(12));
});
