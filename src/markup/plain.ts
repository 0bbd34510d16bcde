// Inline content as plain text, for the protocols that have no inline markup.
import type { Image, List, ListItem, PhrasingContent } from 'mdast';
import type { BodyContext } from './body.ts';

export interface PlainContext extends BodyContext {
  /** Notes a link for later listing, and gives the mark to put after its label. */
  cite(url: string, label: string): string;
}

function collapse(text: string): string {
  return text.includes('  ') || text.includes('\t') || text.includes('\r') ? text.replace(/[ \t\r]+/g, ' ') : text;
}

export function imageLabel({ alt, title }: Image, { words }: BodyContext): string {
  const description = [...new Set([alt, title])].filter(Boolean).join(': ').replace(/\s+/g, ' ').trim();
  return description ? `${words.image}: ${description}` : words.image;
}

/** In Chinese and Japanese, the end of a source line is no space. */
function unwrapped(text: string): string {
  if (!text.includes('\n')) return text;
  return text
    .replace(/\n(?=[\u3000-\u30ff\u3400-\u9fff\uff00-\uff60])(?<=[\u3000-\u30ff\u3400-\u9fff\uff00-\uff60]\n)/g, '')
    .replaceAll('\n', ' ');
}

function flatten(nodes: PhrasingContent[], context: PlainContext): string {
  let text = '';
  for (const node of nodes) text += node.type === 'text' ? unwrapped(node.value) : flattenNode(node, context);
  return text;
}

function flattenNode(node: PhrasingContent, context: PlainContext): string {
  switch (node.type) {
    case 'inlineCode':
      return `\`${node.value.replaceAll('\n', ' ')}\``;
    case 'break':
      return '\n';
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
      const hasMarks = node.children.some(({ type }) => type !== 'text' && type !== 'inlineCode');
      const label = hasMarks ? labelOf(node.children, context) : collapse(text).trim();
      const words = text.trimEnd();
      return words + context.cite(url, label) + text.slice(words.length);
    }
    default:
      return 'children' in node ? flatten(node.children, context) : '';
  }
}

/** One line of text, with no marks for links. */
export function labelOf(nodes: PhrasingContent[], context: BodyContext): string {
  return plainLines(nodes, { ...context, cite: () => '' }).join(' ');
}

/** A paragraph as lines: one, unless it has hard breaks. */
export function plainLines(nodes: PhrasingContent[], context: PlainContext): string[] {
  const text = collapse(flatten(nodes, context));
  if (text.includes('\n'))
    return text
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
  const line = text.trim();
  return line ? [line] : [];
}

/** An item's `3. ` and `[x] `, where it has them. */
export function itemLabel(list: List, item: ListItem, index: number): { number: string; tick: string } {
  const tick = typeof item.checked === 'boolean' ? `[${item.checked ? 'x' : ' '}] ` : '';
  return { number: list.ordered ? `${(list.start ?? 1) + index}. ` : '', tick };
}

export function isLoose(list: List): boolean {
  return list.spread === true || list.children.some((item) => item.spread);
}
