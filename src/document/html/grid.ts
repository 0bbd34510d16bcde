import { type Element, isBlank, isElement, type MixedNode } from './elements.ts';

const WIDEST_SPAN = 100;

function spanOf(cell: Element, name: string): number {
  const span = Number.parseInt(cell.attributes[name] ?? '', 10);
  if (span === 0 && name === 'rowspan') return Infinity;
  return span > 0 ? span : 1;
}

export const isRow = (node: MixedNode): node is Element => isElement(node, 'tr');

/** No cell spans from one group into the next. */
export function rowGroupsOf(nodes: MixedNode[]): MixedNode[][] {
  const groups: MixedNode[][] = [[]];
  for (const node of nodes) {
    if (isElement(node, 'thead', 'tbody', 'tfoot')) groups.push(node.children, []);
    else groups.at(-1)?.push(node);
  }
  return groups;
}

/** A browser ends a cell at the next `<th>`, which htmlparser2 puts inside it. */
function cellsOf(nodes: MixedNode[]): MixedNode[] {
  return nodes.flatMap((node) => {
    if (!isElement(node, 'td', 'th')) return isBlank(node) ? [] : [node];
    const next = node.children.findIndex((child) => isElement(child, 'td', 'th'));
    return next === -1
      ? [node]
      : [{ ...node, children: node.children.slice(0, next) }, ...cellsOf(node.children.slice(next))];
  });
}

/** The content of each cell of a group's rows, in its own column. A place that another cell spans is empty. */
export function gridOf(rows: Element[]): MixedNode[][][] {
  const takenUntil: number[] = [];
  return rows.map(({ children }, row) => {
    const cells: MixedNode[][] = [];
    for (const cell of cellsOf(children)) {
      while ((takenUntil[cells.length] ?? 0) > row) cells.push([]);
      if (!isElement(cell, 'td', 'th')) {
        cells.push([cell]);
        continue;
      }
      const [width, height] = [Math.min(spanOf(cell, 'colspan'), WIDEST_SPAN), spanOf(cell, 'rowspan')];
      for (let place = 0; place < width; place++) {
        takenUntil[cells.length] = row + height;
        cells.push(place === 0 ? cell.children : []);
      }
    }
    return cells;
  });
}
