// Turns HTML elements into the mdast blocks that say the same, for readers who get no HTML.
import type { BlockContent, Heading, List, PhrasingContent, RootContent, TableRow } from 'mdast';
import type { DefListDescriptionNode, DefListTermNode } from 'mdast-util-definition-list';
import { textOf } from '../mdast/nodes.ts';
import { type Element, isBlank, isElement, isUnseen, type MixedNode, standsApart } from './elements.ts';
import { gridOf, isRow, rowGroupsOf } from './grid.ts';
import { numeralsOf } from './numbering.ts';
import { inlineElement, rawText, toPhrasing, trimmed } from './to-phrasing.ts';

function isBlock(node: MixedNode): boolean {
  return standsApart(node) || (node.type === 'element' && node.name !== 'svg' && node.children.some(isBlock));
}

export function toBlocks(nodes: MixedNode[]): BlockContent[] {
  const blocks: BlockContent[] = [];
  let run: MixedNode[] = [];
  for (const node of nodes) {
    if (isUnseen(node)) continue;
    if (!isBlock(node)) {
      if (run.length > 0 || !isBlank(node)) run.push(node);
      continue;
    }
    if (run.length > 0) blocks.push(...paragraphOf(toPhrasing(run)));
    run = [];
    for (const block of node.type === 'element' ? blockElement(node) : markdownBlock(node)) blocks.push(block);
  }
  return run.length > 0 ? blocks.concat(paragraphOf(toPhrasing(run))) : blocks;
}

/** A raw end tag may close a Markdown list or table early, which leaves the rest of its parts outside it. */
function markdownBlock(node: RootContent): BlockContent[] {
  if (node.type === 'listItem') return [{ type: 'list', children: [node] }];
  const isPart = ['tableRow', 'tableCell', 'defListTerm', 'defListDescription'].includes(node.type);
  return isPart && 'children' in node ? toBlocks(node.children) : [node as BlockContent];
}

/** As in `<a href="#water">¶</a>`. */
const isAnchorSign = (node: PhrasingContent): boolean =>
  node.type === 'link' && node.url.includes('#') && /^[\s¶§#🔗⚓\ue000-\uf8ff\u200b]*$/u.test(textOf(node));

function paragraphOf(content: PhrasingContent[]): BlockContent[] {
  const children = trimmed(content);
  return children.length > 0 ? [{ type: 'paragraph', children }] : [];
}

function blockElement(element: Element): BlockContent[] {
  const { name, children } = element;
  if (/^(?:h[1-6]|summary)$/.test(name)) {
    const words = trimmed(toPhrasing(children).filter((node) => !isAnchorSign(node)));
    return [{ type: 'heading', depth: (Number(name[1]) || 3) as Heading['depth'], children: words }];
  }
  switch (name) {
    case 'hr':
      return [{ type: 'thematicBreak' }];
    case 'blockquote':
      return [{ type: 'blockquote', children: toBlocks(children) }];
    case 'pre':
      return preformatted(children);
    case 'ul':
    case 'ol':
    case 'menu':
      return [list(element)];
    case 'dl':
      return definitions(children);
    case 'table':
      return table(element);
    default: {
      // If a link or an embed encloses whole blocks, its address is given in a paragraph after them.
      const own = standsApart(element) ? [] : inlineElement({ ...element, children: [] });
      return [...toBlocks(children), ...paragraphOf(own.filter(({ type }) => type === 'link'))];
    }
  }
}

function definitions(nodes: MixedNode[]): BlockContent[] {
  const children = nodes
    .flatMap((node) => (isElement(node, 'div') ? node.children : node))
    .filter((node) => !isBlank(node))
    .map((node): DefListTermNode | DefListDescriptionNode =>
      isElement(node, 'dt')
        ? { type: 'defListTerm', children: trimmed(toPhrasing(node.children)) }
        : { type: 'defListDescription', spread: false, children: toBlocks([node]) },
    );
  return [{ type: 'defList', children }];
}

function preformatted(children: MixedNode[]): BlockContent[] {
  const links = toPhrasing(children).filter(({ type }) => type === 'link' || type === 'image');
  const code: BlockContent = { type: 'code', value: rawText(children).replace(/^\n|\n$/g, '') };
  return [code, ...paragraphOf(links.flatMap((link): PhrasingContent[] => [link, { type: 'break' }]))];
}

function list(element: Element): List {
  const items: { own?: Element; content: MixedNode[] }[] = [];
  for (const node of element.children) {
    if (isElement(node, 'li')) items.push({ own: node, content: [...node.children] });
    else if (items.length > 0) items.at(-1)?.content.push(node);
    else if (!isBlank(node)) items.push({ content: [node] });
  }
  const ordered = element.name === 'ol';
  const numerals = ordered
    ? numeralsOf(
        element,
        items.map(({ own }) => own),
      )
    : [];
  return {
    type: 'list',
    ordered,
    children: items.map(({ content }, at) => ({
      type: 'listItem',
      data: { numeral: numerals[at] },
      children: toBlocks(content),
    })),
  };
}

function table({ children }: Element): BlockContent[] {
  const groups = rowGroupsOf(children);
  const parts = groups.flat();
  const caption = toBlocks(parts.filter((node) => !isRow(node)));
  const grid = groups.flatMap((group) => gridOf(group.filter(isRow)));
  if (grid.length === 0) return caption;
  const headless = !parts.find(isRow)?.children.some((node) => isElement(node, 'th'));
  if (grid.some((row) => row.some(holdsListing))) return [...caption, ...cellByCell(grid, headless)];
  return [...caption, { type: 'table', data: { headless }, children: grid.map(tableRow) }];
}

function tableRow(cells: MixedNode[][]): TableRow {
  return {
    type: 'tableRow',
    children: cells.map((cell) => ({ type: 'tableCell', children: trimmed(toPhrasing(cell)) })),
  };
}

function holdsListing(nodes: MixedNode[]): boolean {
  return nodes.some((node) => {
    if (node.type === 'element' && node.name !== 'pre') return holdsListing(node.children);
    return (node.type === 'element' || node.type === 'code') && rawText([node]).trim().includes('\n');
  });
}

/** A column would reflow lines of code, so their table becomes its cells in turn, each under its heading. */
function cellByCell(grid: MixedNode[][][], headless: boolean): BlockContent[] {
  const [headings = [], ...rows] = headless || grid[0]?.some(holdsListing) ? [[], ...grid] : grid;
  return rows.flatMap((row) =>
    Array.from({ length: Math.max(row.length, headings.length) }, (_, column) => {
      const cell = row[column] ?? [];
      const isGutter = column === 0 && holdsListing(row[1] ?? []) && /^\d+(?:\s+\d+)+$/.test(rawText(cell).trim());
      return isGutter ? [] : [...paragraphOf(toPhrasing(headings[column] ?? [])), ...toBlocks(cell)];
    }).flat(),
  );
}
