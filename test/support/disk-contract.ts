import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { snapshot } from './site.ts';
import { siteOn } from './stores.ts';

/** What every store with folders and modes must do alike. */
export function diskContract(start) {
  test('gives programs mode 0755, keeps it under --verify, and follows a change of the setting', async () => {
    const store = await start();
    const site = siteOn(store, {}, { 'static/cgi-bin/book.cgi': '#!/bin/sh\n' });
    const program = join(store.folder, 'cgi-bin/book.cgi');
    const modes = () => [program, join(store.folder, 'index.html')].map((path) => statSync(path).mode & 0o777);
    site.configure({}, { executable: ['cgi-bin/*'] });
    await site.deploy();
    expect([(await site.deploy({ verify: true })).sent, modes()]).toEqual([[], [0o755, 0o644]]);
    chmodSync(program, 0o644);
    expect(await site.deploy({ verify: true })).toMatchObject({ uploaded: [{ reason: 'mode' }], replaced: [] });
    expect(modes()).toEqual([0o755, 0o644]);
    site.configure({});
    expect([(await site.deploy()).sent, modes()]).toEqual([['cgi-bin/book.cgi'], [0o644, 0o644]]);
  });

  test('in a shared root, the group may write to what is new', async () => {
    const store = await start();
    mkdirSync(store.folder, { recursive: true });
    chmodSync(store.folder, 0o2775);
    await siteOn(store, {}, { 'static/a/b/c.txt': '' }).deploy();
    const modes = ['.', 'a', 'a/b', 'a/b/c.txt'].map((name) => statSync(join(store.folder, name)).mode & 0o777);
    expect(modes).toEqual([0o775, 0o775, 0o775, 0o664]);
  });

  test('leaves a folder that stands where a stale file was', async () => {
    const store = await start();
    const site = siteOn(store, {}, { 'static/x': '' });
    await site.deploy();
    await store.remove('x');
    await store.write('x/mine', 'mine');
    rmSync(site.path('static/x'));
    expect((await site.deploy()).warnings).toHaveLength(1);
    await site.expectMirrored({ 'x/mine': 'mine' });
  });

  test.skipIf(!existsSync('/dev/shm'))('writes into a folder that is linked to another disk', async () => {
    const store = await start();
    const elsewhere = mkdtempSync('/dev/shm/triptych-');
    onTestFinished(() => rmSync(elsewhere, { recursive: true }));
    mkdirSync(store.folder, { recursive: true });
    expect(statSync(elsewhere).dev).not.toBe(statSync(store.folder).dev);
    symlinkSync(elsewhere, join(store.folder, 'media'));
    const site = siteOn(store);
    for (const text of ['one', 'two']) {
      site.write({ 'static/media/a.txt': text, 'static/media/b/c.txt': text });
      await site.deploy();
      expect(snapshot(elsewhere)).toEqual({ 'a.txt': text, 'b/c.txt': text });
    }
  });

  test.each([
    ['a/b.txt/mine', /a\/b.txt is a folder, where the site has a file$/],
    ['a', /blog\/a is a file, where the site has a folder$/],
  ])('names the cause when the foreign %s is in the way', async (path, message) => {
    const store = await start();
    await store.write(path, 'theirs');
    expect((await siteOn(store, {}, { 'static/a/b.txt': '' }).tryDeploy()).error.message).toMatch(message);
    expect((await store.files())[path]).toBe('theirs');
  });
}
