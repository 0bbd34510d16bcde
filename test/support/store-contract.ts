import { randomBytes } from 'node:crypto';
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mediaTypeOf } from '../../src/base/text/media-types.ts';
import { post, snapshot, temporaryFolder } from './site.ts';
import { MANIFEST, siteOn } from './stores.ts';

const manyPosts = (count) => Array.from({ length: count }, (_, n) => post(`p${n}`, { summary: 'A post.' }));

/** Stops a deploy, as Ctrl-C does, once it has sent `path`. */
function stopAfter(path) {
  const stop = new AbortController();
  const advanced = ({ uploaded }) => uploaded.some((file) => file.path === path) && stop.abort();
  return { signal: stop.signal, listener: { built() {}, waiting() {}, ended() {}, advanced } };
}

/** What every store must do alike. */
export function storeContract(start) {
  test('mirrors the tree, then sends nothing, even from another checkout', async () => {
    const files = {
      'static/empty': '',
      'static/a b/thé & +.txt': 'x',
      "static/100% <odd>?#'(=*).txt": 'x',
      'static/big.bin': randomBytes(3_000_001),
    };
    const site = siteOn(await start(), { posts: [post('a'), post('secret', { draft: true })] }, files);
    await site.build({ drafts: true });
    expect((await site.deploy()).sent.join()).not.toContain('secret');
    await site.expectMirrored();
    const checkout = temporaryFolder();
    for (const folder of ['data', 'static']) cpSync(site.path(folder), `${checkout}/${folder}`, { recursive: true });
    expect((await site.deploy({ root: checkout })).sent).toEqual([]);
    expect((await site.deploy({ verify: true })).sent).toEqual([]);
  });

  test('moves only the file that changed, and everything when forced', async () => {
    const site = siteOn(await start(), {}, { 'static/pet.txt': 'cat', 'static/full': 'x' });
    const { sent } = await site.deploy();
    site.write({ 'static/pet.txt': 'cot', 'static/full': '' });
    expect((await site.deploy()).sent.sort()).toEqual(['full', 'pet.txt']);
    await site.expectMirrored();
    expect((await site.deploy({ force: true })).sent.sort()).toEqual(sent.sort());
  });

  test('deletes only what it deployed, and takes "already gone" for success', async () => {
    const store = await start();
    await store.write('keep.pdf', 'theirs');
    await store.write('../blog-old/a', 'theirs');
    const site = siteOn(store, { posts: [post('a', { tags: ['tea'] }), post('b')] });
    await site.deploy();
    await store.remove('2026-01-31-b.html');
    site.configure({ posts: [post('a', { draft: true }), post('c')] });
    expect((await site.deploy()).deleted.sort()).toEqual(['2026-01-31-a.html', '2026-01-31-b.html', 'tag-tea.html']);
    await site.expectMirrored({ 'keep.pdf': 'theirs' });
    expect(await store.exists('../blog-old/a')).toBe(true);
  });

  test('sends nothing before what it links to', async () => {
    const site = siteOn(
      await start(),
      { posts: [post('old')] },
      { 'data/new.md': '![p](p.png)', 'data/p.png': '', 'static/hand.html': '' },
    );
    await site.deploy();
    site.configure({ feeds: { tags: true }, posts: [post('new', { tags: ['tea'] }), post('old')] });
    site.write({ 'static/hand.html': '<a href="2026-01-31-new.html">' });
    const { sent } = await site.deploy();
    const order = [
      'p.png',
      '2026-01-31-new.html',
      'tag-tea.html',
      'tag-tea.atom.xml',
      '2026-01-31-old.html',
      'index-titles.html',
      'index.html',
      'atom.xml',
    ];
    expect(sent.filter((path) => order.includes(path))).toEqual(order);
    expect(sent.indexOf('hand.html')).toBeGreaterThan(sent.indexOf('tag-tea.html'));
  });

  test('adopts the equal files of an existing copy', async () => {
    const store = await start();
    const site = siteOn(store, { posts: [post('a')] }, { 'static/pet.txt': 'cat' });
    await site.build();
    for (const [path, text] of Object.entries({ ...snapshot(site.path('output/html')), 'pet.txt': 'cot' })) {
      await store.write(path, Buffer.from(text, 'latin1'), mediaTypeOf(path));
    }
    expect((await site.deploy()).uploaded).toMatchObject([{ path: 'pet.txt', reason: 'differs' }]);
    await site.expectMirrored();
  });

  test('repairs drift under --verify', async () => {
    const store = await start();
    const site = siteOn(store, {}, { 'static/pet.txt': 'cat' });
    await site.deploy();
    await store.write('pet.txt', 'cot', mediaTypeOf('pet.txt'));
    await store.remove('index.html');
    expect((await site.deploy()).sent).toEqual([]);
    expect((await site.deploy({ verify: true })).uploaded).toMatchObject([
      { path: 'pet.txt', reason: 'differs' },
      { path: 'index.html', reason: 'missing' },
    ]);
    await site.expectMirrored();
  });

  test('writes nothing anywhere in a dry run, which tells the truth', async () => {
    const store = await start();
    const site = siteOn(store, { posts: [post('a')] });
    const planned = await site.deploy({ dryRun: true });
    expect([await store.files(), existsSync(site.path('output')), existsSync(site.path('.cache'))]).toEqual([
      {},
      false,
      false,
    ]);
    expect((await site.deploy()).sent.sort()).toEqual(planned.sent.sort());
  });

  test('refuses to delete much of the site without the flag', async () => {
    const store = await start();
    const site = siteOn(store, { posts: manyPosts(20) });
    await site.deploy();
    const before = await store.files();
    site.configure({});
    expect((await site.tryDeploy()).error).toEqual({
      message: expect.stringContaining('delete 20 of the 31'),
      fix: expect.stringContaining('--allow-deletes'),
    });
    expect(await store.files()).toEqual(before);
    await site.deploy({ allowDeletes: true });
    await site.expectMirrored();
  });

  test('resumes, and sends again a file whose edit was reverted', async () => {
    const store = await start();
    const site = siteOn(store, { posts: [post('gone'), post('a')] }, { 'static/pet.txt': 'cat' });
    await site.deploy();
    site.write({ 'static/pet.txt': 'cot', 'static/new.txt': 'new' });
    site.configure({ posts: [post('a')] });
    expect((await site.tryDeploy(stopAfter('pet.txt'))).error.message).toBe('interrupted');
    expect(await store.files()).toMatchObject({ 'pet.txt': 'cot', '2026-01-31-gone.html': expect.any(String) });
    site.write({ 'static/pet.txt': 'cat' });
    const { sent } = await site.deploy();
    expect([sent.includes('pet.txt'), sent.includes('new.txt')]).toEqual([true, false]);
    await site.expectMirrored();
  });

  test('does not claim a file that it only meant to replace', async () => {
    const store = await start();
    const site = siteOn(store, {}, { 'static/first.txt': '' });
    await store.write('about.html', 'theirs');
    site.configure({ pages: [{ id: 'about', title: 'About' }] });
    await site.tryDeploy(stopAfter('first.txt'));
    site.configure({});
    await site.deploy();
    await site.expectMirrored({ 'about.html': 'theirs' });
  });

  test.each([{}, { force: true }])('saves a foreign file before it overwrites it, with %j', async (options) => {
    const store = await start();
    const site = siteOn(store);
    await store.write('index.html', 'theirs');
    expect((await site.deploy({ ...options, dryRun: true })).replaced).toEqual([{ path: 'index.html' }]);
    expect((await site.deploy(options)).replaced).toEqual([
      { path: 'index.html', copy: 'output/replaced/web/index.html' },
    ]);

    await store.write('a/later.txt', 'cat');
    site.write({ 'static/a/later.txt': 'cot' });
    site.configure({ title: 'Edited' });
    await site.deploy(options);
    await store.write('index.html', 'edited there');
    await site.deploy({ ...options, verify: true });
    expect(snapshot(site.path('output/replaced/web'))).toEqual({
      'a/later.txt': 'cat',
      'index.html': 'theirs',
      'index.html~': 'edited there',
    });
    await site.expectMirrored();
  });

  test.each(['this release', 'release 1.0'])(
    'refuses another site that %s deployed, unless forced',
    async (release) => {
      const store = await start();
      await siteOn(store, { title: 'Tea & toast', posts: [post('a')] }).deploy();
      const { site: _, ...unnamed } = JSON.parse((await store.files())[MANIFEST]);
      if (release === 'release 1.0') await store.write(MANIFEST, JSON.stringify(unnamed));
      const before = await store.files();
      const other = siteOn(store, { title: 'Other', url: 'https://other.example/' });
      expect((await other.tryDeploy()).error.message).toContain(
        'another site, "Tea & toast" at https://example.org/~u/',
      );
      expect(await store.files()).toEqual(before);
      await other.deploy({ force: true });
      await other.expectMirrored();
      const { 'index.html': home, '2026-01-31-a.html': stale } = before;
      expect(snapshot(other.path('output/replaced/web'))).toMatchObject({
        'index.html': home,
        '2026-01-31-a.html': stale,
      });
      for (const config of [{ title: 'Other' }, { title: 'Renamed' }]) {
        other.configure(config);
        expect((await other.deploy()).replaced).toEqual([]);
      }
    },
  );

  test('saves and names what it deletes, and leaves a stale file that someone changed', async () => {
    const store = await start();
    const site = siteOn(store, {}, { 'static/gone/a.txt': 'ours', 'static/gone/b.txt': 'ours' });
    await site.deploy();
    await store.write('gone/b.txt', 'mine');
    rmSync(site.path('static'), { recursive: true });
    const told = {
      deleted: ['gone/a.txt'],
      saved: [{ path: 'gone/a.txt' }],
      warnings: [{ message: expect.stringMatching(/^gone.b.txt .* is left/) }],
    };
    expect(await site.deploy({ dryRun: true })).toMatchObject(told);
    const report = await site.deploy();
    expect(report).toMatchObject(told);
    expect(readFileSync(site.path(report.saved[0].copy), 'utf8')).toBe('ours');
    expect((await site.deploy({ verify: true })).warnings).toEqual([]);
    await site.expectMirrored({ 'gone/b.txt': 'mine' });
  });

  test('saves a change that was made on the target before it sends a newer file', async () => {
    const store = await start();
    const site = siteOn(store, {}, { 'static/pet.txt': 'cat' });
    await site.deploy();
    await store.write('pet.txt', 'cut');
    site.write({ 'static/pet.txt': 'cot' });
    await site.deploy();
    expect(snapshot(site.path('output/replaced/web'))).toEqual({ 'pet.txt': 'cut' });
  });

  test('sends everything again to a target that was emptied but for its manifest', async () => {
    const store = await start();
    const site = siteOn(store);
    const { sent } = await site.deploy();
    for (const path of sent) await store.remove(path);
    expect((await site.deploy()).sent.sort()).toEqual(sent.sort());
  });

  test('refuses a second site of the same title, but not a site that has moved', async () => {
    const store = await start();
    const site = siteOn(store, { posts: [post('a'), post('b')] });
    await site.deploy();
    const second = siteOn(store, { url: 'https://second.example/', posts: [post('c')] });
    expect((await second.tryDeploy()).error.message).toContain('another site');
    site.configure({ url: 'https://moved.example/', posts: [post('a')] });
    expect((await site.deploy()).deleted).toEqual(['2026-01-31-b.html']);
  });

  test('lets a file become a folder and back', async () => {
    const site = siteOn(await start());
    for (const name of ['x', 'x/y/z', 'x']) {
      rmSync(site.path('static'), { recursive: true, force: true });
      site.write({ [`static/${name}`]: name });
      await site.deploy();
      await site.expectMirrored();
    }
  });

  test('stays true through two deploys at once', async () => {
    const store = await start();
    const sites = ['one', 'two'].map((title) => siteOn(store, { title, posts: [post(title), ...manyPosts(15)] }));
    await Promise.all(sites.map((site) => site.deploy()));
    const live = await store.files();
    await sites[live['2026-01-31-one.html'] ? 0 : 1].expectMirrored();
    await sites[0].deploy();
    await sites[0].expectMirrored();
  });

  const manifestWith = (fields) => JSON.stringify({ version: 1, tree: 'html', files: {}, pending: {}, ...fields });

  test.each([
    ['{"version":1,"fil', /is damaged/],
    [manifestWith({ version: 2 }), /newer Triptych/],
    [manifestWith({ tree: 'gemini' }), /holds the gemini tree/],
    [manifestWith({ files: { '../blog-old/a': { sha256: '' } } }), /outside the site/],
    [manifestWith({ pending: { '/a': '' } }), /outside the site/],
  ])('changes nothing under the manifest %s', async (manifest, message) => {
    const store = await start();
    await store.write(MANIFEST, manifest);
    await store.write('../blog-old/a', 'theirs');
    expect((await siteOn(store).tryDeploy()).error.message).toMatch(message);
    expect([await store.files(), await store.exists('../blog-old/a')]).toEqual([{ [MANIFEST]: manifest }, true]);
  });
}

export function largeSiteContract(start) {
  test('keeps 1,100 posts equal, and sends few files for a small edit', { timeout: 300_000 }, async () => {
    const site = siteOn(await start(), { posts: manyPosts(1100) });
    await site.deploy();
    await site.expectMirrored();
    expect((await site.deploy()).sent).toEqual([]);
    expect((await site.deploy({ verify: true })).sent).toEqual([]);
    site.write({ 'data/p0.md': 'Word of p0.\n' });
    const { sent } = await site.deploy();
    expect(sent).toContain('2026-01-31-p0.html');
    expect(sent.length).toBeLessThanOrEqual(8);
    await site.expectMirrored();
  });
}
