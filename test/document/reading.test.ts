// What a text is read as, and what is said of the syntax that is left in it.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { check } from '../../src/check/check.ts';
import { micromark } from '../../src/document/markdown/parse.ts';
import { parseInSections } from '../../src/document/markdown/sections.ts';
import { loadSite } from '../../src/load/load-site.ts';
import { FUZZ_TIMEOUT, markdown, runs } from '../support/arbitraries.ts';
import { readXml } from '../support/readers.ts';
import { makeSite, post, render } from '../support/site.ts';

describe.each(['auto', 'micromark'])('with the parser %s', (parser) => {
  const read = (text, math = true) => render(text, { config: { markdown: { parser, math, emoji: true } } });

  test.each([
    ['`\\[!NOTE]`\n\n> [!NOTE]\n> a\n\n> \\[!NOTE]\n> b', '`\\[!NOTE]`\n\n> Note:\n> a\n\n> [!NOTE] b'],
    [':tea: \\:tea: &#58;tea: <kbd>:tea:</kbd> :tea:', '🍵 :tea: :tea: :tea: 🍵'],
    ['[a www.a.example \\:tea: :tea:', '[a www.a.example[1] :tea: 🍵\n\n=> http://www.a.example [1] www.a.example'],
    ['## A \\{#a}\n\n## B {#a}', '## A {#a}\n\n## B'],
    ['\\[[a]] and [[a]]', '=> a.gmi [[a]] and a'],
    ['<div><style>\na{}\n\nb{}\n</style></div>\n\nAfter.', 'After.'],
    ['<div>\n\n- a </div>\n- b\n\nAfter.', '* a\n\n* b\n\nAfter.'],
    ['<b id="docs"><h1>Head</h1><ul><li><p>one</p></li></ul></b>', '# Head\n\n* one'],
    ['<h2>Water<a href="#w">¶</a></h2>', '## Water'],
    ['\\(\\frac{1}{2}\\) of \\(n\\), \\\\(a_1\\\\) and \\(2\\)', '1/2 of n, a₁ and 2'],
    ['\\[ x^2 \\]', 'x^2'],
    ['\\[sic\\] \\[1\\] \\(below\\) \\(2\\) file\\(s\\) \\[Ctrl+C\\]', '[sic] [1] (below) (2) file(s) [Ctrl+C]'],
    ['\\begin{eqnarray}a&=&b\\\\c&=&d\\end{eqnarray}', 'a = b\nc = d'],
    ['$$ u = a\n+ b $$', 'u = a + b'],
    ['> $$\n> a > b\n> $$\n> c', '> a > b\n>\n> c'],
    ['$$\nx\n$$\n---', 'x\n\n────────'],
    ['$\\newcommand{\\sq}[1]{#1^2}$ Then $\\sq{y}$, $\\mbox{a_b}$ and $c^\\*$.', 'Then y^2, a_b and c*.'],
    ['<center>$a &lt; b$</center>\n\n<pre>$a_1$</pre>', 'a < b\n\n```\n$a_1$\n```'],
    ['- $5\n- 6$', '* $5\n* 6$'],
  ])('%j is read as %j', async (text, gemini) => {
    expect(await read(text)).toMatchObject({ gemini, problems: [] });
  });

  test.each([
    ['![A](Screen Shot 1.png)', /looks like a link/],
    ['###Water', /looks like a heading/],
    ['##\u00a0Water', /looks like a heading/],
    ['**Note: **hot', /looks like bold/],
    ['> <img src="https://a.example/a.png">\n> See [this](b.md).', /not read inside raw HTML/, 4],
    ['![A](https://a.example/a.png "A **pot**")', /caption is plain text/],
    ['a | b | c\n|---|---|', /looks like a table/, 4],
    ['Hot.[^1] Tea', /has no footnote/],
    ['$$\\frac{a}{b}$$', /math, which is off/],
    ['{{< tweet 12 >}}', /another program/],
    ['{% include a.html %}', /another program/],
    ['A line. ^block-id', /another program/],
  ])('%j is a notice in a build, and a warning in a check', async (text, message, line = 3) => {
    const { site, problems } = await read(`Tea.\n\n${text}`, false);
    const named = { file: 'data/a.md', line, message: expect.stringMatching(message), fix: expect.any(String) };
    expect(problems).toEqual([{ severity: 'notice', ...named }]);
    expect(await check({ root: site.root })).toContainEqual({ severity: 'warning', ...named });
  });

  test('nothing is said of code, escapes or ordinary punctuation', async () => {
    const text = [
      '`{% raw %}` \\{% raw %} a[i][j] $$$ ($$) 2 ** 3 ** 4 f*** s*** \\*\\*a\\*\\* x ^2 ^_^ [^a-z] C:\\summer',
      '#hashtag',
      '\\##not',
      '<code>{{< a >}}</code> <!-- **a ** {% b %} -->',
      '<pre>\n**a** [b](c.md)\n\n{% d %}\n</pre>',
      '    {{< a >}}',
      '## Water {: #water}',
    ];
    expect((await read(text.join('\n\n'), false)).problems).toEqual([]);
  });

  test('a line keeps its number below math of several lines', async () => {
    expect((await read('$$\na\n$$\n\n###Water')).problems).toMatchObject([{ line: 5 }]);
  });
});

