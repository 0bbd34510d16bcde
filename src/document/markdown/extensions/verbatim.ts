// Sets apart the text that no extension may read as syntax, so that none has to look for code or escapes itself.

import type { Nodes, RootContent, Text } from 'mdast';
import { includesAny } from '../../../base/text/patterns.ts';
import { replaceNodes, showsAddress, textNode, textOf, visit } from '../../mdast/nodes.ts';
import { endOf, startOf } from '../../source/places.ts';
import type { Extension } from './extension.ts';

// These are the marks that callouts, heading ids, emoji and wiki links use.
const MARK = /([[\]{}:!])/;
const ESCAPED_MARK = /\\[[\]{}:!]|&(?:#|[lr](?:sqb|brac|cub)|colon|excl)/;

export const mayEscapeMark = (text: string): boolean => includesAny(text, ['\\', '&']) && ESCAPED_MARK.test(text);

/** Text in a raw tag such as `<code>` is verbatim, and an escaped mark becomes a verbatim node of its own. */
export const markVerbatim: Extension = (root, { places }) => {
  const hasCode = places.hasCodeInHtml();
  if (!hasCode && !mayEscapeMark(places.text)) return;

  function withEscapesApart(node: Text): Text[] | undefined {
    if (endOf(node) - startOf(node) === node.value.length || !MARK.test(node.value)) return undefined;
    const escapes = places.escapesIn(node, MARK);
    if (!escapes.includes(true)) return undefined;
    const nodes = [{ ...node, value: '' }];
    node.value.split(MARK).forEach((value, at) => {
      if (at % 2 && escapes[(at - 1) / 2])
        nodes.push({ type: 'text', value, data: { isVerbatim: true, isEscape: true } }, textNode(''));
      else (nodes.at(-1) as Text).value += value;
    });
    return nodes;
  }

  replaceNodes(root, (node) => {
    const isCode =
      hasCode && (node.type === 'text' || showsAddress(node)) && places.at(startOf(node)) === 'code in HTML';
    if (isCode) return [{ type: 'text', value: textOf(node), data: { isVerbatim: true } }];
    return node.type === 'text' && !node.data?.isVerbatim ? withEscapesApart(node) : undefined;
  });
};

/** Merges escaped characters back into their text. The plugin `escapes` calls it, after wiki links. */
export function joinEscapes(root: Nodes): void {
  const isEscape = (node: RootContent | undefined): boolean => node?.type === 'text' && node.data?.isEscape === true;
  visit(root, (parent) => {
    if (!('children' in parent) || !parent.children.some(isEscape)) return;
    const children: RootContent[] = [];
    for (const node of parent.children) {
      const last = children.at(-1);
      if (node.type !== 'text' || (node.data?.isVerbatim && !isEscape(node))) children.push(node);
      else if (last?.type === 'text' && !last.data?.isVerbatim) last.value += node.value;
      else if (node.value) children.push({ type: 'text', value: node.value, position: node.position });
    }
    Object.assign(parent, { children });
  });
}
