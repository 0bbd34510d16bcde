// Warns wherever Markdown's rules drop something that the writer typed. leftovers.ts sees only what is still shown.

import type { Nodes } from 'mdast';
import { once } from '../../../base/memoize.ts';
import { oneLine, shortened } from '../../../base/text/clean.ts';
import { pattern, wordSet } from '../../../base/text/patterns.ts';
import { HIDING_ELEMENTS } from '../../html/raw-html.ts';
import { textNode } from '../../mdast/nodes.ts';
import { endOf, type Places, startOf } from '../../source/places.ts';
import type { Extension } from './extension.ts';

// Writers leave these open on purpose. Other void elements are more often placeholders, as in `cp <source>`.
const NEEDS_NO_END = wordSet('br hr wbr p li dt dd tr td th thead tbody tfoot col img input option rt rp');
const IS_NO_ADDRESS = /^[\p{L}\p{N}']+[.!?]?$/u;
const LETTER_OR_DIGIT = /[\dA-Za-zÀ-ž]/;
const SEVERAL_WORDS = /[^\s*]{1,40}\s[^*`[<\\&]{1,200}/;

// These are tried on an emphasis as it was typed, with the character before it and the three after it.
const NOT_MEANT_AS_EMPHASIS = [
  /^\d\*[\d.]+\*\d/, // 2*3*4
  /^[^`]?__[a-z]{1,20}__\.py$/, // __init__.py
  pattern()`^${LETTER_OR_DIGIT}(\*\*?)${SEVERAL_WORDS}\1${LETTER_OR_DIGIT}`, // 2*x + 3*y, and Leser*innen und Autor*innen
];

type Lose = (node: Nodes, message: string, fix: string, isDoubt?: boolean) => void;

function surplusCells(places: Places, lose: Lose): void {
  for (const table of places.all('table')) {
    for (const row of table.children) {
      const surplus = row.children.splice(table.align?.length ?? 1);
      if (surplus.length === 0) continue;
      row.children.at(-1)?.children.push(...surplus.flatMap((cell) => [textNode(' | '), ...cell.children]));
      const message = 'this row has more cells than its heading, so the rest are put in its last';
      lose(row, message, 'Write \\| for a bar inside a cell, in code too.');
    }
  }
}

function lostFootnotes(places: Places, lose: Lose): void {
  const used = new Set(places.all('footnoteReference').map(({ identifier }) => identifier));
  const given = new Set<string>();
  for (const note of places.all('footnoteDefinition')) {
    const { identifier, label } = note;
    const fix = `Put [^${identifier}] in the text, or remove the note.`;
    if (given.has(identifier))
      lose(note, `the footnote [^${label}] is given twice, so this one is left out`, 'Give it another label.');
    else if (!used.has(identifier))
      lose(note, `nothing refers to the footnote [^${identifier}], so it is left out`, fix);
    given.add(identifier);
  }
}

function lostDefinitions(places: Places, lose: Lose): void {
  const used = once(
    () =>
      new Set([...places.all('linkReference'), ...places.all('imageReference')].map(({ identifier }) => identifier)),
  );
  const urls = new Map<string, string>();
  for (const definition of places.all('definition')) {
    const { identifier, label, url } = definition;
    const first = urls.get(identifier);
    if (first === undefined) urls.set(identifier, url);
    else if (first !== url)
      lose(definition, `[${label}] already has another address, so this one is left out`, 'Give it another label.');
    // As in `[Update]: Fixed.`
    if (first === undefined && IS_NO_ADDRESS.test(url) && !used().has(identifier))
      lose(
        definition,
        `this line is taken for the address of a link [${label}], so it is left out`,
        'Write \\[ for its [.',
      );
  }
}

function unmeantEmphasis(places: Places, lose: Lose): void {
  const { text } = places;
  for (const node of [...places.all('emphasis'), ...places.all('strong')]) {
    if (!/[\w.À-ž]/.test(text.charAt(endOf(node)))) continue;
    const around = text.slice(Math.max(0, startOf(node) - 1), endOf(node) + 3);
    if (!NOT_MEANT_AS_EMPHASIS.some((sign) => sign.test(around))) continue;
    const message = `${shortened(oneLine(places.sourceOf(node)), 60)} is taken for emphasis, so its marks are lost`;
    lose(node, message, 'Write \\ before each mark, or put it in `backticks`.');
  }
}

/** As in `Vec<String>` and `<your name>`. */
function unmeantTags(places: Places, lose: Lose): void {
  const endTags = once(() => new Set(places.text.toLowerCase().match(/<\/[\w-]+/g)));
  for (const node of places.all('html')) {
    const name = /^<([\w-]+)(?: [\w-]+)*>$/.exec(node.value)?.[1]?.toLowerCase();
    if (!name || NEEDS_NO_END.has(name) || endTags().has(`</${name}`) || HIDING_ELEMENTS.includes(name)) continue;
    const fix = 'Close it or, to show it as text, put it in `backticks`.';
    lose(node, `${node.value} is taken for an HTML tag, so no reader sees it`, fix, true);
  }
}

export const losses: Extension = (_, { places, report }) => {
  const lose: Lose = (node, message, fix, isDoubt) =>
    report({ severity: 'warning', message, fix, offset: startOf(node), isDoubt });
  for (const find of [surplusCells, lostFootnotes, lostDefinitions, unmeantEmphasis, unmeantTags]) find(places, lose);
};
