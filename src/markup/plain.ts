// Inline content as plain text, for the protocols that have no inline markup.
import type { Image, List, ListItem, PhrasingContent } from 'mdast';
import type { BodyContext } from './body.ts';

export interface PlainContext extends BodyContext {
  /** Notes a link for later listing, and gives the mark to put after its label. */
  cite(url: string, label: string): string;
}

export function citing({ resolve, words }: BodyContext, cite: PlainContext['cite']): PlainContext {
  return { resolve, words, cite };
}

// Stands for a hard break while line feeds still mean soft ones.
const BREAK = '\u2028';
const SPACING = /[\t\r\n][ \t\r\n]*| [ \t\r\n]+/g;
// In Chinese and Japanese, the end of a source line is no space.
const UNSPACED_LINE_END =
  /\n(?=[\u3000-\u30ff\u3400-\u9fff\uff00-\uff60])(?<=[\u3000-\u30ff\u3400-\u9fff\uff00-\uff60]\n)/g;

/** Single spaces, and a line feed for each run of hard breaks. */
function tidied(raw: string): string {
  const text = (raw.includes('\n') ? raw.replace(UNSPACED_LINE_END, '') : raw).replace(SPACING, ' ').trim();
  return text.includes(BREAK)
    ? text
        .split(BREAK)
        .map((line) => line.trim())
        .filter(Boolean)
        .join('\n')
    : text;
}

const inOneLine = (text: string): string => (text.includes('\n') ? text.replaceAll('\n', ' ') : text);

export function imageLabel({ alt, title }: Image, { words }: BodyContext): string {
  const description = [...new Set([alt, title])].filter(Boolean).join(': ').replace(/\s+/g, ' ').trim();
  return description ? `${words.image}: ${description}` : words.image;
}

function flatten(nodes: PhrasingContent[], context: PlainContext): string {
  let text = '';
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at] as PhrasingContent;
    text += node.type === 'text' ? node.value : flattenNode(node, context);
  }
  return text;
}

const isUnmarked = ({ type }: PhrasingContent): boolean => type === 'text' || type === 'inlineCode';

function flattenNode(node: PhrasingContent, context: PlainContext): string {
  switch (node.type) {
    case 'inlineCode':
      return `\`${inOneLine(node.value)}\``;
    case 'break':
      return BREAK;
    case 'delete':
      // Without a mark, struck words would read as meant.
      return `~~${flatten(node.children, context)}~~`;
    case 'footnoteReference':
      return `[^${node.data?.number}]`;
    case 'image': {
      const url = context.resolve(node.url);
      const label = imageLabel(node, context);
      return `(${label})${url ? context.cite(url, label) : ''}`;
    }
    case 'link': {
      const url = context.resolve(node.url);
      const text = flatten(node.children, context);
      if (!url) return text;
      const label = node.children.every(isUnmarked) ? inOneLine(tidied(text)) : labelOf(node.children, context);
      const words = text.trimEnd();
      return words + context.cite(url, label) + text.slice(words.length);
    }
    default:
      return 'children' in node ? flatten(node.children, context) : '';
  }
}

/** One line of text, with no marks for links. */
export function labelOf(nodes: PhrasingContent[], context: BodyContext): string {
  return plainLine(
    nodes,
    citing(context, () => ''),
  );
}

/** A paragraph as one line, unless it has hard breaks. */
export function plainText(nodes: PhrasingContent[], context: PlainContext): string {
  return tidied(flatten(nodes, context));
}

export function plainLine(nodes: PhrasingContent[], context: PlainContext): string {
  return inOneLine(plainText(nodes, context));
}

export function plainLines(nodes: PhrasingContent[], context: PlainContext): string[] {
  const text = plainText(nodes, context);
  return text.includes('\n') ? text.split('\n') : text ? [text] : [];
}

/** An item's `3. ` and `[x] `, where it has them. */
export function itemLabel(list: List, item: ListItem, index: number): { number: string; tick: string } {
  const tick = typeof item.checked === 'boolean' ? `[${item.checked ? 'x' : ' '}] ` : '';
  return { number: list.ordered ? `${(list.start ?? 1) + index}. ` : '', tick };
}

export function isLoose(list: List): boolean {
  return list.spread === true || list.children.some((item) => item.spread);
}
