import type { Html, Parents, RootContent } from 'mdast';
import { lastAtMost } from '../../base/sorted.ts';
import { holdsBlocks } from '../mdast/nodes.ts';
import { type ParsedElement, type ParsedHtml, parseHtml } from './parser.ts';

/** A piece of the outline, which starts at `start` in it. */
export type Part = { start: number } & (
  | { kind: 'html'; node: Html }
  | { kind: 'open' | 'close'; node: Parents }
  | { kind: 'markdown'; nodes: RootContent[] }
);

/** What these hold is not shown as part of the page. */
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
  readonly #parts: Part[] = [];
  #outline = '';

  constructor(blocks: RootContent[]) {
    if (blocks.some(holdsHtml)) this.#addNodes(blocks, true);
    this.parsed = this.#outline ? parseHtml(this.#outline) : { children: [], elements: [], texts: [], comments: [] };
  }

  get parts(): readonly Part[] {
    return this.#parts;
  }

  #addNodes(nodes: RootContent[], areBlocks: boolean): void {
    let run: RootContent[] | undefined;
    for (const [at, node] of nodes.entries()) {
      const [start, number] = [this.#outline.length, this.#parts.length];
      if (node.type === 'html') {
        run = undefined;
        this.#parts.push({ start, kind: 'html', node });
        this.#addHtml(node, nodes[at + 1]?.type === 'html', areBlocks);
      } else if ('children' in node && holdsHtml(node)) {
        run = undefined;
        this.#parts.push({ start, kind: 'open', node });
        this.#outline += `<${TAG_PREFIX}${number}>`;
        this.#addNodes(node.children, holdsBlocks(node));
        this.#parts.push({ start: this.#outline.length, kind: 'close', node });
        this.#outline += `</${TAG_PREFIX}${number}>`;
      } else if (run) {
        run.push(node);
      } else {
        run = [node];
        this.#parts.push({ start, kind: 'markdown', nodes: run });
        this.#outline += `\0${number}\0`;
      }
    }
  }

  #addHtml(node: Html, isBeforeHtml: boolean, isBlock: boolean): void {
    node.value = node.value.replace(/[\0\x01]/g, '');
    this.#outline += node.value;
    if (isBeforeHtml) this.#outline += isBlock ? '\n' : '';
    // On the web, the next block's own tag ends a tag that was left open, as in `x<y`.
    else if (/<\/?[a-z]/i.test(node.value.slice(node.value.lastIndexOf('>') + 1))) this.#outline += '>';
  }

  /** The part that an offset of the outline is in. */
  partAt(offset: number): Part {
    return this.#parts[lastAtMost(this.#parts, offset, ({ start }) => start)] as Part;
  }

  /** The Markdown node that an element stands for, if it does. */
  markdownParentOf({ name, start }: ParsedElement): Parents | undefined {
    const part = name.startsWith(TAG_PREFIX) ? this.partAt(start) : undefined;
    return part?.kind === 'open' ? part.node : undefined;
  }

  /** A parsed text as words, and the Markdown nodes among them. */
  contentOf(text: string): (string | RootContent)[] {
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
