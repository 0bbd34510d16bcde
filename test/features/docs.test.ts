// Builds the example in each section of the manual's feature pages.
import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { check } from '../../src/check/check.ts';
import { makeSite, REPOSITORY } from '../support/site.ts';

const POST = { html: 'html/2026-01-01-a.html', gemini: 'gemini/articles/a.gmi', gopher: 'gopher/article-a.txt' };
const named = (site, pattern) => Object.keys(site.output()).filter((name) => pattern.test(name));

/** For each section: files, and what they must hold. */
const RESULTS = {
  'Data files': { 'gemini/index.gmi': 'On the shelf: Sencha, Assam' },
  Collections: {
    'html/index.html': '<a href="series/index.html">Series</a>',
    'gemini/series/index.gmi': '=> basics/ Basics (2)',
    'gemini/series/basics/index.gmi': '2026-01-01 Picking\n\n=> page-2/ Next page\n=> atom.xml',
    'gopher/series/basics/page-2/gophermap': '02026-02-01 Steeping',
    'html/series/basics/atom.xml': /Steeping.*Picking/s,
    'html/guests/index.html': /^(?!.*Picking).*Steeping/s,
  },
  'Permalinks and redirects': {
    'html/2026/01/tea/index.html': 'href="../../../style.css"',
    'html/old.html': 'url=2026/01/tea/index.html',
    'gemini/old.gmi': '=> log/tea.gmi Tea',
    'gemini/tags/green/index.gmi': '=> ../../log/tea.gmi',
    'gopher/old.txt': 'gopher://example.org/0/~u/article-tea.txt',
  },
  'Wiki links': {
    [POST.gemini]: 'See Steeping[1], the next step[1], Steeping[1] or this[1].\n\n=> b.gmi',
    'gemini/articles/b.gmi': '=> a.gmi Linked from: Picking',
    'html/2026-02-01-b.html': 'Linked from: <a',
  },
  'Word count, contents and Gravatar': {
    [POST.html]: /5 words, 1 min .*gravatar.com\/avatar\/[\da-f]{64}.*<a href="#hot-water">Hot water/s,
    [POST.gopher]: 'Contents\n--------\n\n- Hot water',
  },
  'Smart punctuation': { [POST.gemini]: '“It’s *hot*” – wait… `"as is"`' },
  'Passages for one protocol': {
    [POST.html]: /^(?!.*small net).*everyone/s,
    'html/atom.xml': /^(?!.*small net)/s,
    [POST.gopher]: 'For everyone.\n\nFor the small net.',
  },
  'Templates in a text': { [POST.html]: 'the <em>html</em> form of post 1 of 1', [POST.gopher]: 'the *gopher* form' },
  Languages: {
    'html/2026-01-02-the.html':
      /lang="fr".*hreflang="en" href="https:\/\/example.org\/~u\/2026-01-01-tea.html".*2 janvier 2026.*Avant/s,
    'gemini/articles/tea.gmi': '=> the.gmi Français: Thé',
    'gemini/fr/index.gmi': /^# Notes: Français\n\n=> \.\.\/ English\n=> atom.xml Flux .*=> \S+ 2026-01-02 Thé\n/s,
    'html/fr/rss.xml': '<language>fr</language>',
  },
  Highlighting: {
    [POST.html]: /href="highlight.css".*<span class="hljs-keyword">const<\/span>/s,
    'html/highlight.css': 'prefers-color-scheme: dark',
    [POST.gemini]: '```js\nconst cups = 2;',
  },
  'Styles, scripts and icons'(site) {
    const [css, js] = ['css', 'js'].map(
      (extension) => named(site, new RegExp(`site\\.[\\da-f]{10}\\.${extension}$`))[0],
    );
    expect([site.read(css), site.read(js), named(site, /scss|site\.(css|js)/)]).toEqual([
      'p a{color:green}\n',
      'console.log("hello");\n',
      [],
    ]);
    for (const name of [css, js, 'html/icon.svg'])
      expect(site.read('html/index.html')).toContain(`="${name.slice(5)}"`);
  },
  async Pictures(site) {
    expect(site.read(POST.html)).toContain(
      '<img src="hill.w960.jpg" alt="A hillside" width="960" height="1920" srcset="hill.w480.jpg 480w, hill.w960.jpg 960w"',
    );
    const pictures = named(site, /jpg$/);
    expect(pictures).toEqual([
      'gemini/articles/hill.w320.jpg',
      'gopher/hill.w320.jpg',
      'html/hill.w480.jpg',
      'html/hill.w960.jpg',
    ]);
    for (const name of pictures) {
      const { width, height, exif } = await sharp(site.path(`output/${name}`)).metadata();
      expect([`w${width}.jpg`, height, exif]).toEqual([name.split('hill.')[1], width * 2, undefined]);
    }
  },
  Themes: { 'gemini/index.gmi': '# Notes, plainly' },
  Search: {
    'html/index.html': /^(?!.*<script).*href="search.html"/s,
    'html/search-index.js': '2026-01-01-a.html',
    'gemini/index.gmi': /^(?!.*Search)/s,
  },
  Outputs: {
    'html/shelf.txt': /^Sencha\nAssam$/,
    'html/teas/Assam.html': '<em>Assam</em>',
    'gemini/teas/Assam.gmi': '# Assam\n\nAll about *Assam*.',
    'gopher/teas/Sencha.txt': 'All about *Sencha*.',
    'gemini/count.gmi': '2 teas',
  },
  Helpers: { 'gemini/index.gmi': '# NOTES' },
  Plugins: { [POST.gemini]: 'A *fine* colour.\n\nEnd of Tea.', [POST.gopher]: 'A *fine* color.' },
  'Colours and fonts': { 'html/index.html': /href="style.css">\n<link rel="stylesheet" href="custom.css">/ },
  'The home page and the header': { 'html/index.html': /^(?!.*Thank you)/s, 'html/thanks.html': 'Thank you' },
  'A menu of your own': {
    'html/index.html': /<nav>\n<a href="tags.html">Tags<.*\n.*code.example.*\n<\/nav>/,
    'gemini/index.gmi': '\n\n=> _tags_/ Tags\n=> https://code.example/me Code\n',
    'gopher/gophermap': 'hCode\tURL:https://code.example/me',
  },
  'A footer': {
    'html/tags.html': /content="teal">\n<\/head>.*Made by hand/s,
    'gemini/index.gmi': '=> atom.xml My feed',
  },
  async Photos(site) {
    expect(site.read('html/2026-01-01-walk.html')).toContain(
      'og:image" content="https://example.org/~u/hill.w1200.jpg"',
    );
    expect((await sharp(site.path('output/html/hill.w1200.jpg')).metadata()).autoOrient.width).toBeLessThanOrEqual(
      1200,
    );
  },
  'Renaming a post': {
    'html/2026-01-01-tea.html': 'url=2026-01-01-green-tea.html',
    'gemini/articles/tea.gmi': '=> green-tea.gmi',
    'gopher/article-tea.txt': 'article-green-tea.txt',
    'html/atom.xml': '<id>https://example.org/~u/2026-01-01-tea.html</id>',
    'gemini/atom.xml': '<id>gemini://example.org/~u/articles/tea.gmi</id>',
    'gopher/atom.xml': '<id>gopher://example.org/0/~u/article-tea.txt</id>',
  },
  'A series': {
    'html/2026-01-01-picking.html': /Part of Basics.*<strong[^>]*>Picking.*steeping.html">Steeping/s,
    'gemini/articles/steeping.gmi': '## Part of Basics\n\n=> picking.gmi 1. Picking\n2. Steeping',
    'gopher/article-steeping.txt': '1. Picking\n  gopher://example.org/0/~u/article-picking.txt',
  },
  Scheduling: { 'html/index.html': /^(?!.*Later)/s },
  'Comments by e-mail': {
    [POST.html]: /<link rel="me" href="https:\/\/social.example\/@me">.*mailto:me@example.org\?subject=Re%3A%20Tea/s,
    'gemini/index.gmi': '=> https://social.example/@me social.example/@me',
  },
  'Publishing from GitHub Actions'(site) {
    const workflow = parse(readFileSync(site.path('.github/workflows/publish.yml'), 'utf8'));
    expect(workflow.jobs.publish.steps.at(-1).run).toMatch(/^make deploy/);
  },
};

