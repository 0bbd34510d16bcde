// The native parser must never change a byte of any tree.
import { readFileSync } from 'node:fs';
import { tests } from 'commonmark-spec';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ENGLISH } from '../src/markup/body.ts';
import { renderHtml } from '../src/markup/html.ts';
import { renderGemtext } from '../src/protocols/gemini/render.ts';
import { renderText } from '../src/protocols/gopher/render.ts';
import { prepareDocument } from '../src/sources/document.ts';
import { markdownParser, satteri } from '../src/sources/markdown.ts';
import { FUZZ_TIMEOUT, markdown, markdownSoup, runs } from './support/arbitraries.ts';
import { REPOSITORY } from './support/site.ts';

function renderedBy(parser, text) {
  const document = prepareDocument(markdownParser(parser)(text));
  const context = { resolve: (url) => url, words: ENGLISH };
  return [renderHtml(document, context), renderGemtext(document, context, 'block'), renderText(document, context, 67)];
}

const expectAgreement = (text) =>
  expect(renderedBy('satteri', text), JSON.stringify(text)).toEqual(renderedBy('micromark', text));

describe.runIf(process.env.CI || satteri())('satteri and micromark', () => {
  test('are both in use', () => {
    expect(markdownParser('satteri')).not.toBe(markdownParser('micromark'));
  });

  test('agree on the CommonMark examples', () => {
    for (const example of tests) expectAgreement(example.markdown.replaceAll('→', '\t'));
  });

  test.each([
    '| a | b |\n|:-|-:|\n| `x\\|y` | \n| 1 | 2 | 3 |',
    'a | b\n-|-\nc\n> d',
    '- [ ] a\n- [X] b\n\n  c\n- [] d\n- [x]',
    '~a~ ~~b~~ ~~~c~~~',
    'www.a.example/(x), https://b.example/y_z. e@c.example. <www.d.example>',
    'a[^1] b[^Big one] c[^none]\n\n[^1]: One[^2]\n\n    more\n[^2]: Two\n[^big one]: Three',
    '---\ntitle: x\n---\n\n+++\na = 1\n+++',
    '$x$ {#id} :smile: ^a^ [[wiki]] "quotes" -- ...',
    'a\0b \ufeff &#0; &#xD800; &nosuch;',
  ])('agree on %j', expectAgreement);

  test.each(JSON.parse(readFileSync(`${REPOSITORY}/test/fixtures/disputed-markdown.json`, 'utf8')))(
    'agree on the disputed %j',
    expectAgreement,
  );

  test("get the tree that satteri's own JavaScript makes", FUZZ_TIMEOUT, async () => {
    const { markdownToMdast } = await import('satteri');
    const expectSameTree = (text) => {
      for (const position of [false, true])
        expect(satteri()(text, position), JSON.stringify(text)).toEqual(
          markdownToMdast(text, { position, features: { gfm: true, frontmatter: false } }),
        );
    };
    for (const example of tests) expectSameTree(example.markdown.replaceAll('→', '\t'));
    for (const text of [
      '',
      '*é* &lt; '.repeat(9999),
      '\ufeff🍵 &amp; *é*',
      '\ufeff\ufeffa &lt; b',
      'a\0b\r\nc',
      'a | b\n:-:|-\n||',
    ])
      expectSameTree(text);
    fc.assert(fc.property(fc.oneof(markdown, markdownSoup), expectSameTree), runs(1000));
  });

  test('agree on random documents', FUZZ_TIMEOUT, () => {
    fc.assert(
      fc.property(markdown, (text) => void expectAgreement(text)),
      runs(400),
    );
  });

  test('agree on random punctuation', FUZZ_TIMEOUT, () => {
    fc.assert(
      fc.property(markdownSoup, (text) => void expectAgreement(text)),
      runs(3000),
    );
  });
});
