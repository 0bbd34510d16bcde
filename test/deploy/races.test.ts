// Another deploy acts at the worst moment.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LOCK_FILE, TargetLock } from '../../src/deploy/lock.ts';
import { post } from '../support/site.ts';
import { MANIFEST, STORES, siteOn } from '../support/stores.ts';

test('a deploy that ends just before this one takes the lock is not forgotten', async () => {
  const store = await STORES.folder();
  const [ours, theirs] = [siteOn(store), siteOn(store, {}, { 'static/theirs.txt': 'x' })];
  await ours.deploy();
  ours.write({ 'static/ours.txt': 'x' });
  const request = TargetLock.prototype.request;
  const spy = vi.spyOn(TargetLock.prototype, 'request').mockImplementationOnce(async function () {
    await theirs.deploy();
    return request.call(this);
  });
  onTestFinished(() => spy.mockRestore());
  const { saved } = await ours.deploy();
  expect(saved.map(({ path }) => path)).toEqual(['theirs.txt']);
  await ours.expectMirrored();
});

test('a deploy that has lost its lock deletes nothing, and leaves the lock to its new holder', async () => {
  const store = await STORES.folder();
  const site = siteOn(store, { posts: [post('a'), post('b')] });
  await site.deploy();
  site.configure({ posts: [post('a')] });
  const advanced = () => writeFileSync(join(store.folder, LOCK_FILE), '{"token":"theirs"}');
  const { error, deleted } = await site.tryDeploy({ listener: { built() {}, waiting() {}, ended() {}, advanced } });
  expect([error.message, deleted]).toEqual(['another deploy has taken over this target', []]);
  expect(Object.keys(await store.files())).toEqual(expect.arrayContaining(['2026-01-31-b.html', LOCK_FILE, MANIFEST]));
});
