import fc from 'fast-check';
import { Parser } from 'htmlparser2';
import { describe, expect, test } from 'vitest';
import { readAttributes, readHtml } from '../src/sources/html-parser.ts';
import { FUZZ_TIMEOUT, runs } from './support/arbitraries.ts';

function recorder() {
  const events = [];
  return {
    events,
    open: (name, attributes) => events.push({ name, attributes }),
    close: () => events.push(null),
    text: (text) => events.push(typeof events.at(-1) === 'string' ? events.pop() + text : text),
  };
}

function ours(html) {
  const { events, open, close, text } = recorder();
  readHtml(html, { open: (name, written) => open(name, Object.fromEntries(readAttributes(written))), close, text });
  return events;
}

function htmlparser2s(html) {
  const { events, open, close, text } = recorder();
  new Parser({ onopentag: open, onclosetag: close, ontext: text }, { decodeEntities: false }).end(html);
  return events;
}

const words = (list) => fc.constantFrom(...list.split(' '));
const name = words(
  'p P div a b h1 h2 ul li dl dd dt table thead tbody tfoot tr td br hr img pre details select option optgroup ' +
    'input button rt rp head body script style textarea title xmp iframe my-tag',
);
const attribute = fc.constantFrom(' a', ' a=b', ' A="b>c"', " b = '\"'", ' href=/x/', 'c="d"', ' =', ' "', '\n', ' /');
const piece = fc.oneof(
  fc.tuple(name, fc.array(attribute, { maxLength: 3 })).map(([tag, rest]) => `<${tag} ${rest.join('')}>`),
  name.map((tag) => `<${tag}>`),
  name.map((tag) => `</${tag}>`),
  fc.constantFrom('a', ' ', '&amp;', '< ', '<3', '>', '"', '-->', '--!>', '<!-- <b> -->', '<!-->', '<!--->', '<!--'),
  fc.constantFrom('<!doctype html>', '<?php ?>', '<!x>', '</>', '</ b>', '</b >', '<br/>', '<b/>', '<a b="'),
);

describe('the HTML parser', () => {
  test('reads tag soup as htmlparser2 does', FUZZ_TIMEOUT, () => {
    const soup = fc.array(piece, { maxLength: 14, size: 'max' }).map((pieces) => `${pieces.join('')}">.`);
    fc.assert(
      fc.property(soup, (html) => void expect(ours(html)).toEqual(htmlparser2s(html))),
      runs(3000),
    );
  });

  test.each([
    '<svg><path d="M0 0"/><title>a <b>b</b></title><style>a<b/>c</style></svg><b/>d',
    '<svg/><i/>a',
    '<math><mspace/>a</math>',
    '<plaintext>a</plaintext><b>',
    '<tr><th>a<th>b<td>c<tr><td>d',
  ])('reads %s as htmlparser2 does', (html) => expect(ours(html)).toEqual(htmlparser2s(html)));

  test('ends a cell at a heading cell, as a browser does', () => {
    const [td, th] = ['td', 'th'].map((cell) => ({ name: cell, attributes: {} }));
    expect(ours('<td>a<th>b')).toEqual([td, 'a', null, th, 'b', null]);
  });

  test('drops a tag that the text ends in', () => {
    expect(ours('a<b c="d>')).toEqual(['a']);
  });
});
