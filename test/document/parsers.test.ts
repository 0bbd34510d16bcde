import { tests } from 'commonmark-spec';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finishDocument } from '../../src/document/document.ts';
import { DISPUTED } from '../../src/document/markdown/disputed.ts';
import { micromark, parseMarkdown, satteri } from '../../src/document/markdown/parse.ts';
import { renderGemtext } from '../../src/protocols/gemini/render.ts';
import { renderText } from '../../src/protocols/gopher/render.ts';
import { renderHtml } from '../../src/protocols/html/render.ts';
import { ENGLISH } from '../../src/site/config/words.ts';
import { FUZZ_TIMEOUT, markdown, runs } from '../support/arbitraries.ts';
import { makeSite, post } from '../support/site.ts';

const renderedBy = (parser, text) => rendered(parseMarkdown(text, parser));

function rendered(root) {
  const document = finishDocument(root);
  const context = { resolve: (url) => url, words: ENGLISH };
  return [
    renderHtml(document, context),
    renderGemtext(document.plain, context, { emphasis: 'marks', links: 'block', markers: 'numbers' }),
    renderText(document.plain, context, { width: 67, marks: { emphasis: 'marks' }, transliterate: (text) => text }),
  ];
}

const expectAgreement = (text) =>
  expect(renderedBy('satteri', text), JSON.stringify(text)).toEqual(renderedBy('micromark', text));

describe.runIf(process.env.CI || satteri())('satteri and micromark', () => {
  test.each([
    ['auto', 'satteri'],
    ['micromark', 'micromark'],
  ])('with the setting %s, a build of plain prose loads %s alone', async (parser, loaded) => {
    const probe = "process.on('exit', () => console.log(Object.keys(require.cache).join()));";
    const site = makeSite({ markdown: { parser }, posts: [post('a')] }, { 'probe.cjs': probe });
    const { stdout } = await site.cli(['build'], { env: { NODE_OPTIONS: `--require ${site.path('probe.cjs')}` } });
    expect(stdout.match(/(?<=packages\/)(?:satteri|micromark)/g)).toEqual([loaded]);
  });

  test('agree on the CommonMark examples', () => {
    for (const example of tests) expectAgreement(example.markdown.replaceAll('→', '\t'));
  });

  test.each([
    '| a | b |\n|:-|-:|\n| `x\\|y` | \n| 1 | 2 | 3 |',
    'a | b\n-|-\nc\n> d',
    '- [ ] a\n- [X] b\n\n  c\n- [] d\n- [x]',
    '> - a\n> \n> > b',
    '> - a\n>   - b\n> \n> 1. c\n> \n> 2. d',
    '> - - a\n>\n>   b\n>\n> c',
    '> 7. > a\n>\n> 7. b',
    'Run:\n\n    code\n2. Next',
    '- a\n\n      code\n      more\n\n  7. b',
    '\tcode\n> - 2. b',
    '>     code\n> -',
    '~a~ ~~b~~ ~~~c~~~',
    'www.a.example/(x), https://b.example/y_z. e@c.example. <www.d.example>',
    'a[^1] b[^Big one] c[^none]\n\n[^1]: One[^2]\n\n    more\n[^2]: Two\n[^big one]: Three',
    '---\ntitle: x\n---\n\n+++\na = 1\n+++',
    '$x$ {#id} :smile: ^a^ [[wiki]] "quotes" -- ...',
    'a\0b \ufeff &#0; &#xD800; &nosuch;',
  ])('agree on %j', expectAgreement);

  test.each(DISPUTED)('agree on $name', ({ example, pattern }) => {
    expect(example).toMatch(pattern);
    expect(rendered(satteri()(example)), 'satteri now agrees, so drop this rule').not.toEqual(
      renderedBy('micromark', example),
    );
    expectAgreement(example);
  });

  test.each([
    ['中**文**中，*好*。', true],
    ['**中文。**中文', false],
    ['**a，**文**，b**', false],
  ])('agree on %j, which satteri can read: %s', (text, isNative) => {
    expect(JSON.stringify(parseMarkdown(text, 'satteri')) === JSON.stringify(satteri()(text))).toBe(isNative);
    expectAgreement(text);
  });

  test('agree on a long text with a definition list, which satteri reads but for that part', () => {
    const prose = 'Some *words*, a [link][a] and a note.[^1]\n\n- One\n- Two\n\n'.repeat(40);
    const text = `${prose}Tea\nChai\n: A [drink][a].\n\n  More.\n\n${prose}[a]: /a\n[^1]: Note.`;
    const keysOfFirst = ({ children: [first] }) => Object.keys(first).join();
    expect(keysOfFirst(parseMarkdown(text, 'satteri'))).not.toBe(keysOfFirst(micromark(text)));
    expectAgreement(text);
  });

  test('agree on random documents', FUZZ_TIMEOUT, () => {
    fc.assert(
      fc.property(markdown, (text) => void expectAgreement(text)),
      runs(400),
    );
  });
});
