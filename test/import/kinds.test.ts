import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dated, imported } from '../support/import.ts';
import { readXml } from '../support/readers.ts';
import { snapshot, temporaryFolder, triptych, writeFiles } from '../support/site.ts';

const having = (...names) => Object.fromEntries(names.map((name) => [name, expect.any(String)]));

test('Hexo', async () => {
  const { output, report } = await imported({
    '_config.yml': 'title: T\nurl: https://blog.example',
    'db.json': 'SECRET',
    'scaffolds/post.md': dated('SECRET'),
    'themes/t/a.css': 'SECRET',
    'source/_posts/tea.md': 'title: Tea\ndate: 2020-01-02\ntags:\n- green\n---\n{% asset_img p.png "A pot" %}',
    'source/_posts/tea/p.png': 'png',
    'source/_posts/locked.md': 'title: Locked\ndate: 2020-01-02\ntags:\n- a\npassword: SECRET\n---\nSECRET',
    'source/_posts/locked/p.png': 'SECRET',
    'source/_drafts/idea.md': dated('SECRET'),
    'source/about/index.md': dated('About'),
  });
  expect(output).toMatchObject(
    having('html/2020/01/02/tea/p.png', 'html/about/index.html', 'html/tags/green/index.html'),
  );
  expect(output['html/2020/01/02/tea/index.html']).toContain('src="p.png" alt="A pot"');
  expect(output['gemini/atom.xml']).toContain('gemini://blog.example/');
  expect(report).toMatch(/this Hexo site.*guessed from blog.example/s);
});

test("Hexo's and Octopress's tags, a page's own title, and a file that only looks like front matter", async () => {
  const body =
    '{{ page.title }}\n\n{% quote Lu Yu %}\nBoil.\n{% endquote %}\n\n{% code lang:c %}\nint a;\n{% endcode %}';
  const { read, output } = await imported({
    '_posts/2020-01-02-a.md': dated('Tea', '', body),
    'pgp.txt': '-----BEGIN PGP PUBLIC KEY BLOCK-----\n',
  });
  expect(read('data/posts/2020-01-02-a.md')).toBe('Tea\n\n> Boil.\n> \n> — Lu Yu\n\n```c\nint a;\n```');
  expect(output['html/pgp.txt']).toContain('BEGIN PGP');
});

test("Zola's lists keep their feeds and numbered pages, and its ignored files stay out", async () => {
  const post = (day) => `+++\ntitle = "T"\ndate = 2020-01-0${day}\n[taxonomies]\ntags = ["Hot Tea"]\n+++\nText.`;
  const { output } = await imported({
    'config.toml':
      'base_url = "https://z.example"\nignored_static = ["*.psd"]\ntaxonomies = [{ name = "tags", feed = true }]',
    'content/blog/_index.md': '+++\ngenerate_feeds = true\npaginate_by = 1\n+++\n',
    'content/blog/a.md': post(1),
    'content/blog/b.md': post(2),
    'content/other/c.md': post(3),
    'static/layers.psd': 'SECRET',
  });
  const ids = (path) => readXml(output[`html/${path}`]).texts('entry/id').join(' ').replaceAll('https://z.example', '');
  expect(ids('blog/atom.xml')).toBe('/blog/b/ /blog/a/');
  expect(ids('tags/hot-tea/atom.xml')).toBe('/other/c/ /blog/b/ /blog/a/');
  expect(output['html/blog/page/2/index.html']).toContain('refresh');
});

test('a project whose only Markdown is its README is refused', async () => {
  const old = temporaryFolder();
  writeFiles(old, { 'README.md': '# My blog', 'content/2020-01-02-tea.dj': 'Tea.' });
  expect(await triptych(['import', old, temporaryFolder()])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is not a kind of site that can be imported'),
  });
});

