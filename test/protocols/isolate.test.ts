import { expect, test, vi } from 'vitest';
import { requireBundled } from '../../src/base/package.ts';
import { makeSite, post } from '../support/site.ts';

/** A text as the web's feeds carry it, with one name for the prefix of its ids. */
async function inFeed(text) {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': text, 'data/pot.png': 'x' });
  await site.build();
  const [{ content_html: html }] = JSON.parse(site.read('html/feed.json')).items;
  return html.replace(/\bt\w{6}-/g, 'OWN-').trim();
}

test.each([
  ['closes what is left open', '<div><b>\n\nTea', '<div><b>\n<p>Tea</p>\n</b></div>'],
  ['drops end tags that close nothing', 'Tea</div></p> pot</br>lid', '<p>Tea pot<br>lid</p>'],
  ['drops comments', 'Tea <!-- mine -->pot\n\n<div><!--\n\nmine\n\nmine', '<p>Tea pot</p>\n<div></div>'],
  ['drops what acts on the whole page', '<base href="/"><body>Tea</body>', 'Tea'],
  ['keeps text as text', '<div>x<y <i>&lt;z&gt;</i></div>', '<div>x&lt;y <i>&lt;z&gt;</i></div>'],
  [
    'keeps a script, and its ids',
    '<p id="a"><script>a < b && c</script></p>',
    '<p id="a"><script>a < b && c</script></p>',
  ],
  [
    'gives ids a prefix',
    "<svg viewBox='0 0 1 1'><g id=a /><use href='#a'/></svg>",
    `<p><svg viewBox='0 0 1 1'><g id="OWN-a" /><use href="#OWN-a"/></svg></p>`,
  ],
  [
    'keeps styles to itself',
    '<style>#a > b { background: url(pot.png) }</style><p id="a">Tea',
    '<style>@scope {#OWN-a > b { background: url(https://example.org/~u/pot.png) }}</style><p id="OWN-a">Tea</p>',
  ],
  ['makes addresses whole', '<img src=pot.png alt=Pot>', '<img src="https://example.org/~u/pot.png" alt=Pot>'],
  ['adds no space where a paragraph ends early', '<div>\n\na</div>*b*c', '<div>\n<p>a</p>\n</div><em>b</em>c'],
  ['shows nothing of an end tag with space in it', '<p>Tea</p\n>\n\n## <i>Pot</i>', '<p>Tea</p>\n<h2><i>Pot</i></h2>'],
])('in a feed, raw HTML %s', async (_, text, expected) => {
  expect(await inFeed(text)).toBe(expected);
});

test('in a feed, a tag that a text leaves open does not take in its footnotes', async () => {
  const html = await inFeed('<div hidden>\n\nTea[^1]\n\n[^1]: <b>Hot');
  expect(html).toMatch(/<\/div>\n<section class="footnotes".*<p><b>Hot<\/b> <a /s);
});

test("a long text's raw HTML is parsed once for its pages, the feeds and the home page", async () => {
  const write = vi.spyOn(requireBundled('htmlparser2').Parser.prototype, 'write');
  const text = `<div id="once"><code>Tea</code></div>\n\n${'A paragraph of several words.\n\n'.repeat(50)}`;
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': text });
  await site.build();
  const parses = write.mock.calls.filter(([html]) => html.includes('once'));
  write.mockRestore();
  expect(site.read('html/atom.xml')).toContain('-once"><code>Tea</code>');
  expect(parses).toHaveLength(1);
});
