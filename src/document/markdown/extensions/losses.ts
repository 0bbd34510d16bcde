// Warns wherever Markdown's rules would drop something that the author typed.

import type { Definition, Nodes, Root, Table } from 'mdast';
import { once } from '../../../base/once.ts';
import { lineAt, oneLine } from '../../../base/text/clean.ts';
import { shortened } from '../../../base/text/shorten.ts';
import { HIDING_ELEMENTS } from '../../html/never-closed.ts';
import { textNode, textOf, visit } from '../../mdast/nodes.ts';
import type { Extension } from './extension.ts';

export const TAKEN_FOR_A_TAG = 'is taken for an HTML tag, so no reader sees it';

const NEEDS_NO_END = /^(?:br|hr|wbr|p|li|dt|dd|tr|td|th|thead|tbody|tfoot|col|img|input|option|rt|rp)$/i;
// Not a pattern such as `[^a-z]`.
const NOTE_MARK = /(?<!\w\.)\[\^(?![a-z\d]-[a-z\d])[\p{L}\p{N}_-]{1,99}\](?![*+{])/giu;
// As in `2*3*4` and `__init__.py`.
const NOT_MEANT_AS_EMPHASIS = /\*(?<=\d\*)[\d.]+\*(?=\d)|__(?<!`__)[a-z]{1,20}__(?=\.py\b)/g;
// As in `2*x + 3*y` and `Leser*innen und Autor*innen`.
const STARS_INSIDE_TWO_WORDS = /\*(?<=[\dA-Za-zÀ-ž]\*)(\*?)[^\s*]{1,40}\s[^*]{1,200}\*\1(?=[\dA-Za-zÀ-ž])/g;
const IS_NO_ADDRESS = /^[\p{L}\p{N}']+[.!?]?$/u;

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
  // Lines such as `[Update]: Fixed.`
  const sentences: Definition[] = [];
  const linked = new Set<string>();
  const lose = (node: Nodes, message: string, fix: string, piece?: string): number =>
    losses.push({ node, message, fix, piece });
  const closed = once(() => new Set(text.toLowerCase().match(/(?<=<\/)[\w-]+/g)));
  const notMeant = once(
    () => new Set([NOT_MEANT_AS_EMPHASIS, STARS_INSIDE_TWO_WORDS].flatMap((pattern) => text.match(pattern) ?? [])),
  );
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
      case 'linkReference':
      case 'imageReference':
        linked.add(node.identifier);
        break;
      case 'definition':
        if (IS_NO_ADDRESS.test(node.url)) sentences.push(node);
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
        const words = textOf(node);
        const marks = node.type === 'strong' ? ['__', '**'] : ['*'];
        const typed = marks.map((mark) => mark + words + mark).find((one) => notMeant().has(one));
        if (typed)
          lose(
            node,
            `${shortened(oneLine(typed), 60)} is taken for emphasis, so its marks are lost`,
            'Write \\ before each mark, or put it in `backticks`.',
          );
        break;
      }
      case 'html': {
        // As in `Vec<String>` and `<your name>`.
        const name = /^<([\w-]+)(?: [\w-]+)*>$/.exec(node.value)?.[1]?.toLowerCase();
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
  for (const node of sentences.filter(({ identifier }) => !linked.has(identifier)))
    lose(
      node,
      `this line is taken for the address of a link [${node.label}], so it is left out`,
      'Write \\[ for its [.',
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