test('a tag that a plugin reads is no leftover', async () => {
  const code = "plugins: [{ name: 'Tags', transform: (root) => void root.children.pop() }],";
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': 'Tea.\n\n{{< mine >}}' }, code);
  expect((await site.build()).problems).toEqual([]);
});

test('many leftovers of a kind are summed up', async () => {
  const text = Array.from({ length: 30 }, (_, n) => `{{< tweet a${n} >}}`).join('\n');
  const { stderr } = await makeSite({ posts: [post('a')] }, { 'data/a.md': text }).cli(['build', '--strict']);
  expect(stderr.match(/notice: .*/g)).toHaveLength(4);
  expect(stderr).toContain('30 in all');
});

test('a long text that is parsed in sections has the tree of a whole parse', FUZZ_TIMEOUT, () => {
  const holds = (parts) => {
    const text = parts.join(`\n${'Tea. '.repeat(1500)}\n\n`);
    expect(parseInSections(text, 8 * 1024, micromark).children).toEqual(micromark(text).children);
  };
  fc.assert(fc.property(fc.array(markdown, { minLength: 6, maxLength: 8 }), holds), runs(10));
});

describe('a page of HTML', () => {
  test('is read in the encoding that it names', async () => {
    const page = iconv.encode('<meta charset="iso-8859-2"><p>Zażółć gęślą', 'iso-8859-2');
    expect((await render(page, { extension: 'html' })).gemini).toBe('Zażółć gęślą');
  });

  test.each([
    '<body><header id="title-block-header">\n<h1 class="title">Post a</h1>\n</header>\n<p>Text.</p></body>',
    '<body lang=EN><div class=WordSection1><p class=MsoTitle><span>Post\na<o:p></o:p></span></p><p>Text.</p></div></body>',
    '<!-- <body> Post a --><body><p>Text.</p></body>',
  ])('shows its title once: %j', async (page) => {
    const { html, gemini } = await render(page, { extension: 'html' });
    expect([/Post\sa/.test(html), gemini]).toEqual([false, 'Text.']);
  });
});

test('an Atom enclosure has its sound’s media type', async () => {
  const { site } = await render('![S](ep.mp3)', { files: { 'data/ep.mp3': 'sound' } });
  const links = readXml(site.read('html/atom.xml')).all('link');
  expect(links.find(({ attributes }) => attributes.rel === 'enclosure').attributes.type).toBe('audio/mpeg');
});

test('a link is another site’s unless its whole host is ours, and an unused url is named', async () => {
  const dated = (line) => `---\ndate: 2026-01-31\n${line}\n---\nText.`;
  const files = {
    'data/a.md': dated('link: https://t.co/abc'),
    'data/b.md': dated('link: https://www.robert.com/b'),
    'data/c.md': dated('url: https://other.example/c/'),
  };
  const { root } = makeSite({ url: 'https://robert.com/', discover: '*.md' }, files);
  const { posts, problems } = await loadSite({ root });
  expect(posts.map(({ link }) => link)).toEqual(['https://t.co/abc', undefined, undefined]);
  expect(problems).toMatchObject([{ severity: 'notice', file: 'data/c.md', line: 3 }]);
});

test.each(["first<String>(['a'])", "first(['a'])"])('a configuration with %s is run once', async (call) => {
  const site = makeSite();
  const opening = 'globalThis.runs = (globalThis.runs ?? 0) + 1; const first = (list) => list[0];';
  site.write({ 'data/articles.ts': `${opening}\nexport default { title: ${call}, url: 'https://a.example/' };` });
  globalThis.runs = 0;
  expect([(await loadSite({ root: site.root })).settings.title, globalThis.runs]).toEqual(['a', 1]);
  site.write({ 'data/articles.ts': `${opening}\nthrow new Error(${call});` });
  await site.errors();
  expect(globalThis.runs).toBe(2);
});

test.each(['png', 'webp'])('a %s that its Exif data turns has the size at which it is shown', async (format) => {
  const picture = await sharp({ create: { width: 30, height: 20, channels: 3, background: 'red' } })
    .withMetadata({ orientation: 6 })
    .toFormat(format)
    .toBuffer();
  const { html } = await render(`![A](p.${format})`, { files: { [`data/p.${format}`]: picture } });
  expect(html).toContain('width="20" height="30"');
});