test('Eleventy', async () => {
  const { output } = await imported({
    '.eleventy.js': 'module.exports = (c) => { c.addPassthroughCopy("src/css"); return { dir: { input: "src" } } }',
    '.eleventyignore': 'src/posts/ignored.md',
    'src/css/a.css': '',
    'src/posts/posts.json': '{ "permalink": "/blog/{{ page.fileSlug }}/" }',
    'src/posts/2020-01-02-tea.md': dated('Tea'),
    'src/posts/ignored.md': dated('SECRET'),
    'src/posts/none.md': dated('SECRET', 'permalink: false'),
    'src/posts/2020-01-03-js.md': '---js\nconst draft = true;\n---\nSECRET',
    'src/blog.njk': '{% for post in collections.posts %}{% endfor %}',
    'src/feed.njk': '---\npermalink: /feed/feed.xml\n---\n<feed>',
  });
  expect(output).toMatchObject(
    having('html/blog/tea/index.html', 'html/blog/index.html', 'html/css/a.css', 'html/feed/feed.xml'),
  );
});

test('an Obsidian vault', async () => {
  const { output } = await imported({
    '.obsidian/app.json': '{}',
    '.trash/old.md': dated('SECRET'),
    'Green tea.md': dated('Tea', '', 'Shown %%SECRET%% `%%kept%%` [[Other]] [x](Other.md#Green-Tea)\n\n%%\nSECRET\n%%'),
    'Other.md': dated('Second', 'tags: ["#leaf"]', '## Green Tea'),
    'a.md': dated('SECRET', 'publish: false'),
    'b.md': dated('SECRET', 'private: true'),
  });
  expect(output['html/2020-01-02-Green tea.html']).toMatch(/%%kept%%.*Other.html">Other.*Other.html#green-tea/);
  expect(output).toHaveProperty(['html/tag-leaf.html']);
});

test('a phlog keeps every selector', async () => {
  const { output } = await imported({
    gophermap: 'My hole\n\n02020-01-02 Tea\t/~me/log/tea.txt\thole.example\t70\n',
    'log/tea.txt': 'Words.',
    'log/gophermap': '0Tea\ttea.txt\n',
    'about.txt': 'Me.',
    'README.md': '# Read me',
  });
  expect(output).toMatchObject(having('gopher/about.txt', 'gopher/log/gophermap', 'gopher/README.md'));
  expect(output['gopher/gophermap']).toMatch(/My hole.*02020-01-02 Tea\t\/~me\/log\/tea.txt\thole.example/s);
});

test("Jekyll's source folder, tables, tag pages and unknown tags", async () => {
  const { output, report } = await imported({
    '_config.yml': 'source: site\nurl: https://blog.example',
    'notes.txt': 'SECRET',
    'site/_posts/2020-01-03-a.md': `---\ntitle: A\ndate: 2020-01-03 15.45\ntags: tea\n---\n| a | b |\n|---+---|\n| 1 | 2 |\n\n| c | d |\n\n${'{% chart %}\n'.repeat(900)}`,
    'site/tag/tea.md': '---\nlayout: tag\ntag: tea\n---\n',
  });
  expect(output['html/2020/01/03/a.html'].match(/<table/g)).toHaveLength(2);
  expect(output['html/tag/tea.html']).toContain('url=../tag-tea.html');
  expect(report).toMatch(
    /tag chart is not known \(900 times\)\n(.*:\d+: \{% chart %\}\n){3} +and 897 more\n +Its words/,
  );
});

test("Hugo's own 404 page replaces ours", async () => {
  const { output } = await imported({
    'hugo.toml': 'baseURL = "https://blog.example/"',
    'content/lost.md': '---\ntitle: Lost\nurl: /404.html\n---\n{{< highlight c >}}List<T> a;{{< / highlight >}}',
  });
  expect(output['html/404.html']).toContain('List&lt;T&gt; a;');
});

const UNKNOWN = { 'astro.config.mjs': '', 'src/tea.md': dated('On tea'), 'src/idea.md': dated('Idea', '', 'SECRET') };

test('an unknown generator is named as such, and publishes nothing', async () => {
  const { report } = await imported(UNKNOWN, { status: 1 });
  expect(report.split('\n\n').at(-1)).toMatch(/^error: this kind of site is not recognised.*--built/s);
});

test('with its output, it keeps its addresses and ids, and the report proves it', async () => {
  const item = '<item><link>https://blog.example/p/1/</link><guid>urn:one</guid></item>';
  const { output, report } = await imported(
    {
      ...UNKNOWN,
      'dist/index.html': '<title>Blog</title>',
      'dist/p/1/index.html': '<title>On tea | Blog</title>',
      'dist/page/2/index.html': '',
      'dist/a.woff2': 'font',
      'dist/atom.xml': `<rss><channel>${item}</channel></rss>`,
    },
    { flags: (old) => ['--built', join(old, 'dist')] },
  );
  expect(readXml(output['html/atom.xml']).texts('guid')).toEqual(['urn:one']);
  expect(output['html/p/1/index.html']).toContain('Text.');
  expect(report).toMatch(/1 of 1 old feed ids are kept.\n\n5 of 5 old addresses answer.\n$/);
});

const item = (id, content, more = {}) => {
  const fields = {
    post_id: id,
    post_name: `p${id}`,
    post_date: '2020-01-02 10:00:00',
    post_type: 'post',
    status: 'publish',
    ...more,
  };
  return `<item><title>Post &amp;amp; ${id}</title><link>https://blog.example/2020/p${id}/</link><guid>https://blog.example/?p=${id}</guid>
<category domain="category" nicename="tea">Tea</category><content:encoded><![CDATA[${content}]]></content:encoded>
${Object.entries(fields)
  .map(([key, value]) => `<wp:${key}>${value}</wp:${key}>`)
  .join('')}
<wp:comment><wp:comment_author_email>SECRET@example.org</wp:comment_author_email></wp:comment></item>`;
};
const exported = (...items) =>
  `<?xml version="1.0"?><rss><channel><title>Blog</title><link>https://blog.example</link><wp:wxr_version>1.2</wp:wxr_version>${items.join('')}</channel></rss>`;

test('a WordPress export', async () => {
  const classic =
    'One <em>a</em> &lt;b&gt;\nline\n\n<!--more-->\n\n[caption id="x"]<img src="https://blog.example/wp-content/uploads/p.png"> A pot[/caption]';
  const blocks = '<!-- wp:paragraph --><p>Block</p><!-- /wp:paragraph --><iframe src="https://v.example/"></iframe>';
  const hidden = [{ status: 'private' }, { status: 'draft' }, { status: 'trash' }, { post_password: 'x' }];
  const { root, output, report, read } = await imported(
    { 'e.xml': exported(item(1, classic), item(2, blocks), ...hidden.map((more, n) => item(3 + n, 'SECRET', more))) },
    { from: 'e.xml' },
  );
  expect(read('data/p1.md')).toMatch(/^One \*a\* \\<b> {2}\nline\n\n<!--more-->\n\n<figure><img .*<figcaption>A pot/);
  expect(read('data/p2.md')).toBe('Block\n\n<iframe src="https://v.example/"></iframe>\n');
  expect(output).toMatchObject(having('html/2020/p1/index.html', 'html/category/tea/index.html'));
  expect(readXml(output['html/feed/index.html']).texts('guid')).toEqual([
    'https://blog.example/?p=1',
    'https://blog.example/?p=2',
  ]);
  expect(Object.values(snapshot(root)).join()).not.toContain('SECRET@');
  expect(report).toContain('static/wp-content/uploads/');
});

test("WordPress's code, bare addresses and tight emphasis", async () => {
  const text = '[python]a < b[/python]\n\nhttps://a.example/a_b_c <strong>(a)</strong>b';
  const { output } = await imported({ 'e.xml': exported(item(1, text)) }, { from: 'e.xml' });
  expect(output['html/2020/p1/index.html']).toMatch(
    /language-python">a &lt; b.*href="https:\/\/a.example\/a_b_c".*<strong>\(a\)<\/strong>b/s,
  );
});

test.each([
  ['cut short', exported(item(1, 'a')).slice(0, -20)],
  ['an ordinary feed', '<rss><channel></channel></rss>'],
  ['full of entities', `<!DOCTYPE rss [<!ENTITY a "aaaa">]>${exported('<item>&a;</item>').slice(21)}`],
  ['nested without end', `<rss>${'<a>'.repeat(100_000)}`],
])('an export that is %s is refused, and leaves nothing', async (_, text) => {
  const folder = temporaryFolder();
  writeFiles(folder, { 'e.xml': text });
  expect(await triptych(['import', 'e.xml', 'new'], { cwd: folder })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/e.xml:\d+: error: this is not a whole WordPress export/),
  });
  expect(existsSync(join(folder, 'new'))).toBe(false);
});

