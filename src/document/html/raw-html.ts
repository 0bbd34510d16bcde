import type { Html, Parents, RootContent } from 'mdast';
import { lastAtMost } from '../../base/text/offsets.ts';
import { holdsBlocks, type TextBody } from '../mdast/nodes.ts';
import { type ParsedElement, type ParsedHtml, parseHtml, type Span } from './parser.ts';

type Content =
  | { kind: 'html'; node: Html; value: string }
  | { kind: 'open' | 'close'; node: Parents }
  | { kind: 'markdown'; nodes: RootContent[] };

/** A piece of the outline, and what it stands for. */
export type OutlinePart = Span & Content;

/** A browser does not read the content of these as HTML, so one that is left open hides the rest of the page. */
export const HIDING_ELEMENTS: string[] =
  'iframe noembed noframes plaintext script style template textarea title xmp'.split(' ');

const TAG_PREFIX = 'm\0';
const MARK = /<\/?m\0\d+>|\0(\d+)\0/;

const holdsHtml = (node: RootContent): boolean =>
  node.type === 'html' || ('children' in node && node.children.some(holdsHtml));

/**
 * All the raw HTML of a text, parsed as one page, since a tag may open in one node and close in any other.
 * The parser reads an outline of the text. There a Markdown node that holds HTML is a numbered tag, as it is a tag on
 * the page, and each run of other Markdown is a numbered mark. Both have a NUL in them, which no text can.
 */
export class RawHtml {
  readonly parsed: ParsedHtml;
  readonly #parts: OutlinePart[] = [];
  #outline = '';

  constructor(blocks: RootContent[]) {
    if (blocks.some(holdsHtml)) this.#addNodes(blocks, true);
    this.parsed = this.#outline ? parseHtml(this.#outline) : { children: [], elements: [], texts: [], comments: [] };
  }

  /** What the parser read, in which `parsed` has its offsets. */
  get outline(): string {
    return this.#outline;
  }

  get parts(): readonly OutlinePart[] {
    return this.#parts;
  }

  #add(text: string, content: Content): void {
    const start = this.#outline.length;
    this.#parts.push(Object.assign(content, { start, end: start + text.length }));
    this.#outline += text;
  }

  #addNodes(nodes: RootContent[], areBlocks: boolean): void {
    nodes.forEach((node, at) => {
      const number = this.#parts.length;
      const last = this.#parts.at(-1);
      if (node.type === 'html') {
        node.value = node.value.replace(/[\0\x01]/g, '');
        const { value } = node;
        // On the web, the next block's own tag ends a tag that was left open, as in `x<y`.
        const isTagOpen = /<\/?[a-z]/i.test(value.slice(value.lastIndexOf('>') + 1));
        const ending = nodes[at + 1]?.type === 'html' ? areBlocks && '\n' : isTagOpen && '>';
        this.#add(value + (ending || ''), { kind: 'html', node, value });
      } else if ('children' in node && holdsHtml(node)) {
        this.#add(`<${TAG_PREFIX}${number}>`, { kind: 'open', node });
        this.#addNodes(node.children, holdsBlocks(node));
        this.#add(`</${TAG_PREFIX}${number}>`, { kind: 'close', node });
      } else if (last?.kind === 'markdown') last.nodes.push(node);
      else this.#add(`\0${number}\0`, { kind: 'markdown', nodes: [node] });
    });
  }

  /** The part that an offset of the outline is in. */
  partAt(offset: number): OutlinePart {
    return this.#parts[lastAtMost(this.#parts, offset, ({ start }) => start)] as OutlinePart;
  }

  /** The Markdown node that an element stands for, if it does. */
  markdownParentOf({ name, start }: ParsedElement): Parents | undefined {
    const part = name.startsWith(TAG_PREFIX) ? this.partAt(start) : undefined;
    return part?.kind === 'open' ? part.node : undefined;
  }

  /** A parsed text as words, and the Markdown nodes among them. */
  contentOf(text: string): (string | RootContent)[] {
    if (!text.includes('\0')) return [text];
    return text.split(MARK).flatMap((piece: string | undefined, at): (string | RootContent)[] => {
      if (at % 2 === 0) return piece ? [piece] : [];
      const part = this.#parts[Number(piece)];
      return part?.kind === 'markdown' ? part.nodes : [];
    });
  }

  /** A comment or an element that takes all that follows it, with the offset of its start. */
  neverClosed(): { name?: string; start: number } | undefined {
    const { elements, comments } = this.parsed;
    const isLeftOpen = ({ name, hasEndTag, start, end }: ParsedElement): boolean =>
      HIDING_ELEMENTS.includes(name) &&
      !hasEndTag &&
      (end >= this.#outline.length || this.partAt(end).kind === 'close') &&
      !this.#outline.slice(start, end).endsWith('/>');
    const last = comments.at(-1);
    const comment = last && this.#outline.slice(last.start, last.end);
    return elements.find(isLeftOpen) ?? (comment?.startsWith('<!--') && !/--!?>$/.test(comment) ? last : undefined);
  }
}

/** `parses` are those of a text's blocks and then of each footnote. Wherever there is HTML, `remake` gives the blocks. */
export function remadeFrom(parses: RawHtml[], text: TextBody, remake: (raw: RawHtml) => RootContent[]): TextBody {
  const remade = (blocks: RootContent[], raw: RawHtml | undefined): RootContent[] =>
    raw?.outline ? remake(raw) : blocks;
  return {
    blocks: remade(text.blocks, parses[0]),
    footnotes: text.footnotes.map(({ children, uses }, at) => ({ children: remade(children, parses[at + 1]), uses })),
  };
}
