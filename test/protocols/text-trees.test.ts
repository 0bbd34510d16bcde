import stringWidth from 'string-width';
import { describe, expect, test } from 'vitest';
import { gemtextLinks, lostFrom } from '../support/readers.ts';
import { makeSite, post, render } from '../support/site.ts';

const TEA = `Steep it for *three* minutes, as [the grower](https://tea.example/) says,
then read [part two](two.md).

[Price list](https://tea.example/prices)

![A full pot](pot.png)
`;
const teaSite = (config = {}) => ({ config: { posts: [post('two')], ...config }, files: { 'data/pot.png': 'png' } });

describe('gemtext', () => {
  test('has one line a paragraph, links after their block, and lone links as link lines', async () => {
    expect(
      (await render(TEA, teaSite())).gemini,
    ).toBe(`Steep it for *three* minutes, as the grower[1] says, then read part two[2].

=> https://tea.example/ [1] the grower
=> two.gmi [2] part two

=> https://tea.example/prices Price list

=> pot.png Image: A full pot`);
  });

  test('can gather its links at the end', async () => {
    const { gemini } = await render('A. A [b](https://b.example/).\n\nC. C [d](https://d.example/).', {
      config: { gemini: { url: 'gemini://example.org/', links: 'end' } },
    });
    expect(gemini).toBe(
      'A. A b[1].\n\nC. C d[2].\n\n## Links\n\n=> https://b.example/ [1] b\n=> https://d.example/ [2] d',
    );
  });

  test.each([
    ['- ripe red\n  apples', '* ripe red apples'],
    ['up\nhill  \ndown', 'up hill\ndown'],
    ['日本語の\n文章 and\n茶', '日本語の文章 and 茶'],
    ['**日本語の**\n文章', '**日本語の**文章'],
    ['a\u2028# b', 'a\n # b'],
    ['<p>a &amp; b&nbsp;&copy</p><xmp>&amp;</xmp>', 'a & b\u00a0©\n\n&amp;'],
    ['<a href="https://a.example/?x&copy=1&amp;y">&lt;a&gt;</a>', '=> https://a.example/?x&copy=1&y <a>'],
    ['<!-- c --> if x<y z\n\nStill here.', 'if x\n\nStill here.'],
    ['![Pot](https://a.example/p.png "At dawn")', '=> https://a.example/p.png Image: Pot: At dawn'],
    ['##### Deep', '### Deep'],
    [
      '\\#1 fan\n\n=> means implies\n\n\\* a star\n\n\\> more\n\n\\`\\`\\` ticks',
      ' #1 fan\n\n => means implies\n\n * a star\n\n > more\n\n ``` ticks',
    ],
    ['a&#10;=> b&#13;c', 'a => b c'],
    ['````\n```\ninner\n```\n````', '```\n ```\ninner\n ```\n```'],
    ['9. a\n   - b\n     1. c\n10. d', '9. a\n* b\n      1. c\n10. d'],
    ['- [x] done\n- [ ] open', '* [x] done\n* [ ] open'],
    ['> a\n>\n> - b\n>\n> > c', '> a\n>\n> * b\n>\n> > c'],
    ['- [a](https://a.example/)\n- [b](https://b.example/)', '=> https://a.example/ a\n=> https://b.example/ b'],
    ['[a](<https://a.example/a b>)', '=> https://a.example/a%20b a'],
    ['~~wrong~~ right, see [below](#end)', '~~wrong~~ right, see below'],
    [
      '[![CI](https://a.example/ci.svg)](https://a.example/)',
      '=> https://a.example/ci.svg Image: CI\n=> https://a.example/ CI (a.example)',
    ],
    [
      '| a | n |\n|---|--:|\n| [茶](https://t.example/) | 1 |\n| b | 200 |',
      '```Table: a, n\na     |   n\n------+----\n茶[1] |   1\nb     | 200\n```\n\n=> https://t.example/ [1] 茶',
    ],
    [
      'a[^x] b[^x]\n\n[^x]: See [c](https://c.example/).',
      'a¹ b¹\n\n## Notes\n\n¹ See c[1].\n\n=> https://c.example/ [1] c',
    ],
  ])('from %j', async (markdown, expected) => {
    expect((await render(markdown)).gemini).toBe(expected);
  });

  test.each([
    '- see [x](https://x.example/)',
    '## See [x](https://x.example/)',
    '| h |\n|-|\n| [x](https://x.example/) |',
    'there is more to see at <a href="https://x.example/">x</a>',
    '> see [x][r]\n\n[r]: https://x.example/',
  ])('lists the link in %j before the next block', async (markdown) => {
    expect((await render(`${markdown}\n\nNext.`)).gemini).toMatch(/\n=> https:\/\/x\.example\/ \[1\] x\n\nNext\.$/);
  });
});