test('an export in a legacy encoding is refused until the encoding is named', async () => {
  const folder = temporaryFolder();
  const item = '<wp:post_type>page</wp:post_type><wp:post_name>a</wp:post_name><title>\x93Th\xe9\x94</title>';
  const text = `<rss><channel><wp:wxr_version>1.2</wp:wxr_version><item>${item}</item></channel></rss>`;
  writeFiles(folder, { 'e.xml': Buffer.from(text, 'latin1') });
  const importing = (...flags) => triptych(['import', 'e.xml', 'new', ...flags], { cwd: folder });
  expect(await importing()).toMatchObject({ status: 1, stderr: expect.stringMatching(/not all UTF-8.*--encoding/s) });
  await importing('--encoding', 'windows-1252');
  expect(readFileSync(join(folder, 'new/data/articles.ts'), 'utf8')).toContain("title: '“Thé”'");
});

test("WordPress's passages for members, former names and nested categories", async () => {
  const parent =
    '<wp:category><wp:category_nicename>tea</wp:category_nicename><wp:category_parent>drinks</wp:category_parent></wp:category>';
  const custom = (key, value) => ({
    postmeta: `<wp:meta_key>${key}</wp:meta_key><wp:meta_value>${value}</wp:meta_value>`,
  });
  const items = [
    item(1, 'One<!--nextpage-->Two', custom('_wp_old_slug', 'first')),
    item(2, 'Free<!-- wp:jetpack/paywall /-->SECRET'),
    item(3, '[private]SECRET[/private]'),
    item(4, 'SECRET', custom('_jetpack_newsletter_access', 'paid_subscribers')),
  ];
  const { output } = await imported({ 'e.xml': exported(parent, ...items) }, { from: 'e.xml' });
  expect(output).toMatchObject(having('html/category/drinks/tea/feed/index.html'));
  for (const path of ['2020/first', '2020/p1/2']) expect(output[`html/${path}/index.html`]).toContain('/2020/p1/"');
});

