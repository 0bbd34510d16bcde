import type { RootContent, Text } from 'mdast';
import { textNode } from '../mdast/nodes.ts';
import { noteAttribute, noteStylesheet } from './addresses.ts';
import type { Element, Mixed } from './elements.ts';
import { htmlParser } from './parser.ts';

// As in `x<y <a href=z>`, where a browser takes the link for attributes of `y`. It is hidden from the parser.
const STRAY_BRACKET = /<(?=[a-z][^<>"']*<[a-z/])/gi;
const HIDDEN_BRACKET = '\x01';
const revealed = (text: string): string => text.replaceAll(HIDDEN_BRACKET, '<');

// Deeper elements, usually ones that were never closed, give their content to their parent.
const MAX_DEPTH = 64;

/** Each character of raw HTML keeps its place. */
function sourceOf(node: RootContent, next: RootContent | undefined, at: number, isBlock: boolean): string {
  if (node.type !== 'html') return `\0${at}\0`;
  node.value = node.value.replace(/[\0\x01]/g, '');
  const html = node.value.replace(STRAY_BRACKET, HIDDEN_BRACKET);
  if (next?.type === 'html') return isBlock ? `${html}\n` : html;
  // On the web, the next block's own tag ends one that was left open, as in `x<y`. A mark would vanish into it.
  return /<\/?[a-z]/i.test(html.slice(html.lastIndexOf('>') + 1)) ? `${html}>` : html;
}

/**
 * Parses the raw HTML among some sibling nodes as one piece, since a tag may open in one node and close in another.
 * The other nodes travel through the parser as numbered marks, and so land inside the right element.
 * It also notes on each node of raw HTML where its addresses are.
 */
export function parseElements(siblings: RootContent[], areBlocks: boolean): Mixed[] {
  const sources = siblings.map((node, at) => sourceOf(node, siblings[at + 1], at, areBlocks));
  const top: Mixed[] = [];
  const above: Mixed[][] = [];
  let children = top;
  let latestTag = '';
  let latestText: Text | undefined;
  const place = { index: 0, offset: 0 };

  /** The sibling that an offset is in, and the offset from its start. Offsets only grow. */
  function siblingAt(offset: number): [RootContent | undefined, number] {
    for (
      let source = sources[place.index];
      source !== undefined && offset >= place.offset + source.length;
      source = sources[++place.index]
    )
      place.offset += source.length;
    return [siblings[place.index], offset - place.offset];
  }

  function addText(value: string): void {
    // The parser cuts a text at each entity.
    if (latestText && children.at(-1) === latestText) latestText.value += value;
    else if (value) {
      latestText = textNode(value);
      children.push(latestText);
    }
  }

  const parser = htmlParser({
    onopentagname(name) {
      latestTag = name;
    },
    onattribute(name, value, quote) {
      const [node, start] = siblingAt(parser.startIndex);
      if (node?.type === 'html' && quote !== undefined)
        noteAttribute(node, [latestTag, name, revealed(value)], start, start + parser.endIndex - parser.startIndex);
    },
    onopentag(name, attributes) {
      const element: Element = { type: 'element', name, attributes, children: [] };
      children.push(element);
      if (above.push(children) <= MAX_DEPTH) children = element.children;
    },
    onclosetag() {
      latestTag = '';
      children = above.pop() ?? top;
    },
    ontext(text) {
      const [node, start] = latestTag === 'style' ? siblingAt(parser.startIndex) : [];
      if (node?.type === 'html' && start !== undefined)
        noteStylesheet(node, start, start + parser.endIndex + 1 - parser.startIndex);
      if (!text.includes('\0')) return addText(revealed(text));
      text.split('\0').forEach((part, index) => {
        const node = index % 2 ? siblings[Number(part)] : addText(revealed(part));
        if (node) children.push(node);
      });
    },
  });
  parser.end(sources.join(''));
  return top;
}
