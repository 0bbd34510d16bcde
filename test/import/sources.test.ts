import sharp from 'sharp';
import { expect, test } from 'vitest';
import { dated, imported } from '../support/import.ts';
import { readXml } from '../support/readers.ts';

const ID = 'urn:uuid:165b10e8-78c9-45ba-83ef-2f7bd5d89725';

test('a gempost capsule keeps its paths, dates, drafts and feed ids', async () => {
  const fields = (more) => `id: "${ID}"\ntitle: Tea\nupdated: "2024-03-04T10:00:00-05:00"\n${more}`;
  const { output } = await imported({
    'gempost.yaml': 'title: Log\nurl: "gemini://c.example"\npost_path: "/log/{{ year }}/{{ slug }}.gmi"',
    'posts/tea.gmi': 'Words.',
    'posts/tea.yaml': fields('published: "2023-12-31T22:00:00-05:00"'),
    'posts/idea.gmi': 'SECRET',
    'posts/idea.yaml': fields('draft: true'),
    'posts/alone.gmi': '2024-01-01\nSECRET',
    'static/index.gmi': '# Log\n\n=> z.gmi Last\n=> /posts/ Posts',
    'static/z.gmi': '# Z',
  });
  expect(output['gemini/log/2023/tea.gmi']).toContain('Words.');
  expect(readXml(output['gemini/posts/atom.xml']).texts('entry/id')).toEqual([ID]);
  expect(output['gemini/posts/index.gmi']).toContain('log/2023/tea.gmi 2023-12-31');
  expect(output['gemini/index.gmi']).toMatch(/^# Log\n\n=> z.gmi Last\n=> posts\/ Posts/);
});

test('a kiln capsule keeps its permalinks and feeds', async () => {
  const { output, report } = await imported({
    'config.toml': `title = "K"
[[tasks]]
url = "gemini://k.example"
input = [".gmi"]
output = ".gmi"
static_dir = "static"
[tasks.permalinks]
"/log/" = "/{{ .Date.Format \`2006/01\` }}/{{ path.Base .Path }}/"
[[tasks.feeds]]
input_dir = "log"
output = "log/atom.xml"`,
    'content/_index.gmi': 'Welcome.',
    'content/log/2021-06-29-tea.gmi': '# Tea',
    'content/other/2021-07-01-b.gmi': '# B',
    'content/_drafts/2021-06-30-a.gmi': 'SECRET',
    'static/key.txt': 'Key',
  });
  expect(report).toContain('this kiln site');
  expect(readXml(output['gemini/log/atom.xml']).texts('entry/id')).toEqual(['gemini://k.example/2021/06/tea/']);
  expect(output['gemini/index.gmi']).toContain('Welcome.');
  expect(Object.keys(output)).toEqual(expect.arrayContaining(['gemini/other/b/index.gmi', 'gemini/key.txt']));
});

test("a Hugo bundle's photo goes beside its text, keeps its address, and loses its location", async () => {
  const photo = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'red' } })
    .withExifMerge({ IFD3: { GPSLatitude: '51/1 30/1 1/1', GPSMapDatum: 'SECRET' } })
    .jpeg()
    .toBuffer();
  const { output, read } = await imported({
    'config.toml': 'baseURL = "https://h.example"\n[permalinks]\nposts = "/:year/:filename/"',
    'content/posts/tea/index.md': dated('Tea', '', '![A pot](pot.jpg)'),
    'content/posts/tea/pot.jpg': photo,
  });
  expect(read('data/posts/tea/pot.jpg')).toContain('SECRET');
  expect(output).toHaveProperty(['html/2020/tea/pot.jpg']);
});

test("a translation finds the pictures of its original's bundle", async () => {
  const { output } = await imported({
    'config.toml':
      'baseURL = "https://h.example"\n[languages.en]\ncontentDir = "en"\n[languages.fr]\ncontentDir = "fr"',
    'en/posts/tea/index.md': dated('Tea'),
    'en/posts/tea/pot.png': 'png',
    'fr/posts/tea/index.md': dated('Thé', '', '![Pot](pot.png)'),
  });
  expect(output['html/fr/posts/tea/index.html']).toContain('src="pot.png"');
  expect(output).toHaveProperty(['html/fr/posts/tea/pot.png']);
});

test('math, coloured code, smart punctuation and emoji are on where they were', async () => {
  const post = { 'content/posts/a.md': dated('A', '', '"Hot" :tea:\n\n$$x^2$$\n\n```js\nlet a\n```') };
  const on = await imported({
    ...post,
    'config.toml': 'baseURL = "https://h.example"\nenableEmoji = true',
    'layouts/head.html': '<script src="katex.js"></script>',
  });
  expect(on.read('output/html/posts/a/index.html')).toMatch(/“Hot” 🍵.*<math.*hljs-keyword/s);
  const off = await imported({ ...post, 'config.toml': 'base_url = "https://z.example"' });
  expect(off.read('data/articles.ts')).not.toContain('markdown');
});

test("Zola's undated text among the posts is a page", async () => {
  const { output } = await imported({
    'config.toml': 'base_url = "https://z.example"',
    'content/blog/a.md': dated('A'),
    'content/blog/b.md': '+++\ntitle = "B"\n+++\nUndated.',
  });
  expect(output['html/blog/b/index.html']).toContain('Undated.');
});

test.each([
  "{% for post in site.posts %}{% if post.tags contains 'r' %}",
  '{% for post in site.tags[page.topic] %}',
  '{% assign posts = site.posts | where: "tags", "r" %}{% for post in posts %}',
])("Jekyll's feed of one tag, made with %s, holds only that tag's posts", async (loop) => {
  const { output } = await imported({
    '_config.yml': 'url: https://j.example',
    '_posts/2020-01-02-a.md': dated('A', 'tags: r'),
    '_posts/2020-01-02-b.md': dated('B'),
    'r.xml': `---\ntopic: r\n---\n<rss>${loop}<item></item></rss>`,
  });
  expect(readXml(output['html/r.xml']).texts('item/title')).toEqual(['A']);
});

test("a text keeps its address from a collection's page, and the report says so", async () => {
  const { output, report } = await imported({
    'config.toml': 'baseURL = "https://h.example"\n[taxonomies]\nauthor = "authors"',
    'content/posts/a.md': dated('A', 'authors: [lu]'),
    'content/authors/lu/_index.md': '---\ntitle: Lu\n---\nA life.',
  });
  expect(output['html/authors/lu/index.html']).toContain('A life.');
  expect(output['html/all-authors/lu/index.html']).toContain('posts/a/');
  expect(report).toMatch(/authors\/lu\/index.html is taken by content\/authors\/lu\/_index.md/);
});
