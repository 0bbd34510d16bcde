// The Markdown that people bring from GitHub, Obsidian and Hugo. docs/writing.md's own examples are in writing.test.ts.
import { describe, expect, test } from 'vitest';
import { readHtml, readXml } from '../support/readers.ts';
import { makeSite, post, render } from '../support/site.ts';

const markdown = { math: true, emoji: true, smartPunctuation: true };
const extended = (text, options) => render(text, { config: { markdown }, ...options });
const warningsOf = ({ problems }) => problems.map(({ severity, file, line }) => `${severity} ${file}:${line}`);

describe('math', () => {
  test.each([
    ['$a*b*c$', 'a * b * c'],
    ['$\\mathbf{u}_{1}$', 'u₁'],
    ['$\\frac{a+b}{2}$', '(a + b)/2'],
    ['$\\sqrt{x+1} y$', '√(x + 1) y'],
    ['$e^{i\\pi} = -1$', 'e^(iπ) = -1'],
    ['$\\begin{pmatrix}1&2\\\\3&4\\end{pmatrix}$', '(1 2; 3 4)'],
    ['$$\nE = mc^2\n$$', 'E = mc^2'],
    ['```math\na < b\n```', 'a < b'],
    ['<math><mfrac><mn>1</mn><mn>2</mn></mfrac></math> cup', '1/2 cup'],
    ['1<math><mfrac><mn>1</mn><mn>2</mn></mfrac></math> cups', '1 1/2 cups'],
  ])('%j is MathML, and a readable line', async (text, line) => {
    const { html, gemini, gopher, problems } = await extended(text);
    expect(readHtml(html).tags).toContain('math');
    expect([gemini, gopher, problems]).toEqual([line, line, []]);
  });

  test('bad TeX stays as text, with a warning on its line', async () => {
    const result = await extended('One.\n\nTwo $\\frac{a$ <b>three</b>.');
    expect(warningsOf(result)).toEqual(['warning data/a.md:3']);
    for (const tree of [result.html, result.gemini, result.gopher]) expect(tree).toContain('$\\frac{a$');
  });

  test('is off unless it is asked for, as emoji are', async () => {
    expect((await render('$x$ :tea:')).html).toBe('<p>$x$ :tea:</p>');
  });
});

describe.each(['micromark', 'auto'])('with the parser %s', (parser) => {
  const config = { markdown: { ...markdown, parser } };

  test('prose is not taken for markup', async () => {
    const prose = [
      '$5 or $6',
      'from $10-$20, or US$5',
      '$HOME and $PATH',
      '2~3 minutes at 70~80',
      'H~2~O in ~/a and ~/b',
      '@me@social.example',
      'git@host.example:me/x.git',
      'pot@2x.png',
      'x[[1]] and m[[i]][[j]]',
      'at 10:30:45, a:b:c and std::tea::pot',
      'Text\n:) a smile',
      'make --dry-run',
      'a set {#1}',
    ];
    for (const text of [...prose.slice(0, 3), prose.slice(3).join('\n\n')]) {
      const { html, problems } = await render(text, { config });
      expect([html.replace(/<\/?p>/g, ''), problems]).toEqual([text.replaceAll('\n\n', '\n'), []]);
    }
  });

  test.each([
    'The ticket was $40, about 55 CA$.',
    'The pizza place ($$) beats the sushi place ($$).',
    'Paid $20 at Micro$oft.',
    'Either $5 or 10$.',
    'It is $5 + tax, about 7 CA$.',
  ])('%s holds no math, even beside some', async (text) => {
    const { gemini, problems } = await render(`${text}\n\nIn $n log n$ steps.`, { config });
    expect([gemini, problems]).toEqual([`${text}\n\nIn nlogn steps.`, []]);
  });

  test('runs of letters among operators are math', async () => {
    const spans = ['$2ab - 4abc$', '$P(rain | cloud)$', '$dim V$', '$v - at$', '$2 sqrt(x)$', '$$ dxdy / dt $$'];
    expect((await render(spans.join('\n\n'), { config })).html.match(/<math/g)).toHaveLength(spans.length);
  });

  test.each([
    'Oh d*rn it, what the h*ck.',
    'D**N IT, H**K.',
    '3*4 + 5*6',
    'Bürger*innen-Rat und Lehrer*innen',
    'Sign it <your name> today.',
    '[Update]: Fixed.',
  ])('%s loses something, which is a warning', async (text) => {
    const harmless = 'un*believ*able, *two words*s and [this] <details open></details>\n\n[this]: b\n[//]: # (note)';
    const result = await render(`${text}\n\n${harmless}`, { config, files: { 'static/b': '' } });
    expect(warningsOf(result)).toEqual(['warning data/a.md:1']);
  });

  test("a word processor's breaks keep words apart", async () => {
    const { gemini, gopher } = await render('one\vtwo\fthree', { config });
    expect([gemini, gopher]).toEqual(['one two three', 'one two three']);
  });

  test('what would be lost is a warning on its line', async () => {
    const text =
      '| a | b |\n|-|-|\n| `ls | wc -l` | kept |\n\nx[^b] y[^a]\n\n[^a]: one\n[^a]: two\n[^c]: unused\n\n2*3*4\n\nVec<String>';
    const result = await render(text, { config });
    expect(warningsOf(result)).toEqual([3, 5, 8, 9, 11, 13].map((line) => `warning data/a.md:${line}`));
    for (const tree of [result.html, result.gemini, result.gopher]) expect(tree).toContain('kept');
  });
});