describe('Gopher text', () => {
  test('has a header, reflowed prose and numbered references', async () => {
    const site = makeSite(
      { posts: [post('a', { title: 'Tea', tags: ['x', 'y'] }), post('two')] },
      { 'data/a.md': TEA, 'data/pot.png': '' },
    );
    await site.build();
    expect(site.read('gopher/article-a.txt')).toContain(`Tea
===

Author: The webmaster
Date: January 31, 2026
Tags: x, y

Steep it for *three* minutes, as the grower[1] says, then read part
two[2].

Price list
  https://tea.example/prices

Image: A full pot
  gopher://example.org/I/~u/pot.png

Links
-----

[1] https://tea.example/
[2] gopher://example.org/0/~u/article-two.txt
`);
  });

  const narrow = { config: { gopher: { url: 'gopher://example.org/', width: 30 } } };

  test.each([
    ['## Two\n\n### Three', 'Two\n---\n\nThree\n~~~~~'],
    ['- one two three four five six seven\n  - eight', '* one two three four five six\n  seven\n  * eight'],
    [
      `| ${'h'.repeat(27)} | ${'i'.repeat(27)} | ${'j'.repeat(27)} |\n|-|-|-|\n|a|b|c|`,
      `* ${'h'.repeat(27)}:\n  a\n  ${'i'.repeat(27)}:\n  b\n  ${'j'.repeat(27)}:\n  c`,
    ],
    ['9. a\n10. [x] b', ' 9. a\n10. [x] b'],
    [`\`\`\`\n${'long '.repeat(9)}line\n\tx\n\`\`\``, `    ${'long '.repeat(9)}line\n        x`],
    ['> one two three four five six seven', '> one two three four five six\n> seven'],
    ['a\n\n.\n\nb', 'a\n\n. \n\nb'],
    ['see https://a.example/a/very/long/address/indeed now', 'see\nhttps://a.example/a/very/long/address/indeed\nnow'],
    [
      '| k | v |\n|-|-|\n| a | one two three four five six seven |',
      'k | v\n==+===========================\na | one two three four five\n  | six seven',
    ],
    ['a\n\n```\n```\n\nb', 'a\n\nb'],
    ['> ```\n> a\tb\n>\n> abc\td\n> ```', '>     a   b\n>\n>     abc d'],
    ['one  \ntwo three four five six seven eight', 'one\ntwo three four five six seven\neight'],
  ])('from %j', async (markdown, expected) => {
    expect((await render(markdown, narrow)).gopher).toBe(expected);
  });

  test.each(['お茶を三分間蒸らします。'.repeat(9), 'the\u0301 '.repeat(40), '👩‍👩‍👧 tea '.repeat(30)])(
    'fills display columns: %#',
    async (text) => {
      const { gopher } = await render(text, narrow);
      const widths = gopher.split('\n').map((line) => stringWidth(line));
      expect(Math.max(...widths)).toBeLessThanOrEqual(30);
      expect(Math.min(...widths.slice(0, -1))).toBeGreaterThan(24);
      expect(gopher.replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
    },
  );
});

describe('raw HTML', () => {
  const RAW = `<details>
<summary>More &amp; more</summary>

<!-- hidden remark -->

Inside, *with* Markdown and <b>bold</b><script>inline()</script>.

<blockquote>

Quoted

</blockquote>
</details>

<img src="https://i.example/a.png?x=1&amp;y=2" alt="A chart">

<iframe src="https://v.example/1" title="The talk"></iframe>

<table><tr><th>Name</th><th>Size</th></tr><tr><td><a href="https://c.example/">Cup</a></td><td>2</td></tr></table>

<script>
alert(1);
</script>

<ul><li>one<li>two</ul>
`;

  test('is kept on the web, and is text and links elsewhere', async () => {
    const { html, gemini, gopher } = await render(RAW);
    for (const kept of ['<details>', '<!-- hidden remark -->', '<script>\nalert(1);', 'a.png?x=1&amp;y=2', '<iframe'])
      expect(html).toContain(kept);
    expect(gemini).toBe(`### More & more

Inside, *with* Markdown and **bold**.

> Quoted

=> https://i.example/a.png?x=1&y=2 Image: A chart
=> https://v.example/1 Embedded page: The talk

\`\`\`Table: Name, Size
Name   | Size
-------+-----
Cup[3] | 2
\`\`\`

=> https://c.example/ [3] Cup

* one
* two`);
    expect(gopher).not.toMatch(/<|hidden|alert|inline/);
    expect(lostFrom(html, gemini, gopher)).toEqual([]);
  });

  test.each([
    ['2<sup>n</sup>, 10<sup>-3</sup>, 2<sup>n+1</sup>, 2<sup>10</sup>', '2^n, 10^-3, 2^(n+1), 2^10'],
    ['the 1<sup>st</sup> Tea<sup>®</sup>, sic<sup>[1]</sup>', 'the 1st Tea®, sic[1]'],
    ['log<sub>2</sub>8, x<sub>i</sub>, x<sub>i+1</sub>', 'log₂8, x_i, x_(i+1)'],
    ['<sub>A whole sentence in small print.</sub>', 'A whole sentence in small print.'],
  ])('keeps the meaning of %s', async (text, expected) => {
    const { gemini, gopher } = await render(text);
    expect([gemini, gopher]).toEqual([expected, expected]);
  });

  test.each([
    ['<ol reversed><li>x<li>x<li>x</ol>', ['3', '2', '1']],
    ['<ol start=0><li>x<li value=9>x<li>x</ol>', ['0', '9', '10']],
    ['<ol type=a start=26><li>x<li>x</ol>', ['z', 'aa']],
    ['<ol type=I start=3><li>x<li>x<li value=1994>x<li value=4000>x</ol>', ['III', 'IV', 'MCMXCIV', '4000']],
  ])('numbers %s as a browser does', async (text, numerals) => {
    const { gemini, gopher } = await render(text);
    expect(gemini.match(/\w+(?=\. x)/g)).toEqual(numerals);
    const widest = Math.max(...numerals.map(({ length }) => length));
    expect(gopher.split('\n')).toEqual(numerals.map((numeral) => `${numeral.padStart(widest)}. x`));
  });

  test('keeps a value in its column below a cell that spans rows', async () => {
    const { gemini } = await render(
      '<table><thead><tr><th rowspan=9>Year<th>Q<th>Sum</thead><tr><td rowspan=2>2020<td>Q1<td>5<tr><td>Q2<td>7<tr><td colspan=2>All<td>12</table>',
    );
    expect(gemini.split('\n').slice(3, -1)).toEqual(['2020 | Q1 | 5', '     | Q2 | 7', 'All  |    | 12']);
  });

  test.each([
    ['<table><tr><td><pre>1\n2</pre><td><pre>def f():\n    return 1</pre></table>', '```\ndef f():\n    return 1\n```'],
    [
      '<table><tr><th>Old<th>New<tr><td>None<td>\n\n```\nif a:\n  b\n```\n\n</table>',
      'Old\n\nNone\n\nNew\n\n```\nif a:\n  b\n```',
    ],
    ['<details>\n<pre>\nfirst\n\nsecond\n\nthird\n</pre>\n</details>', '```\nfirst\n\nsecond\n\nthird\n```'],
    ['<pre><div>one</div><div>  two</div></pre>', '```\none\n  two\n```'],
    ['<div>one\n\n<!-- -->two', 'one two'],
    ['<pre>while (i<n)\n  i++</pre>', '```\nwhile (i<n)\n  i++\n```'],
    ['<p>x<y <a href="https://a.example/">z</a>', '=> https://a.example/ x<y z'],
  ])('keeps the lines of %j apart', async (text, expected) => {
    expect((await render(text)).gemini.replace(/^```.+/m, '```')).toBe(expected);
  });

  test.each([
    ['a\n\n<!-- one -->\n\n<!-- two\n\nrest', 5, 'this comment'],
    ['<div>\n<!-- a\n\nThis arrow is text: -->', 2, 'this comment'],
    ['a\n\n<iframe src="https://e.example/" />\n\nrest', 3, '<iframe>'],
    ['<style>p {}</style>\n\nThe <style media=all> tag', 3, '<style>'],
    ['The <template> tag', 1, '<template>'],
  ])('warns that %j hides what follows', async (text, line, what) => {
    const { problems } = await makeSite({ posts: [post('a')] }, { 'data/a.md': text }).build();
    expect(problems).toMatchObject([{ line, message: `${what} is never closed, so it hides the rest of the text` }]);
  });

  test('gives no warning for what only looks open', async () => {
    const text = '<a title="<!--">`<!--`</a> <svg><title/></svg> <!-- <script> -->\n\n<script>"<!--"</script>';
    expect((await makeSite({ posts: [post('a')] }, { 'data/a.md': text }).build()).problems).toEqual([]);
  });

  test('whose end tag has space in it leaves the Markdown after it whole', async () => {
    const { gemini } = await render('<p>Tea</p\n>\n\n## <i>Hot</i> water');
    expect(gemini).toBe('Tea\n\n## Hot water');
  });

  test('that is never closed loses nothing', async () => {
    const { html, gemini, gopher } = await render(
      `${'<div>\n\nword\n\n'.repeat(3000)}A Vec<T> of [last](https://l.example/).`,
    );
    expect(lostFrom(html, gemini, gopher)).toEqual([]);
    expect(gemini.match(/word/g)).toHaveLength(3000);
  });
});

describe('a gemtext source', () => {
  const options = { extension: 'gmi', config: { posts: [post('b')] } };
  const SOURCE = '#Tea\n*not* a list\n=>b.gmi\tNext\n1 < 2\n```\nunclosed';

  test('is converted for the web and for Gopher', async () => {
    const { html, gopher } = await render(SOURCE, options);
    expect(html).toMatch(/^<h1 id="tea">Tea</);
    expect(html).toContain(
      '<p>*not* a list</p>\n<p><a href="2026-01-31-b.html">Next</a></p>\n<p>1 &lt; 2</p>\n<pre><code>unclosed\n</code></pre>',
    );
    expect(gopher).toContain(
      'Tea\n===\n\n*not* a list\n\nNext\n  gopher://example.org/0/~u/article-b.txt\n\n1 < 2\n\n    unclosed',
    );
  });

  test('reaches Gemini as written, and its fence closes before the footer', async () => {
    const site = makeSite(
      { posts: [post('a'), post('b')] },
      { 'data/a.gmi': `=>  b.md   B\n\n\n  spaced  \n${SOURCE}` },
    );
    await site.build();
    const gemtext = site.read('gemini/articles/a.gmi');
    expect(gemtext).toContain(`=>  b.gmi   B\n\n\n  spaced  \n${SOURCE}\n\`\`\`\n`);
    expect(gemtextLinks(gemtext)).toContain('../');
  });
});

test.each(['md', 'gmi'])('a .%s body that opens with its title shows it once', async (extension) => {
  const site = makeSite(
    { posts: [post('a', { title: 'Green tea' })] },
    { [`data/a.${extension}`]: '\n# Green tea\n\nText.' },
  );
  await site.build();
  expect(site.read('html/2026-01-31-a.html').match(/<h1/g)).toHaveLength(1);
  expect(site.read('gemini/articles/a.gmi').match(/Green tea/g)).toHaveLength(1);
  expect(site.read('gopher/article-a.txt').match(/Green tea/g)).toHaveLength(1);
});

test.each([
  ['md', 'One\0two [three](https://a.example/) four. Five'],
  ['gmi', 'One\0two\n=> https://a.example/ three'],
  ['html', '<p>One\0two&#0; <a href="https://a.example/">three</a> four. Five</p>'],
])('a NUL in a .%s text is not taken for the place of a link mark', async (extension, text) => {
  const { gemini, gopher } = await render(text, { extension });
  for (const page of [gemini, gopher]) expect(page).toMatch(/^One\ufffd?two[^[]*three/);
});