test.each([
  [
    'Hugo',
    {
      'config.toml': 'baseURL = "https://h.example"',
      'content/posts/a.md': dated('A', '', 'Shown {{< comment >}}SECRET{{< /comment >}}'),
      'content/posts/b.md': dated('B', '', '<div hidden>SECRET</div>'),
    },
  ],
  [
    'Zola',
    {
      'config.toml': 'base_url = "https://z.example"',
      'content/a.md': dated('A', '', 'Shown {% comment() %}SECRET{% end %}'),
    },
  ],
  [
    'Eleventy',
    {
      '.eleventy.js': '',
      'posts/a.md': dated('A', '', 'Shown {# SECRET #} {% # SECRET %}'),
      'posts/b.md': dated('SECRET', 'eleventyComputed: { permalink: false }'),
    },
  ],
  [
    'Obsidian',
    {
      '.obsidian/publish.json': '{ "excluded": ["diary"] }',
      'a.md': dated('A', '', 'Shown'),
      'diary/b.md': dated('SECRET'),
    },
  ],
  [
    'Pelican',
    {
      'pelicanconf.py': "EXTRA_PATH_METADATA = {'wip': {'status': 'draft'}}",
      'content/a.md': dated('A', '', 'Shown'),
      'content/wip/b.md': dated('SECRET'),
    },
  ],
  [
    'a phlog',
    { gophermap: '-2020-01-03.txt\n', '2020-01-02.txt': 'Shown', '2020-01-03.txt': 'SECRET', 'cgi-bin/a': 'SECRET' },
  ],
  ['a capsule', { '2020-01-02.gmi': 'Shown', 'cgi-bin/a.py': 'SECRET' }],
])('what %s showed to nobody stays hidden', async (_, files) => {
  expect((await imported(files)).output['html/atom.xml']).toContain('Shown');
});

