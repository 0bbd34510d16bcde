// Warns wherever Markdown's rules drop something that the writer typed. leftovers.ts sees only what is still shown.

import type { Definition, FootnoteDefinition, Nodes } from 'mdast';
import { once } from '../../../base/memoize.ts';
import { oneLine, shortened } from '../../../base/text/clean.ts';
import { pattern, wordSet } from '../../../base/text/patterns.ts';
import { HIDING_ELEMENTS } from '../../html/raw-html.ts';
import { textNode } from '../../mdast/nodes.ts';
import { endOf, startOf } from '../../source/places.ts';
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

export const losses: Extension = (_, { places, report }) => {
  const { text } = places;
  const notes = new Map<string, FootnoteDefinition>();
  const definitions = new Map<string, Definition>();
  const used = new Set<string>();
  const endTags = once(() => new Set(text.toLowerCase().match(/(?<=<\/)[\w-]+/g)));
  const lose = (node: Nodes, message: string, fix: string, isDoubt?: boolean): void =>
    report({ severity: 'warning', message, fix, offset: startOf(node), isDoubt });

  for (const node of places.nodes) {
    switch (node.type) {
      case 'table':
        for (const row of node.children) {
          const surplus = row.children.splice(node.align?.length ?? 1);
          if (surplus.length === 0) continue;
          row.children.at(-1)?.children.push(...surplus.flatMap((cell) => [textNode(' | '), ...cell.children]));
          const message = 'this row has more cells than its heading, so the rest are put in its last';
          lose(row, message, 'Write \\| for a bar inside a cell, in code too.');
        }
        break;
      case 'footnoteDefinition':
        if (notes.has(node.identifier))
          lose(node, `the footnote [^${node.label}] is given twice, so this one is left out`, 'Give it another label.');
        else notes.set(node.identifier, node);
        break;
      case 'definition':
        if (!definitions.has(node.identifier)) definitions.set(node.identifier, node);
        else if (definitions.get(node.identifier)?.url !== node.url)
          lose(node, `[${node.label}] already has another address, so this one is left out`, 'Give it another label.');
        break;
      case 'footnoteReference':
        used.add(`^${node.identifier}`);
        break;
      case 'linkReference':
      case 'imageReference':
        used.add(node.identifier);
        break;
      case 'emphasis':
      case 'strong': {
        if (!/[\w.À-ž]/.test(text.charAt(endOf(node)))) break;
        const around = text.slice(Math.max(0, startOf(node) - 1), endOf(node) + 3);
        if (!NOT_MEANT_AS_EMPHASIS.some((pattern) => pattern.test(around))) break;
        const message = `${shortened(oneLine(places.sourceOf(node)), 60)} is taken for emphasis, so its marks are lost`;
        lose(node, message, 'Write \\ before each mark, or put it in `backticks`.');
        break;
      }
      case 'html': {
        // As in `Vec<String>` and `<your name>`.
        const name = /^<([\w-]+)(?: [\w-]+)*>$/.exec(node.value)?.[1]?.toLowerCase();
        if (!name || NEEDS_NO_END.has(name) || endTags().has(name) || HIDING_ELEMENTS.includes(name)) break;
        const fix = 'Close it or, to show it as text, put it in `backticks`.';
        lose(node, `${node.value} is taken for an HTML tag, so no reader sees it`, fix, true);
      }
    }
  }
  for (const [label, node] of notes) {
    const fix = `Put [^${label}] in the text, or remove the note.`;
    if (!used.has(`^${label}`)) lose(node, `nothing refers to the footnote [^${label}], so it is left out`, fix);
  }
  // As in `[Update]: Fixed.`
  for (const [label, node] of definitions) {
    const message = `this line is taken for the address of a link [${node.label}], so it is left out`;
    if (!used.has(label) && IS_NO_ADDRESS.test(node.url)) lose(node, message, 'Write \\[ for its [.');
  }
};
