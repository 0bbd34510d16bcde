import { tests } from 'commonmark-spec';
import { expect, test } from 'vitest';
import { encodeUrl } from '../../src/base/text/urls.ts';
import { finishDocument } from '../../src/document/document.ts';
import { parseMarkdown } from '../../src/document/markdown/parse.ts';
import { renderHtml } from '../../src/protocols/html/render.ts';
import { ENGLISH } from '../../src/site/config/words.ts';

// The deliberate differences, all from GFM's rule that a bare address is a link.
const DIFFERENCES = {
  602: '<p>&lt;<a href="https://foo.bar/baz">https://foo.bar/baz</a> bim&gt;</p>\n',
  606: '<p>&lt;<a href="mailto:foo+@bar.example.com">foo+@bar.example.com</a>&gt;</p>\n',
  608: '<p>&lt; <a href="https://foo.bar">https://foo.bar</a> &gt;</p>\n',
  611: '<p><a href="https://example.com">https://example.com</a></p>\n',
  612: '<p><a href="mailto:foo@bar.example.com">foo@bar.example.com</a></p>\n',
};

// In these a picture with a title stands alone, which makes it a figure with that caption.
const FIGURES = [572, 573, 576, 577, 584, 585, 586, 588, 589, 591];
const asFigure = (html) =>
  html.replace(/^<p>(<img .*title="(.*)" \/>)<\/p>/, '<figure>$1<figcaption>$2</figcaption></figure>');

const withTabs = (text) => text.replaceAll('→', '\t');

test('the specification has 652 examples', () => expect(tests).toHaveLength(652));

test.each(tests)('example $number ($section)', ({ number, markdown, html }) => {
  const document = finishDocument(parseMarkdown(withTabs(markdown), 'micromark'));
  // An embedded text gets no heading anchors, and these links belong to no site.
  const context = { resolve: encodeUrl, words: ENGLISH, embeddedAs: 'example' };
  const expected = FIGURES.includes(number) ? asFigure(html) : (DIFFERENCES[number] ?? withTabs(html));
  expect(renderHtml(document, context)).toBe(expected);
});
