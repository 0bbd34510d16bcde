// Parses a text in sections, so that micromark reads only those that need it. Its time also grows with the square of a
// text's lists and quotes.

import type { Nodes, Root, RootContent } from 'mdast';
import { lineAt } from '../../base/text/offsets.ts';
import { visit } from '../mdast/nodes.ts';

type Parse = (section: string) => Root;

const labelKey = (label: string): string => label.trim().replace(/\s+/g, ' ').toLowerCase();

function move(block: Nodes, offsets: number, lines: number): void {
  const moved = new Set<object>();
  visit(block, ({ position }) => {
    for (const point of position ? [position.start, position.end] : []) {
      if (!moved.has(point)) Object.assign(point, { offset: (point.offset ?? 0) + offsets, line: point.line + lines });
      moved.add(point);
    }
  });
}

/** `[label]` is a link only if it is defined, so a section is parsed with a dummy definition of each label in it. */
function definitionsFor(section: string, defined: Set<string>): string {
  const used = new Set(section.match(/(?<=\[)(?:\\.|[^\\[\]]){1,999}(?=\])/g)?.map(labelKey));
  return [...used].flatMap((label) => (defined.has(label) ? `[${label}]: #\n\n` : [])).join('');
}

function blocksOf(text: string, parse: Parse, usualLength: number, defined: Set<string>): RootContent[] {
  const blocks: RootContent[] = [];
  let [start, line, length] = [0, 1, usualLength];
  while (start < text.length) {
    const end = text.indexOf('\n', start + length) + 1 || text.length;
    const section = text.slice(start, end);
    const preface = `${definitionsFor(section, defined)}***\n\n`;
    const own = parse(preface + section).children.filter(
      (node) => (node.position?.start.offset ?? 0) >= preface.length,
    );
    for (const block of own) move(block, start - preface.length, line - lineAt(preface, preface.length));
    // The last block may go on, and may belong to the one before it, so the next section starts with those two.
    const [next] = end < text.length ? own.splice(-2) : [];
    for (const block of own) blocks.push(block);
    if (end === text.length) break;
    length = own.length > 0 ? usualLength : length * 4;
    if (own.length > 0 && next?.position)
      [start, line] = [text.lastIndexOf('\n', next.position.start.offset) + 1, next.position.start.line];
  }
  return blocks;
}

export function parseInSections(text: string, usualLength: number, parse: Parse): Root {
  const root: Root = { type: 'root', children: blocksOf(text, parse, usualLength, new Set()) };
  const defined = new Set<string>();
  visit(root, (node) => {
    if (node.type === 'definition') defined.add(labelKey(node.identifier));
    if (node.type === 'footnoteDefinition') defined.add(labelKey(`^${node.identifier}`));
  });
  return defined.size > 0 ? { type: 'root', children: blocksOf(text, parse, usualLength, defined) } : root;
}
