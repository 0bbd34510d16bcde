import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { importSite } from '../../src/import/import.ts';
import { build } from '../../src/index.ts';
import { loadSite } from '../../src/load/load-site.ts';
import { readXml } from '../support/readers.ts';
import { REPOSITORY, snapshot, temporaryFolder, triptych, writeFiles } from '../support/site.ts';

const fixture = (kind) => join(REPOSITORY, 'test/fixtures/old-sites', kind);

async function imported(old, encoding) {
  const [root, before] = [temporaryFolder(), snapshot(old)];
  const { kind, report } = await importSite(old, root, { encoding });
  expect(snapshot(old)).toEqual(before);
  const { problems } = await build({ root });
  const { posts, pages } = await loadSite({ root, drafts: true });
  return {
    root,
    kind,
    warnings: problems.filter(({ severity }) => severity === 'warning').map(({ message }) => message),
    report: report.map(({ file, line, message }) => `${file}:${line} ${message}`).join('\n'),
    posts: posts.filter(({ draft }) => !draft).map(({ date, title }) => `${date.day} ${title}`),
    drafts: posts
      .filter(({ draft }) => draft)
      .map(({ title }) => title)
      .sort(),
    pages: pages.map(({ title }) => title),
    read: (name) => readFileSync(join(root, 'output', name), 'utf8'),
    lacking: (names) => names.split(/\s+/).filter((name) => !existsSync(join(root, 'output', name))),
  };
}

test("a cl-yag site keeps every address and its feeds' ids", async () => {
  const site = await imported(fixture('cl-yag'));
  expect(site.posts).toEqual(['2020-03-01 Sharp tools', '2020-01-02 Loud', '2019-12-31 First']);
  expect(
    site.lacking(`html/index.html html/index-titles.html html/2020-03-01-sharp.html html/tag-OpenBSD.html html/tag-C#.html html/rss.xml
      html/rss-gopher.xml html/static/img/knife.png gemini/index.md gemini/_tags_/index.md gemini/OpenBSD/index.md gemini/C#/index.md
      gemini/articles/1.gmi gopher/index.gph gopher/_tags_/index.gph gopher/OpenBSD/index.gph gopher/C#/index.gph gopher/article-1.txt gopher/rss.xml`),
  ).toEqual([]);
  expect(readXml(site.read('html/rss.xml')).texts('guid')[0]).toBe('https://tilde.example/~me/2020-03-01-sharp.html');
  for (const feed of ['html/rss-gopher.xml', 'gopher/rss.xml'])
    expect(readXml(site.read(feed)).texts('guid')[0]).toBe('gopher://tilde.example:70/0/~me/article-sharp.txt');
  expect(site.read('gemini/index.gmi')).toContain('# Tea & notes\n\n## A "small" site; really');
  expect(site.read('gopher/article-loud.txt')).toContain('Author: A guest\nDate: 02 January 2020\n\nquiet words');
  for (const part of [
    ':theme-colour',
    '"lost" has no text',
    'data/hidden.md',
    'templates are not converted',
    'touch ran; cat "$1" | tr a-z A-Z',
  ])
    expect(site.report).toContain(part);
  expect(site.warnings).toEqual([expect.stringContaining('"shout" is not enabled')]);
  expect(existsSync(join(site.root, 'ran'))).toBe(false);

  const config = readFileSync(join(site.root, 'data/articles.ts'), 'utf8');
  writeFiles(site.root, { 'data/articles.ts': config.replaceAll('enabled: false', 'enabled: true') });
  await build({ root: site.root });
  expect(site.read('gopher/article-loud.txt')).toContain('QUIET WORDS');
});