test("a Hugo section's aliases and Hexo's nested categories keep their addresses", async () => {
  const hugo = await imported({
    'config.toml': 'baseURL = "https://h.example"',
    'content/posts/_index.md': '---\naliases: [/blog/]\n---\n',
    'content/posts/a.md': dated('A'),
    'static/a.scss': '@import "gone";',
  });
  expect(hugo.output['html/blog/index.html']).toContain('refresh');
  const hexo = await imported({
    '_config.yml': 'source_dir: source',
    'source/_posts/a.md': dated('A', 'categories: [A, B]'),
  });
  expect(hexo.output['html/categories/A/B/index.html']).toContain('tag-B.html');
});

test("Hexo's HTML texts, its maps of terms, and the bare words in its tags", async () => {
  const tags =
    '{% link Hexo docs https://hexo.example/docs %} {% post_link h Read this next false %} {% asset_img wide p.png 300 My red kettle %}';
  const { output, read } = await imported({
    '_config.yml':
      'url: https://blog.example\npermalink: :category/:title/\ncategory_map: { 生活: life }\ntag_map: { 茶: tea }',
    'db.json': '',
    'source/_posts/a.md': dated('A', 'categories: 生活\ntags: 茶', tags),
    'source/_posts/h.html': dated('H', '', '<p>In HTML.</p>'),
    'source/wip.html': dated('Wip', 'password: SECRET', '<p>SECRET</p>'),
    'source/list.ejs': '<%# SECRET %>',
  });
  expect(output).toMatchObject(
    having('html/life/a/index.html', 'html/categories/life/index.html', 'html/tags/tea/index.html'),
  );
  expect(output['html/uncategorized/h/index.html']).toContain('In HTML.');
  expect(read('data/posts/a.md')).toBe(
    '[Hexo docs](<https://hexo.example/docs>) [Read this next](<h.html>) ![My red kettle](<p.png>)',
  );
});

test("a friend's hole is not taken for a phlog's own, and a post that is a menu is named", async () => {
  const { output, report } = await imported({
    gophermap: '0About me\tabout.txt\n0My friend\t/~friend/about.txt\tfriend.example\t70\n',
    'about.txt': 'Me.',
    'log/20200102-tea/gophermap': 'Words.',
    'drafts/2020-02-02-wip.txt': 'SECRET',
  });
  expect(output['gopher/gophermap'].match(/.*friend\.example.*/g)).toEqual([
    '0My friend\t/~friend/about.txt\tfriend.example\t70',
  ]);
  expect(report).toMatch(/this post is a menu.*log\/20200102-tea\/gophermap/s);
});

test("a capsule's drafts and tools are set aside, unless it links to them", async () => {
  const { output } = await imported({
    'index.gmi': '# Log\n=> setup.sh My script\n=> story-drafts/ My story so far\n',
    'drafts/2020-02-02-wip.gmi': '# SECRET',
    'story-drafts/2020-02-03-one.gmi': '# One',
    'setup.sh': 'echo',
    'deploy.sh': 'SECRET',
    Makefile: 'SECRET',
  });
  expect(output).toMatchObject(having('gemini/setup.sh', 'gemini/story-drafts/2020-02-03-one.gmi'));
});

test("Python-Markdown's own marks", async () => {
  const { read } = await imported({
    'pelicanconf.py': "SITENAME = 'T'\nPATH = 'content'",
    'content/a.md': 'Title: A\nDate: 2020-01-02\n\n#Head\n\n    :::python\n    #x\n\nAnd\n\n    #!/bin/sh\n    y\n',
  });
  expect(read('data/a.md')).toBe('# Head\n\n    #x\n\nAnd\n\n    #!/bin/sh\n    y\n');
});
