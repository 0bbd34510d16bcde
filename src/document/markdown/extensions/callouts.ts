import type { Blockquote, PhrasingContent } from 'mdast';
import { textNode } from '../../mdast/nodes.ts';
import type { Extension, ExtensionContext } from './extension.ts';

const MARK = /^\[!([\p{L}\p{N}_-]{1,40})(?:\|[^\]\n]*)?\]([+-]?)[ \t]*/u;

function splitAtLineEnd(nodes: PhrasingContent[]): [PhrasingContent[], PhrasingContent[]] {
  const at = nodes.findIndex((node) => node.type === 'break' || (node.type === 'text' && node.value.includes('\n')));
  const node = nodes[at];
  if (!node) return [nodes, []];
  const [, before = '', after = ''] = (node.type === 'text' && /^(.*)\n([\s\S]*)/.exec(node.value)) || [];
  return [
    [...nodes.slice(0, at), ...(before ? [textNode(before)] : [])],
    [...(after ? [textNode(after)] : []), ...nodes.slice(at + 1)],
  ];
}

function makeCallout(quote: Blockquote, { calloutTitles }: ExtensionContext): void {
  const [first, ...blocks] = quote.children;
  const [start, ...others] = first?.type === 'paragraph' ? first.children : [];
  const [mark, written = '', fold] = (start?.type === 'text' && MARK.exec(start.value)) || [];
  if (!mark || start?.type !== 'text') return;
  const kind = written.toLowerCase();
  const [title, rest] = splitAtLineEnd([textNode(start.value.slice(mark.length)), ...others]);
  const usualTitle = Object.hasOwn(calloutTitles, kind) ? calloutTitles[kind] : undefined;
  const hasTitle = title.some((node) => node.type !== 'text' || node.value.trim());
  quote.data = { callout: { kind, isOpen: fold ? fold === '+' : undefined } };
  quote.children = [
    {
      type: 'paragraph',
      children: hasTitle ? title : [textNode(usualTitle ?? kind.charAt(0).toUpperCase() + kind.slice(1))],
    },
    ...(rest.length > 0 ? [{ type: 'paragraph' as const, children: rest }] : []),
    ...blocks,
  ];
}

/** `> [!TIP]`, as on GitHub, with Obsidian's own kinds, titles and folding. */
export const callouts: Extension = (_, context) => {
  for (const quote of context.places.all('blockquote')) makeCallout(quote, context);
};
