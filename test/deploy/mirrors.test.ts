import { expect, test } from 'vitest';
import { menuItems, readXml } from '../support/readers.ts';
import { makeSite, post, snapshot } from '../support/site.ts';

const SECOND = 'gopher://second.example/1/users/u/';
const deploy = {
  first: { tree: 'gopher', to: 'first' },
  second: { tree: 'gopher', to: 'second', url: SECOND },
  onion: { tree: 'html', to: 'onion', url: 'http://abc.onion' },
};
const files = { 'data/a.md': '![Pot](p.png)\n\n[B](https://example.org/~u/2026-01-31-b.html)', 'data/p.png': 'png' };

test('a target with a url gets its tree as built for that address, with the same feed ids', async () => {
  const site = makeSite({ deploy, posts: [post('a'), post('b')] }, files);
  expect(await site.cli(['deploy'])).toMatchObject({ status: 0, stderr: '' });
  const [first, second, onion] = ['first', 'second', 'onion'].map((name) => snapshot(site.path(name)));
  expect(first).toMatchObject(snapshot(site.path('output/gopher')));
  expect(Object.keys(second)).toEqual(Object.keys(first));
  const items = menuItems(second.gophermap).filter(({ type }) => '01'.includes(type));
  expect(new Set(items.map(({ host, selector }) => host + selector.slice(0, 9)))).toEqual(
    new Set(['second.example/users/u/']),
  );
  expect(second['article-a.txt']).not.toContain('gopher://example.org');
  expect(readXml(second['atom.xml']).texts('id')).toEqual(readXml(first['atom.xml']).texts('id'));
  expect(readXml(second['rss.xml']).texts('item/link')[0]).toBe('gopher://second.example/0/users/u/article-a.txt');
  expect(onion['2026-01-31-a.html']).toContain('<a href="2026-01-31-b.html">B</a>');

  site.write({ 'data/b.md': 'Edited.' });
  const sent = async (...flags) =>
    JSON.parse((await site.cli(['deploy', 'second', '--json', ...flags])).stdout).targets[0].uploaded;
  const planned = await sent('--dry-run');
  expect(planned.map(({ path }) => path)).toEqual(['article-b.txt', 'atom.xml', 'rss.xml']);
  expect(await sent()).toEqual(planned);
});

test('a mirror’s url must be of its tree’s protocol', async () => {
  const site = makeSite({ deploy: { second: { tree: 'gemini', to: 'second', url: SECOND } } });
  expect(await site.errors()).toMatchObject([
    { message: expect.stringMatching(/second.url.*is not a gemini:\/\/ address/) },
  ]);
});

test('files are reported in the order of a dry run, though a large one ends last', async () => {
  const statics = { 'static/a.bin': 'a'.repeat(20_000_000), 'static/b.bin': 'b', 'static/c.bin': 'c' };
  const site = makeSite({ deploy: { onion: deploy.onion } }, statics);
  const sent = async (...flags) =>
    JSON.parse((await site.cli(['deploy', '--json', ...flags])).stdout).targets[0].uploaded.map(({ path }) => path);
  const planned = await sent('--dry-run');
  expect(planned).toContain('a.bin');
  expect(await sent()).toEqual(planned);
});
