// Makes mdast of the table of nodes that satteri's native code gives. Its own JavaScript for this serves MDX and
// plugins too, and takes twice as long. test/parsers.test.ts holds the two to the same trees.
import type { AlignType, Root } from 'mdast';

const FORMAT_VERSION = 1;

// Places in the table's header and in a node's row, in 32-bit words.
const HEADER = { version: 2, rowBytes: 4, rows: 6, children: 8, fields: 10, poolBytes: 11, pool: 12, source: 13 };
const [TYPE, START_OFFSET, END_OFFSET, START_LINE, START_COLUMN, END_LINE, END_COLUMN] = [1, 3, 4, 5, 6, 7, 8];
const [FIRST_CHILD, CHILD_COUNT, FIELDS] = [9, 10, 11];

// biome-ignore format: a line for each would hide the order, which is satteri's numbering
const TYPES = [
  'root', 'paragraph', 'heading', 'thematicBreak', 'blockquote', 'list', 'listItem', 'html', 'code', 'definition',
  'text', 'emphasis', 'strong', 'inlineCode', 'break', 'link', 'image', 'linkReference', 'imageReference',
  'footnoteDefinition', 'footnoteReference', 'table', 'tableRow', 'tableCell', 'delete',
] as const;
const ALIGNMENTS: AlignType[] = [null, 'left', 'right', 'center'];
const REFERENCE_TYPES = ['shortcut', 'collapsed', 'full'];

export function treeOf(table: Uint8Array, text: string, withPositions: boolean): Root {
  const { buffer, byteOffset, length } = table.byteOffset % 4 === 0 ? table : new Uint8Array(table);
  const bytes = Buffer.from(buffer, byteOffset, length);
  const words = new Uint32Array(buffer, byteOffset, length >> 2);
  const header = (name: keyof typeof HEADER): number => words[HEADER[name]] as number;
  if (header('version') !== FORMAT_VERSION) throw new Error('satteri is not the version that package.json names');
  const rows = header('rows') >> 2;
  const rowWords = header('rowBytes') >> 2;
  const childIds = header('children') >> 2;
  const fields = header('fields');
  // The pool of strings opens with the text, less any byte-order mark, and that need not be decoded again.
  const sourceEnd = header('source');
  const source = text.slice(text.length - sourceEnd);
  const added = bytes.toString(
    'utf8',
    header('pool') + Buffer.byteLength(source),
    header('pool') + header('poolBytes'),
  );

  function string(at: number): string {
    const start = words[at >> 2] as number;
    const end = start + (words[(at >> 2) + 1] as number);
    if (end <= sourceEnd) return source.slice(start, end);
    return source.slice(start) + added.slice(Math.max(0, start - sourceEnd), end - sourceEnd);
  }

  function childrenOf(row: number): object[] {
    const count = words[row + CHILD_COUNT] as number;
    const first = childIds + (words[row + FIRST_CHILD] as number);
    const children = new Array<object>(count);
    for (let at = 0; at < count; at++) children[at] = read(rows + (words[first + at] as number) * rowWords);
    return children;
  }

  function node(row: number): object {
    const type = TYPES[bytes[(row + TYPE) << 2] as number];
    const at = fields + (words[row + FIELDS] as number);
    switch (type) {
      case 'text':
      case 'inlineCode':
      case 'html':
        return { type, value: string(at) };
      case 'paragraph':
        return { type, children: childrenOf(row) };
      case 'listItem':
        return {
          type,
          spread: bytes[at + 1] !== 0,
          checked: bytes[at] === 2 ? null : bytes[at] === 1,
          children: childrenOf(row),
        };
      case 'link':
        return { type, url: string(at), title: string(at + 8) || null, children: childrenOf(row) };
      case 'linkReference':
        return {
          type,
          identifier: string(at),
          label: string(at + 8),
          referenceType: referenceType(at),
          children: childrenOf(row),
        };
      case 'definition':
        return {
          type,
          url: string(at),
          title: string(at + 8) || null,
          identifier: string(at + 16),
          label: string(at + 24),
        };
      case 'heading':
        return { type, depth: bytes[at], children: childrenOf(row) };
      case 'list': {
        const ordered = bytes[at + 4] !== 0;
        return {
          type,
          ordered,
          start: ordered ? words[at >> 2] : null,
          spread: bytes[at + 5] !== 0,
          children: childrenOf(row),
        };
      }
      case 'code':
        return { type, lang: string(at) || null, meta: string(at + 8) || null, value: string(at + 16) };
      case 'image':
        return { type, url: string(at), alt: string(at + 8), title: string(at + 16) || null };
      case 'imageReference':
        return {
          type,
          identifier: string(at),
          label: string(at + 8),
          referenceType: referenceType(at),
          alt: string(at + 20),
        };
      case 'footnoteReference':
        return { type, identifier: string(at), label: string(at + 8) };
      case 'footnoteDefinition':
        return { type, identifier: string(at), label: string(at + 8), children: childrenOf(row) };
      case 'table': {
        const align = [...bytes.subarray(at + 4, at + 4 + (words[at >> 2] as number))].map((code) => ALIGNMENTS[code]);
        return { type, align, children: childrenOf(row) };
      }
      case 'break':
      case 'thematicBreak':
        return { type };
      default:
        return { type, children: childrenOf(row) };
    }
  }

  function referenceType(at: number): string | undefined {
    return REFERENCE_TYPES[bytes[at + 16] as number];
  }

  function placedNode(row: number): object {
    if (words[row + START_LINE] === 0) return node(row);
    const start = {
      offset: words[row + START_OFFSET],
      line: words[row + START_LINE],
      column: words[row + START_COLUMN],
    };
    const end = { offset: words[row + END_OFFSET], line: words[row + END_LINE], column: words[row + END_COLUMN] };
    return Object.assign(node(row), { position: { start, end } });
  }

  const read = withPositions ? placedNode : node;
  return read(rows) as Root;
}
