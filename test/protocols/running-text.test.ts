// The rules that Gemini and Gopher share for what has no markup there.
import { expect, test } from 'vitest';
import { gemtextLinks, menuItems } from '../support/readers.ts';
import { render, SETTINGS } from '../support/site.ts';

const A = 'https://a.example/';
const having = (tree, settings) => ({ config: { [tree]: { ...SETTINGS[tree], ...settings } } });

test.each([
  ['I _never_ said __that__, ***ever***.', 'I *never* said **that**, ***ever***.'],
  ['<b>Note: </b>hot, <i><em>very</em></i> <b>h</b><b>ot</b><i class="icon"></i>', '**Note:** hot, *very* **hot**'],
  ['*One\\\ntwo*', '*One*\n*two*'],
  ['<em> leading space</em>', '*leading space*'],
  ['<b style="font-weight:normal">Plain</b> <code>a <b>b</b></code>', 'Plain `a b`'],
  ['Roses\\\n&emsp;are red\\\n&nbsp;&nbsp;indeed', 'Roses\n\u2003are red\n\u00a0\u00a0indeed'],
  ['&emsp;One\n\n&nbsp;\n\nTwo', '\u2003One\n\nTwo'],
  ['<p>One<br>\n&emsp;two</p>', 'One\n\u2003two'],
])('%j is %j in both', async (text, expected) => {
  expect(await render(text)).toMatchObject({ gemini: expected, gopher: expected });
});

test('headings, titles, heads of tables and link lines have no marks', async () => {
  const text = `## *A*\n\n> [!TIP] *B*\n> c\n\n| **D** |\n|-|\n| **e** |\n\n[*F*](${A})\n\nI have read *[G](${A}g)* more than once now.`;
  const { gemini, gopher } = await render(text);
  for (const page of [gemini, gopher])
    expect(page.match(/\*+\w\*+(?:\[\d\])?/g)).toEqual(['**e**', expect.stringMatching(/^\*G\*\[\d\]$/)]);
});

test('each tree may leave the marks out', async () => {
  expect(await render('I *never*', having('gemini', { emphasis: 'none' }))).toMatchObject({
    gemini: 'I never',
    gopher: 'I *never*',
  });
  expect(await render('I *never*', having('gopher', { emphasis: 'none' }))).toMatchObject({
    gemini: 'I *never*',
    gopher: 'I never',
  });
});

test('a footnote has a raised number, which never joins a digit, and braces in ASCII', async () => {
  const text = 'Tea[^a][^b] in 2024[^a]\n\n[^a]: Green.\n[^b]: <https://b.example/>';
  const { gemini, gopher } = await render(text);
  expect(gemini).toBe('Tea¹ ² in 2024 ¹\n\n## Notes\n\n¹ Green.\n\n=> https://b.example/ ² https://b.example/');
  expect(gopher).toBe('Tea¹ ² in 2024 ¹\n\nNotes\n-----\n\n¹ Green.\n\n² https://b.example/');
  expect((await render(text, having('gopher', { ascii: true }))).gopher).toMatch(/^Tea\{1\}\{2\} .*\n\{1\} Green/s);
});

test.each([
  [`See [the pot](${A}).`, `=> ${A} See the pot.`, `See the pot.\n  ${A}`],
  [`[this](${A} "The best teapot")`, `=> ${A} this: The best teapot`, `this: The best teapot\n  ${A}`],
  [
    `Buy [this](${A} "The best teapot").`,
    `Buy this[1].\n\n=> ${A} [1] The best teapot`,
    `Buy this[1].\n\nLinks\n-----\n\n[1] ${A}\n    The best teapot`,
  ],
  [
    `I *never* said [it](${A}).`,
    `I *never* said it[1].\n\n=> ${A} [1] it`,
    `I *never* said it[1].\n\nLinks\n-----\n\n[1] ${A}`,
  ],
  [`> See [it](${A}).`, `> See it[1].\n\n=> ${A} [1] it`, `> See it[1].\n\nLinks\n-----\n\n[1] ${A}`],
  ...[`[[7]](${A})`, `\\[[7](${A})\\]`, `<sup><a href="${A}">[7]</a></sup>`].map((link) => [
    `Tea is good. So they say${link}.`,
    `Tea is good. So they say[1].\n\n=> ${A} [1] a.example`,
    `Tea is good. So they say[1].\n\nLinks\n-----\n\n[1] ${A}`,
  ]),
  ...['\n', '\n\n'].map((gap) => [
    `![A pot](${A}p.png)${gap}[Full size](${A}p.png)`,
    `=> ${A}p.png Image: A pot: Full size`,
    `Image: A pot: Full size\n  ${A}p.png`,
  ]),
  [
    `Look. [![A pot](${A}p.png)](${A}p.png) Nice.`,
    `Look. (Image: A pot)[1] Nice.\n\n=> ${A}p.png [1] Image: A pot`,
    `Look. (Image: A pot)[1] Nice.\n\nLinks\n-----\n\n[1] ${A}p.png`,
  ],
])('the link in %j', async (text, gemini, gopher) => {
  expect(await render(text)).toMatchObject({ gemini, gopher });
});

test('a number that leads nowhere in a tree stays as it was typed', async () => {
  expect((await render('So they say[[7]](#seven). Yes.')).gemini).toBe('So they say[7]. Yes.');
});

test('in a menu, emphasis and verse are still lines of text', async () => {
  const { site } = await render('*Roses*\\\n&emsp;are red', having('gopher', { posts: 'menu' }));
  expect(menuItems(site.read('gopher/article-a/gophermap'))).toMatchObject([
    { type: 'i', label: '*Roses*' },
    { type: 'i', label: '\u2003are red' },
  ]);
});

test.each([
  'spartan://a.example/x',
  'finger://a.example/me',
  'finger://me@a.example',
  'nex://a.example/',
  'gophers://a.example/1/',
])('the bare address %s is a link', async (url) => {
  const { html, gemini } = await render(`Find me at ${url}.`);
  expect([html, gemtextLinks(gemini)]).toEqual([`<p>Find me at <a href="${url}">${url}</a>.</p>`, [url]]);
});

test('me and link take the small net’s addresses', async () => {
  const posts = [{ id: 'n', date: '2026-01-01', link: 'spartan://a.example/' }];
  const { site } = await render('x', { config: { me: ['misfin:me@a.example', 'finger://a.example/me'], posts } });
  expect(site.read('gemini/index.gmi')).toContain('=> misfin:me@a.example ');
  expect(site.read('gopher/gophermap')).toContain('\tURL:finger://a.example/me\t');
});

test('a linked picture’s long description is given once, and a title of attributes not at all', async () => {
  const alt = 'A comic in which two stick figures argue about tea';
  const { gemini } = await render(`[![${alt}](${A}p.png)](https://comic.example/1)\n\n[Me](${A} "{rel='me'}")`);
  expect(gemini).toBe(`=> ${A}p.png Image: ${alt}\n=> https://comic.example/1 comic.example\n\n=> ${A} Me`);
});

test('an address with letters beyond ASCII stays readable where it stands alone', async () => {
  const { gemini, gopher } = await render('<gemini://c.example/thé>');
  expect(gemini).toBe('=> gemini://c.example/th%C3%A9 gemini://c.example/thé');
  expect(gopher).toBe('gemini://c.example/thé\n  gemini://c.example/th%C3%A9');
});

test('a picture that is the term of a definition keeps its caption', async () => {
  const { html } = await render('![A pot](https://a.example/p.png "At dawn")\n: Clay.');
  expect(html).toMatch(/<dt><figure><img .*<figcaption>At dawn<\/figcaption>/);
});
