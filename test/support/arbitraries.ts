import fc from 'fast-check';

/** Seeded, so that a failure repeats. `make fuzz` raises the number of runs and changes the seed. */
export function runs(count) {
  return { numRuns: count * Number(process.env.FUZZ_SCALE ?? 1), seed: Number(process.env.FUZZ_SEED ?? 2026) };
}

export const FUZZ_TIMEOUT = { timeout: 120_000 * Number(process.env.FUZZ_SCALE ?? 1) };

const joined = (part, maxLength, gap = '') =>
  fc.array(part, { minLength: 1, maxLength, size: 'max' }).map((parts) => parts.join(gap));

const word = fc.constantFrom(
  'tea',
  'Leaf',
  'pot',
  'café',
  '茶',
  '🍵',
  "it's",
  '42',
  'a_b',
  'x<y',
  'R&D',
  '&amp;',
  '&#35;',
  '=>',
  '#1',
  '\\*',
  '|',
  '.',
  '1.',
);
const url = fc.constantFrom(
  'https://a.example/',
  'https://b.example/?x=1&y=2',
  'gemini://c.example/thé',
  'gopher://d.example/1/',
  'mailto:e@example.org',
);
const words = joined(word, 5, ' ');

const span = fc.oneof(
  words,
  words,
  fc.tuple(fc.constantFrom('*', '**', '_', '~~', '`'), words).map(([mark, text]) => mark + text + mark),
  fc.tuple(fc.constantFrom('', '!'), words, url).map(([bang, text, to]) => `${bang}[${text}](${to})`),
  fc.tuple(words, url).map(([text, to]) => `<a href="${to}">${text}</a>`),
  url.map((to) => `<${to}>`),
  fc.constantFrom(
    'https://bare.example/path',
    'www.bare.example',
    '[named][ref]',
    '[^note]',
    '<br>',
    '<b>bold</b>',
    'x<sup>n+1</sup>',
    '<!-- remark -->',
  ),
);
const line = joined(span, 4, ' ');
const indented = (text, first, rest) => first + text.replaceAll('\n', `\n${rest}`);

const { block } = fc.letrec((tie) => ({
  block: fc.oneof(
    { maxDepth: 3 },
    joined(line, 3, '\n'),
    joined(line, 2, '  \n'),
    fc.tuple(fc.integer({ min: 1, max: 6 }), line).map(([depth, text]) => `${'#'.repeat(depth)} ${text}`),
    joined(fc.oneof(line, fc.constantFrom('```', '.', '\tx', '')), 3, '\n').map((text) => `~~~js\n${text}\n~~~`),
    joined(
      fc.tuple(span, span).map((cells) => `| ${cells.join(' | ')} |`),
      3,
      '\n',
    ).map((rows) => `| a | b |\n|:--|--:|\n${rows}`),
    fc.constant('---'),
    tie('blocks').map((text) => indented(text, '> ', '> ')),
    fc
      .tuple(fc.constantFrom('- ', '- [x] ', '7. '), fc.array(tie('blocks'), { minLength: 1, maxLength: 3 }))
      .map(([marker, items]) =>
        items.map((item) => indented(item, marker, ' '.repeat(marker.indexOf(' ') + 1))).join('\n'),
      ),
    fc
      .tuple(fc.constantFrom('details', 'blockquote', 'div'), tie('blocks'))
      .map(([tag, text]) => `<${tag}>\n\n${text}\n\n</${tag}>`),
    fc
      .tuple(fc.constantFrom('<th>', '<td rowspan=2>', '<td><ol type=i reversed><li>'), words, tie('blocks'))
      .map(([cell, first, second]) => `<table><tr>${cell}${first}<tr><td>\n\n${second}\n\n</table>`),
  ),
  blocks: joined(tie('block'), 2, '\n\n'),
}));

/** Markdown such as people write. */
export const markdown = joined(block, 6, '\n\n').map(
  (text) => `${text}\n\n[ref]: https://ref.example/\n[^note]: A *note*.\n`,
);

// W stands for a word that appears nowhere else in its text, and L for a line.
const EXTENDED_SPANS = [
  'W',
  '$5 W $6',
  '$\\text{W}$',
  '$\\frac{W$',
  '~W~',
  '2~3 W 4~5',
  ':tea: W :W:',
  '\'W\' -- "W"',
  'x[[W]]',
]
  .concat(['@W@social.example', 'gemini://a.example/W。', '<ruby>茶<rt>W</rt></ruby>', '<code>W</code>', '**W：**茶'])
  .concat(['![W](https://a.example/k.mp3)', '<svg><text>W</text></svg>', '{#a} W', ': W', '[!TIP] W', '| W']);
const extendedLine = joined(fc.constantFrom(...EXTENDED_SPANS), 3, ' ');
const EXTENDED_BLOCKS = [
  'L',
  'L\nL',
  '## L {#id}',
  'L\n: L\n: L',
  'L\n\n: L\n\n    L',
  '> [!TIP]\n> L',
  '> [!faq]- L\n> L',
]
  .concat(['<!--more-->', '$$\n\\text{W}\n$$', '```js title="W"\nW\n```', '![W](https://a.example/p.png "W")'])
  .concat(['| W |\n|-|\n| L | L |', '- L\n  : L', '> L\n: L', '1. > [!NOTE] L\nL']);
const extendedBlock = fc
  .tuple(fc.constantFrom(...EXTENDED_BLOCKS), fc.array(extendedLine, { minLength: 3, maxLength: 3 }))
  .map(([form, lines]) => form.replace(/\bL\b/g, () => lines.pop()));

/** Every construct beyond GitHub's, with the words that were typed into it. */
export const extendedMarkdown = joined(extendedBlock, 5, '\n\n').map((form) => {
  const typed = [];
  const text = `W\n\n${form}`.replace(/\bW\b/g, () => typed[typed.push(`w${typed.length}w`) - 1]);
  return { text, typed };
});

/** Markdown's punctuation in no order at all. */
export const markdownSoup = joined(
  fc.constantFrom(
    ...'*_`~[]()!<>#-+|:\\&"=.1a茶'.split(''),
    ' ',
    ' ',
    '\n',
    '\n',
    '\n\n',
    '    ',
    '\t',
    '```',
    '> ',
    '- ',
    '1. ',
    '[x] ',
    '[^a]',
    '[^a]: ',
    '[a]: ',
    '<div>',
    '</a>',
    'www.a.b',
    'http://a.b',
    'a@b.c',
    '&amp;',
    '|-|',
    'word',
    '$',
    '$$',
    '\n: ',
    '[!TIP]',
    '{#a}',
    '<!--more-->',
    '<math>',
  ),
  40,
);

/** Any text at all, with a leaning to what is syntax somewhere. */
export const hostileText = joined(
  fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.constantFrom(
      '\n',
      '\r',
      '\t',
      '\0',
      '\x01',
      '\x1b',
      '\ud800',
      '\uffff',
      '\u2028',
      '=',
      '=> ',
      '#',
      '```',
      '* ',
      '.',
      '..',
      '/',
      '\\',
      '|',
      '<x>',
      '"',
      "'",
      '&',
      '&amp;',
      ']]>',
      '%',
      '$&',
      '<%',
      ' ',
      'tea',
    ),
  ),
  8,
);
