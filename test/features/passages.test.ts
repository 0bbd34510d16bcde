import fc from 'fast-check';
import { micromark } from 'micromark';
import { describe, expect, test } from 'vitest';
import { SiteError } from '../../src/base/problems.ts';
import { withoutPassages } from '../../src/features/passages.ts';
import { FUZZ_TIMEOUT, markdown, markdownSoup, runs } from '../support/arbitraries.ts';
import { makeSite, post, render } from '../support/site.ts';

const PASSAGE = '<!-- only: gemini -->\n# Secret\n\nSecret words.\n<!-- /only -->';

test.each([
  ['md', `- \`\`\`\n  code\n  \`\`\`\n\n${PASSAGE}`],
  ['md', `\`\`\`a\`\`\` is a span.\n\n${PASSAGE}`],
  ['md', `<div>\n\`\`\`\n${PASSAGE}\n\n</div>`],
  ['md', `\`\`\`\nnever closed\n\n${PASSAGE}`],
  ['md', `Text.\n\n${PASSAGE.replace(/^/gm, '    ')}`],
  ['gmi', `~~~\n${PASSAGE}\n~~~`],
  ['txt', `Tea\n~~~\n${PASSAGE}\nPot\n~~~`],
  ['html', `<pre>\n\`\`\`\n</pre>\n${PASSAGE}`],
])('only Gemini has the passage in the %s text %j', async (extension, text) => {
  const { html, gemini, gopher } = await render(text, { extension });
  expect([html, gemini, gopher].map((tree) => tree.includes('Secret words'))).toEqual([false, true, false]);
});

test.each([
  '<!-- Only: gemini -->',
  '<!-- only gemini -->',
  '<!-- olny: gemini -->',
  '<!--- ONLY = Gemini, gopher --->',
  '<!– only: gemini –>',
  '<!-- gemini only -->',
  '<!--\nonly: gemini\n-->',
  '<! -- only: gemini -->',
  '> <!-- only: gemini -->',
])('the near miss %j stops the build', async (mark) => {
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': `Text.\n\n${mark}\nSecret.\n<!-- end -->` });
  expect(await site.errors()).toMatchObject([{ file: 'data/a.md', line: 3 }]);
});

describe('whatever stands around a passage', () => {
  const LINES = [
    ...['```', '````', '~~~', '- ```', '  ```', '> ```', '1. ~~~js', '    ```', '```a```', '`', '``', '$$', '%%', '\\'],
    ...['<div>', '<pre>', '</pre>', '<script>', '<textarea>', '<!--', '-->', '<a href="', '<![CDATA[', '<?', '<body>'],
    ...[
      '',
      '',
      'Words',
      '# Head',
      '===',
      '- item',
      '> quote',
      '[^a]: note',
      '[a]: b "',
      '| a |',
      '|-|',
      ': b',
      '=> b.md',
    ],
  ];
  const around = fc.oneof(
    { weight: 4, arbitrary: fc.array(fc.constantFrom(...LINES), { maxLength: 6 }).map((lines) => lines.join('\n')) },
    markdownSoup,
    markdown,
  );
  const texts = fc
    .record({ before: around, after: around, indent: fc.constantFrom('', '', '  ', '    ', '\t') })
    .map(({ before, after, indent }) => `${before}\n${PASSAGE.replace(/^/gm, indent)}\n${after}\n`);
  const sources = fc
    .record({ text: texts, extension: fc.constantFrom('md', 'md', 'gmi', 'html', 'txt') })
    .filter((source) => !isExample(source));

  /** Between two fences a passage is being shown, and is no passage. A line put after the text reveals an open fence. */
  function isExample({ text, extension }) {
    const [before, after] = text.split('Secret words');
    if (extension === 'gmi') return (before.match(/^```/gm) ?? []).length % 2 === 1 && /^```/m.test(after);
    const blocks = extension === 'md' ? micromark(`${text}\nEND`).split('</code></pre>') : [];
    const code = blocks.map((block) => block.split('<pre><code')[1]).find((one) => one?.includes('Secret words'));
    return code !== undefined && !code.includes('END') && /```|~~~/.test(before) && /```|~~~/.test(after);
  }

  const refused = (error) => expect(error).toBeInstanceOf(SiteError);

  test('it is in no other tree’s source', FUZZ_TIMEOUT, () => {
    const holds = ({ text, extension }, parser) => {
      let shown = '';
      try {
        shown = withoutPassages(text, `data/a.${extension}`, parser, 'html');
      } catch (error) {
        refused(error);
      }
      expect(shown).not.toContain('Secret');
    };
    fc.assert(fc.property(sources, fc.constantFrom('satteri', 'micromark'), holds), runs(1500));
  });

  test('its words reach no other tree, feed, title, summary, card or search index', FUZZ_TIMEOUT, async () => {
    let built = 0;
    const holds = async ({ text, extension }) => {
      // One is a note, which is named by its opening words, and the other gets its title from a heading.
      const files = { [`data/2026-01-30.${extension}`]: text, [`data/2026-01-31-a.${extension}`]: text };
      const config = {
        discover: '2026*',
        search: true,
        notes: { tinylog: true, twtxt: true },
        markdown: { math: true },
      };
      const site = makeSite(config, files);
      await site.build().then(() => built++, refused);
      const leaks = Object.entries(site.output()).filter(
        ([name, content]) => content.includes('Secret') && !/^gemini\/(?:articles\/|tinylog|twtxt|\w+\.xml)/.test(name),
      );
      expect(leaks.map(([name]) => name)).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(sources, holds), runs(40));
    expect(built).toBeGreaterThan(20);
  });
});
