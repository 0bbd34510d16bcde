import type { AlignType, Table } from 'mdast';
import { longestWord, widthOf, wrapLine } from '../../base/text/columns.ts';
import { type PlainContext, plainLines, withoutEmphasis } from './plain.ts';

const GAP = ' | ';
// Squeezed below this, a column is harder to read than a table that runs wide.
const NARROWEST_COLUMN = 12;

function pad(text: string, width: number, align: AlignType | undefined): string {
  const spare = Math.max(0, width - widthOf(text));
  const before = align === 'right' ? spare : align === 'center' ? spare >> 1 : 0;
  return ' '.repeat(before) + text + ' '.repeat(spare - before);
}

function wrapped(cell: string[], width: number): string[] {
  return cell.length === 1 ? wrapLine(cell[0] ?? '', width) : cell.flatMap((line) => wrapLine(line, width));
}

function widest(rows: string[][][], column: number, measure: (line: string) => number): number {
  let most = 1;
  for (const row of rows) for (const line of row[column] ?? []) most = Math.max(most, measure(line));
  return most;
}

/** Narrows the widest columns until the table fits, but never splits a word. */
function columnWidths(rows: string[][][], columns: number, limit: number): number[] {
  const natural = Array.from({ length: columns }, (_, column) => widest(rows, column, widthOf));
  const room = limit - GAP.length * (columns - 1);
  const fits = (widths: number[]): boolean => widths.reduce((sum, width) => sum + width, 0) <= room;
  if (fits(natural)) return natural;
  const least = natural.map((_, column) => widest(rows, column, longestWord));
  for (let cap = limit; ; cap--) {
    const widths = natural.map((width, column) => Math.max(Math.min(width, cap), Math.min(least[column] ?? 1, limit)));
    if (cap <= NARROWEST_COLUMN || fits(widths)) return widths;
  }
}

/** Each row as a short list of "heading: value". */
function records(rows: string[][][], headless: boolean, limit: number): string[] {
  const headings = headless ? [] : (rows[0] ?? []).map((cell) => cell.join(' '));
  return rows.slice(headless || rows.length === 1 ? 0 : 1).flatMap((row, index) => {
    const fields = row.map((cell, column) =>
      (cell.length > 0 ? [headings[column], cell.join(' ')] : []).filter(Boolean).join(': '),
    );
    const lines = fields.filter(Boolean).flatMap((field) => wrapLine(field, limit - 2));
    return [...(index > 0 ? [''] : []), ...lines.map((line, at) => (at === 0 ? `* ${line}` : `  ${line}`))];
  });
}

/**
 * A table as aligned lines for a fixed-width font. It aims for `limit` columns. Past `breakingPoint`, where the
 * reader's screen would fold its lines, it becomes a list.
 */
export function tableLines(table: Table, context: PlainContext, limit: number, breakingPoint = Infinity): string[] {
  // GFM ignores cells past the header's. HTML tables, which have no alignment row, keep them.
  const columns = table.align?.length ?? table.children.reduce((most, row) => Math.max(most, row.children.length), 0);
  const ofHead = table.data?.headless ? context : withoutEmphasis(context);
  const rows = table.children.map((row, index) =>
    row.children.slice(0, columns).map((cell) => plainLines(cell, index === 0 ? ofHead : context)),
  );
  const widths = columnWidths(rows, columns, limit);
  const total = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);
  if (total > breakingPoint) return records(rows, table.data?.headless === true, limit);

  const laidOut = rows.map((row) => {
    const cells = widths.map((width, column) => wrapped(row[column] ?? [], width));
    const height = cells.reduce((most, cell) => Math.max(most, cell.length), 1);
    return new Array(height).fill('').map((_, line) =>
      cells
        .map((cell, column) => pad(cell[line] ?? '', widths[column] ?? 0, table.align?.[column]))
        .join(GAP)
        .trimEnd(),
    );
  });
  const rule = (stroke: string): string => widths.map((width) => stroke.repeat(width)).join(`${stroke}+${stroke}`);
  const wraps = laidOut.some((row) => row.length > 1);
  return laidOut.flatMap((row, index) => {
    if (index === 1 && !table.data?.headless) return [rule(wraps ? '=' : '-'), ...row];
    return index > 0 && wraps ? [rule('-'), ...row] : row;
  });
}