test('a Jekyll site', async () => {
  const site = await imported(fixture('jekyll'));
  expect(site).toMatchObject({
    posts: ['2020-02-02 Suite', '2020-01-31 1.10'],
    drafts: ['Caché', 'Cassé: deux points', 'Idée'],
    pages: ['À propos'],
    warnings: [],
  });
  expect(
    site.lacking(
      'html/2020/02/02/suite.html html/a-propos/index.html html/ancien.html html/assets/tasse.png html/notes/prive.txt',
    ),
  ).toEqual(['html/notes/prive.txt']);
  // It was written late on the 31st, which is the next day in UTC.
  expect(site.read('html/chine/voyage/2020/01/31/Thé-vert.html')).toContain('url=../../02/01/Th%C3%A9-vert.html');
  const page = site.read('html/chine/voyage/2020/02/01/Thé-vert.html');
  for (const part of [
    'href="../../../../../2020/02/02/suite.html"',
    '<code class="language-ruby">puts <span class="hljs-string">&quot;{{ tea }}&quot;',
    '<code>{{ kept }}</code>',
  ])
    expect(page).toContain(part);
  expect(page).not.toMatch(/Secret|\{%/);
  expect(readXml(site.read('html/feed.xml')).texts('entry/id')[0]).toBe('https://example.org/carnet/2020/02/02/suite');
  expect(site.report).toMatch(/Thé-vert.markdown:15 the tag include is not known/);
  expect(site.report).toMatch(/casse.md:2 this is not valid YAML/);
});

test('a Hugo site', async () => {
  const site = await imported(fixture('hugo'));
  expect(site).toMatchObject({
    posts: ['2021-07-01 Mehr {dazu}', '2021-05-06 Grüner Tee!', '2021-05-06 Green tea'],
    drafts: ['Ohne Datum'],
    pages: ['Impressum'],
    warnings: [],
  });
  expect(
    site.lacking(`html/2021/05/grüner-tee/blatt.png html/en/2021/05/green-tea/blatt.png html/notes/mehr/index.html html/impressum/index.html
      html/2021/05/kurz/index.html html/posts/index.html html/tags/index.html html/categories/notizen/index.html html/logo.svg`),
  ).toEqual([]);
  const page = site.read('html/2021/05/grüner-tee/index.html');
  for (const part of [
    '/blatt.png" alt="Ein Blatt"',
    'href="../../../notes/mehr/index.html#ende"',
    'language-go">tea := <span',
  ])
    expect(page).toContain(part);
  expect(site.read('html/alt/tee/index.html')).toContain('url=../../2021/05/gr%C3%BCner-tee/index.html');
  expect(site.read('html/tags/grüner-tee/index.html')).toContain('url=../../tag-Gr%C3%BCner-Tee.html');
  expect(readXml(site.read('html/index.xml')).texts('guid')[0]).toBe('https://example.org/notes/mehr/');
  for (const part of [
    'irgendwann.md:undefined no date was found',
    'plan.org',
    'atom.xml:undefined its address is taken',
  ])
    expect(site.report).toContain(part);
  expect(Object.keys(snapshot(join(site.root, 'unimported')))).toEqual(['content/notes/plan.org', 'static/atom.xml']);
});

test('a Zola site', async () => {
  const site = await imported(fixture('zola'));
  expect(site).toMatchObject({
    kind: 'Zola site',
    posts: ['2022-04-05 Další', '2022-03-04 Čaj'],
    drafts: ['Koncept'],
    warnings: [],
  });
  expect(site.lacking('html/jinde/v1.beta/list.png html/tags/caj/index.html')).toEqual([]);
  expect(site.read('html/blog/caj-zeleny/index.html')).toMatch(
    /href="..\/..\/jinde\/v1.beta\/index.html".*youtube.com\/watch\?v=abc<\/a><\/p>/,
  );
  expect(readFileSync(join(site.root, 'data/articles.ts'), 'utf8')).toContain("mood: 'klid'");
});

test('a folder of Markdown', async () => {
  const site = await imported(fixture('markdown'));
  expect(site).toMatchObject({ posts: ['2023-02-03 More tea', '2023-01-02 On tea'], drafts: ['Tea'], warnings: [] });
  expect(site.read('html/2023-01-02-tea.html')).toContain(
    '<img src="2023/01/02/pot.png" alt="Pot" loading="lazy" /> and <a href="2023-02-03-more%20tea.html">',
  );
  expect(site.lacking('html/tag-green-tea.html')).toEqual([]);
});

test('a folder of gemtext', async () => {
  const site = await imported(fixture('gemlog'));
  expect(site).toMatchObject({
    posts: ['2024-03-04 Dated', '2024-02-03 From the index', '2024-01-02 最初'],
    drafts: ['Undated'],
    warnings: [],
  });
  expect(site.read('gemini/log/2024-01-02-first.gmi')).toContain('=> cup.png Cup\n=> listed.gmi Next');
  expect(site.read('gemini/index.gmi')).toMatch(/^# 茶の日記/);
  expect(site.read('gemini/atom.xml')).toContain('gemini://example.org/~me/log/listed.gmi');
  expect(site.lacking('gemini/log/index.gmi gemini/log/cup.png html/log/cup.png')).toEqual([]);
});

test('a text in an unknown encoding is set aside, and comes over once the encoding is named', async () => {
  const old = temporaryFolder();
  writeFiles(old, { '2020-01-01-a.md': iconv.encode('# Зелёный чай', 'koi8-r') });
  await expect(imported(old)).rejects.toThrow(
    /a.md:1: warning: this file is not UTF-8.*--encoding.*Nothing was written/s,
  );
  writeFiles(old, { 'undated.md': 'Tea.' });
  expect((await imported(old)).report).toMatch(/a.md:1 this file is not UTF-8.*kept in unimported/);
  expect((await imported(old, 'koi8-r')).posts).toEqual(['2020-01-01 Зелёный чай']);
});

test('it refuses to write into the old site, or over another', async () => {
  const [old, full] = [temporaryFolder(), temporaryFolder()];
  writeFiles(old, { 'a.md': '' });
  writeFiles(full, { mine: '' });
  for (const args of [
    [old, join(old, 'new')],
    [old, full],
    [full, temporaryFolder()],
  ])
    expect((await triptych(['import', ...args])).status).toBe(1);
  expect([snapshot(old), snapshot(full)]).toEqual([{ 'a.md': '' }, { mine: '' }]);
});

function importedFrom(files) {
  const old = temporaryFolder();
  writeFiles(old, files);
  return imported(old);
}
const dated = (title, more = '', body = '') => `---\ntitle: "${title}"\ndate: 2020-01-02\n${more}\n---\n${body}`;

test('what Hugo, Zola and Jekyll hid stays hidden', async () => {
  const hugo = await importedFrom({
    'hugo.toml': 'baseURL = "https://example.org/"',
    'content/private/_index.md': '---\ncascade: { draft: true }\n---\n',
    'content/private/a.md': dated('a'),
    'content/posts/b.md': dated('b', 'expiryDate: 2021-01-01'),
    'content/posts/c/index.md': dated('c', 'headless: true'),
    'content/posts/d.md': dated('d', '_build: { render: never }'),
    'content/posts/e.md': dated('e', 'publishDate: 2999-01-01'),
  });
  const zola = await importedFrom({
    'config.toml': 'base_url = "https://example.org"',
    'content/blog/_index.md': '+++\ndraft = true\n+++\n',
    'content/blog/a.md': dated('a'),
  });
  const jekyll = await importedFrom({
    '_config.yml':
      'collections: { team: { output: false } }\ndefaults: [{ scope: { path: _posts/private }, values: { published: false } }]',
    '_posts/private/2020-01-02-a.md': dated('a'),
    '_posts/2999-01-01-b.md': '---\ntitle: b\n---\n',
    '_team/c.md': dated('c'),
  });
  expect(
    [hugo, zola, jekyll].map(({ posts, report }) => [posts, report.match(/comes over as a draft/g).length]),
  ).toEqual([
    [[], 5],
    [[], 1],
    [[], 3],
  ]);
});

test("Hugo's languages, sections, taxonomies and heading ids", async () => {
  const site = await importedFrom({
    'hugo.yaml': `baseURL: https://example.org/
taxonomies: { series: series }
permalinks: { posts: /:year/:title/, til: /:sections/:filename/ }
languages: { en: { contentDir: content/en }, de: { contentDir: content/de, permalinks: { posts: /beitrag/:filename/ } } }`,
    'content/en/posts/a.md': dated(
      "L'été: chaud !",
      'aliases: [old.html]\nseries: [Trip]',
      '[b]({{< ref "/posts/b#own" >}})',
    ),
    'content/en/posts/b.md': dated('B', '', '## Part {#own}'),
    'content/de/posts/b.md': dated('B auf Deutsch'),
    'content/en/til/go/x.md': dated('X'),
    'content/en/docs/Start Here.md': '---\ntitle: Start\n---\n',
  });
  expect(
    site.lacking(
      'html/2020/old.html html/til/x/index.html html/series/trip/index.html html/de/index.html html/docs/start-here/index.html',
    ),
  ).toEqual([]);
  expect(site.read('html/2020/lété-chaud/index.html')).toContain('href="../b/index.html#own"');
  expect(site.read('html/2020/b/index.html')).toMatch(
    /hreflang="de" href="https:\/\/example.org\/de\/beitrag\/b\/".*<h2 id="own">Part/s,
  );
  expect(site.report).not.toContain('anchor');
});

test("Jekyll's collections, redirects and kramdown", async () => {
  const body =
    '* TOC\n{:toc}\n\n1. Item\n\n   {% highlight ruby %}\n   puts 1\n   {% endhighlight %}\n\n{::comment}Secret{:/comment}\n<div markdown="1">\n**After**{: .x} `{: kept}`\n</div>';
  const site = await importedFrom({
    '_config.yml': 'collections: { projects: { output: true, permalink: /p/:name/ } }',
    '_posts/2020-2-3-short.md': `---\ntitle: A &amp; B\n---\n${body}`,
    '_posts/2020-01-02-gone.md': dated('Gone', 'redirect_to: https://other.example/'),
    '_projects/one.md': dated('One'),
    'tags.html': '---\n---\n{% for tag in site.tags %}',
  });
  expect(site).toMatchObject({ posts: ['2020-02-03 A & B'], pages: ['One'] });
  expect(site.read('html/2020/02/03/short.html')).toMatch(
    /^(?!.*(Secret|TOC)).*puts <span class="hljs-number">1<\/span>\n<\/code>.*<strong>After<\/strong> <code>\{: kept\}/s,
  );
  expect(site.read('html/2020/01/02/gone.html')).toContain('url=https://other.example/');
  expect(site.lacking('html/p/one/index.html')).toEqual([]);
});

test("a gemlog's own feed stays live, and its relative links keep their meaning", async () => {
  const feed = '<feed><link href="gemini://cap.example/~me/log/atom.xml"/></feed>';
  const site = await importedFrom({
    'log/atom.xml': feed,
    'log/index.gmi': '# Log',
    'log/2020-01-02-a.gmi': '# A\n=> . Back',
  });
  expect(readXml(site.read('gemini/log/atom.xml')).texts('entry/id')).toEqual([
    'gemini://cap.example/~me/log/2020-01-02-a.gmi',
  ]);
  expect(site.read('gemini/log/2020-01-02-a.gmi')).toContain('=> ./ Back');
});