const sections = ['features', 'extending', 'recipes']
  .flatMap((page) =>
    readFileSync(`${REPOSITORY}/docs/${page}.md`, 'utf8')
      .split(/(?<!```md\n?)\n## /)
      .slice(1),
  )
  .map((text) => [text.split('\n')[0], text])
  .filter(([title]) => title !== 'The library');

test('every section has a result to check', () => {
  expect(sections.map(([title]) => title)).toEqual(Object.keys(RESULTS));
});

test.each(sections)('%s', async (title, text) => {
  const blocks = [...text.matchAll(/^(?:`(\S+)`:\n+)?(`{3,})\w*\n(.*?)^\2$/gms)];
  const files = Object.fromEntries(blocks.filter(([, name]) => name).map(([, name, , content]) => [name, content]));
  // A photograph taken with the camera on its side, at a known place.
  const photo = sharp({ create: { width: 2000, height: 1000, channels: 3, background: 'green' } })
    .withExif({ IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 0/1' } })
    .withMetadata({ orientation: 6 });
  // The manual leaves out the one post that most of its examples need.
  const posts = text.includes('posts: [') ? undefined : [{ id: 'a', title: 'Tea', date: '2026-01-01' }];
  const site = makeSite(
    { posts },
    { 'data/hill.jpg': await photo.jpeg().toBuffer(), ...files },
    blocks
      .filter(([, name]) => !name)
      .map((block) => block[3])
      .join(''),
  );
  for (const [, id] of text.matchAll(/\{ id: '([\w-]+)'/g))
    if (!Object.keys(files).some((name) => name.startsWith(`data/${id}.`))) site.write({ [`data/${id}.md`]: 'Text.' });

  const problems = await check({ root: site.root, strict: true });
  expect(problems.filter(({ message }) => !message.includes('waits for its date'))).toEqual([]);
  await site.build({ strict: true });
  const result = RESULTS[title];
  if (typeof result === 'function') await result(site);
  else for (const [name, part] of Object.entries(result)) expect(site.read(name)).toMatch(part);
  expect((await site.build()).written).toBe(0);
});
