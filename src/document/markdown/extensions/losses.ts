// Warns wherever Markdown's rules would drop something that the author typed.

import type { Nodes, Root, Table } from 'mdast';
import { once } from '../../../base/once.ts';
import { lineAt } from '../../../base/text/clean.ts';
import { HIDING_ELEMENTS } from '../../html/never-closed.ts';
import { textNode, textOf, visit } from '../../mdast/nodes.ts';
import type { Extension } from './extension.ts';

export const TAKEN_FOR_A_TAG = 'is taken for an HTML tag, so no reader sees it';

const NEEDS_NO_END = /^(?:br|hr|wbr|p|li|dt|dd|tr|td|th|thead|tbody|tfoot|col|img|input|option|rt|rp)$/i;
// Not a pattern such as `[^a-z]`.
const NOTE_MARK = /(?<!\w\.)\[\^(?![a-z\d]-[a-z\d])[\p{L}\p{N}_-]{1,99}\](?![*+{])/giu;
// As in `2*3*4`, `__init__.py` and `d*rn it, h*ck`.
const NOT_MEANT_AS_EMPHASIS =
  /\*(?<=\d\*)[\d.]+\*(?=\d)|__(?<!`__)[a-z]{1,20}__(?=\.py\b)|\*(?<=[A-Za-z]\*)[a-z]+[ ,.!?][^*]{0,200}[A-Za-z]\*(?=[a-z])/g;

interface Loss {
  node: Nodes;
  message: string;
  fix: string;
  /** The part of the node's text that is meant. */
  piece?: string;
}

const overfullRows = ({ children, align }: Table): Table['children'] =>
  children.filter((row) => row.children.length > (align?.length ?? 0));

function lossesIn(root: Root, text: string): Loss[] {
  const losses: Loss[] = [];
  const [notes, referred, addresses] = [new Map<string, Nodes>(), new Set<string>(), new Map<string, string>()];
  const lose = (node: Nodes, message: string, fix: string, piece?: string): number =>
    losses.push({ node, message, fix, piece });
  const closed = once(() => new Set(text.toLowerCase().match(/(?<=<\/)[\w-]+/g)));
  const notMeant = once(() => new Set(text.match(NOT_MEANT_AS_EMPHASIS)));
  const mayHaveNotes = text.includes('[^');
  visit(root, (node) => {
    switch (node.type) {
      case 'table':
        for (const row of overfullRows(node))
          lose(
            row,
            'this row has more cells than its heading, so the rest are put in its last',
            'Write \\| for a bar inside a cell, in code too.',
          );
        break;
      case 'footnoteDefinition':
        if (notes.has(node.identifier))
          lose(node, `the footnote [^${node.label}] is given twice, so this one is left out`, 'Give it another label.');
        else notes.set(node.identifier, node);
        break;
      case 'footnoteReference':
        referred.add(node.identifier);
        break;
      case 'definition':
        if (!addresses.has(node.identifier)) addresses.set(node.identifier, node.url);
        else if (addresses.get(node.identifier) !== node.url)
          lose(node, `[${node.label}] already has another address, so this one is left out`, 'Give it another label.');
        break;
      case 'text':
        if (!mayHaveNotes || node.data?.isVerbatim) break;
        for (const mark of node.value.match(NOTE_MARK) ?? [])
          if (!text.includes(`\\${mark}`))
            lose(node, `${mark} has no footnote`, `Add a line "${mark}: ...", or write \\${mark}.`, mark);
        break;
      case 'emphasis':
      case 'strong': {
        const typed = node.type === 'strong' ? `__${textOf(node)}__` : `*${textOf(node)}*`;
        if (notMeant().has(typed))
          lose(node, `${typed} is taken for emphasis, so its marks are lost`, 'Put it in `backticks`.');
        break;
      }
      case 'html': {
        // As in `Vec<String>`.
        const name = /^<([\w-]+)>$/.exec(node.value)?.[1]?.toLowerCase();
        if (name && !NEEDS_NO_END.test(name) && !closed().has(name) && !HIDING_ELEMENTS.includes(name))
          lose(node, `${node.value} ${TAKEN_FOR_A_TAG}`, 'Close it or, to show it as text, put it in `backticks`.');
      }
    }
  });
  for (const [label, node] of notes)
    if (!referred.has(label))
      lose(
        node,
        `nothing refers to the footnote [^${label}], so it is left out`,
        `Put [^${label}] in the text, or remove the note.`,
      );
  return losses;
}

export const losses: Extension = (root, { text, warn, withPositions }) => {
  const found = lossesIn(root, text);
  if (found.length === 0) return;
  const isPlaced = found.every(({ node }) => node.position);
  const placed = isPlaced
    ? found
    : lossesIn(withPositions(), text).filter((loss) => found.some(({ message }) => message === loss.message));
  for (const { node, message, fix, piece } of placed) {
    const start = node.position?.start;
    warn(message, fix, piece ? lineAt(text, text.indexOf(piece, start?.offset)) : start?.line);
  }
  visit(root, (node) => {
    if (node.type !== 'table') return;
    for (const { children: cells } of overfullRows(node)) {
      const surplus = cells.splice(node.align?.length ?? 1);
      cells.at(-1)?.children.push(...surplus.flatMap((cell) => [textNode(' | '), ...cell.children]));
    }
  });
};