test.each([
  ["'90s rock 'n' roll, 'tis 'true'", '’90s rock ’n’ roll, ’tis ‘true’'],
  ['<code>"a" -- b</code> <kbd>\'</kbd>', "<code>&quot;a&quot; -- b</code> <kbd>'</kbd>"],
  ['https://a.example/x。次', '<a href="https://a.example/x">https://a.example/x</a>。次'],
  ['https://a.example/y، و', '<a href="https://a.example/y">https://a.example/y</a>، و'],
  ['«https://a.example/z»', '«<a href="https://a.example/z">https://a.example/z</a>»'],
  ['[b](https://bücher.example/ä)', '<a href="https://xn--bcher-kva.example/%C3%A4">b</a>'],
  ['**注意：**熱い', '<strong>注意：</strong>熱い'],
  ['お茶を\n飲む', 'お茶を飲む'],
  ['차를\n마시다', '차를\n마시다'],
  [':tea: `:tea:` :no-such:', '🍵 <code>:tea:</code> :no-such:'],
])('%j on the web', async (text, html) => {
  expect((await extended(text)).html.replaceAll('&#39;', "'")).toBe(`<p>${html}</p>`);
});

test.each([
  ['<ruby>茶<rp>(</rp><rt>ちゃ</rt><rp>)</rp></ruby>と<ruby>水<rt>みず</rt></ruby>', '茶(ちゃ)と水(みず)'],
  ['<svg><text>One</text><text>Two</text></svg>', '(One, Two)'],
  ['お茶を\n飲む', 'お茶を飲む'],
  ['\x1b[1;31mred\x1b[0m text', 'red text'],
])('%j where there is no HTML', async (text, line) => {
  expect(await render(text)).toMatchObject({ gemini: line, gopher: line });
});

test('an empty text is a warning', async () => {
  expect(warningsOf(await render('\n'))).toEqual(['warning data/a.md:1']);
});

test('Thai is wrapped between its words', async () => {
  const text = 'ภาษาไทยเป็นภาษาที่มีระดับเสียง'.repeat(12);
  const lines = (await render(text)).gopher.split('\n');
  expect(lines.join('')).toBe(text);
  expect(lines.length).toBeGreaterThan(3);
  for (const line of lines) expect(line).toMatch(/^(ภาษา|ไทย|เป็น|ที่|มี|ระดับ|เสียง)+$/);
});

test('a callout is titled in the language of its entry', async () => {
  const site = makeSite({ posts: [post('a', { language: 'fr' })] }, { 'data/a.md': '> [!WARNING]\n> Chaud.' });
  await site.build();
  const files = Object.keys(site.output()).filter((name) => /[-/]a\.(html|gmi|txt)$/.test(name));
  expect(files).toHaveLength(3);
  for (const name of files) expect(site.read(name)).toMatch(/Avertissement|Attention/);
});

test('each page and each listed post says its language and direction', async () => {
  const site = makeSite({ posts: [post('a', { language: 'ar', title: 'شاي' }), post('b')] });
  await site.build();
  expect(site.read('html/2026-01-31-a.html')).toContain('<html lang="ar" dir="rtl">');
  expect(site.read('html/index.html')).toMatch(/<html lang="en">.*<article[^>]* lang="ar" dir="rtl">/s);
  site.configure({ language: 'fa', posts: [post('b', { language: 'en' })] });
  await site.build();
  expect(site.read('html/index.html')).toMatch(/<html lang="fa" dir="rtl">.*<article[^>]* lang="en" dir="ltr">/s);
});

test('lists show what comes before <!--more-->, and feeds the whole', async () => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': 'Opening.\n\n<!--more-->\n\nRest.' });
  await site.build();
  expect(site.read('html/index.html')).toMatch(
    /<p>Opening.<\/p>\s*<\/div>\s*<p class="more"><a href="2026-01-31-a.html">/,
  );
  expect(site.read('html/index.html')).not.toContain('Rest.');
  expect(site.read('html/atom.xml')).toContain('Rest.');
});

test('a sound is its post’s enclosure', async () => {
  const { site } = await render('![Kettle](k.mp3)', { files: { 'data/k.mp3': 'sound' } });
  expect(readXml(site.read('html/rss.xml')).all('enclosure')).toMatchObject([
    { attributes: { url: 'https://example.org/~u/k.mp3', type: 'audio/mpeg', length: '5' } },
  ]);
});

test('an embed finds its file in any folder, and follows it when it moves', async () => {
  const { site, html } = await render('![[pot.png|300]]', { files: { 'data/pictures/pot.png': 'x' } });
  expect(html).toMatch(/<img src="pictures\/pot.png" alt="pot" width="300"/);
  site.write({ 'data/pot.png': 'y' });
  await site.build();
  expect(site.read('html/2026-01-31-a.html')).toContain('src="pot.png"');
});

test('front matter keeps its # signs, and a foreign address moves nothing', async () => {
  const text =
    '---\ntitle: Weekly notes #12\ntags: #tea\ndate: 2026-01-31\nurl: https://other.example/story/\n_url: /x/\n---\nHi';
  const site = makeSite({ discover: '*.md' }, { 'data/a.md': text });
  await site.build();
  expect(site.read('html/2026-01-31-a.html')).toMatch(/<h1[^>]*>Weekly notes #12<\/h1>.*>#?tea</s);
});
