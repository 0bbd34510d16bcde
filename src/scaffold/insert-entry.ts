// Adds one entry to data/articles.ts, by inserting text and changing no character that is there.
import type { Node } from '@babel/types';
import { nodesAlong, parseModule } from '../site/config/syntax.ts';
import { literal } from './literal.ts';

const insert = (source: string, at: number, text: string): string => source.slice(0, at) + text + source.slice(at);
const lineStart = (source: string, at: number): number => source.lastIndexOf('\n', at - 1) + 1;
const indentAt = (source: string, at: number): string => /^[ \t]*/.exec(source.slice(lineStart(source, at)))?.[0] ?? '';

interface Token {
  start: number;
  end: number;
  type: string | object;
}

/** Puts `item` first or last between the brackets of `list`, on a line of its own if its neighbours have theirs. */
function addItem(source: string, tokens: Token[], list: Node, item: string, atStart: boolean): string {
  const [open, close] = [Number(list.start), Number(list.end) - 1];
  const inside = tokens.filter(({ start, end }) => start > open && end <= close);
  const code = inside.filter(({ type }) => typeof type !== 'string');
  const [first, last] = [code[0], code.at(-1)];
  const newline = source.includes('\r\n') ? '\r\n' : '\n';
  const outer = indentAt(source, open);
  const isOnOpeningLine = first !== undefined && lineStart(source, first.start) <= open;
  const indent =
    first && !isOnOpeningLine ? indentAt(source, first.start) : outer + (/^\t/m.test(source) ? '\t' : '  ');

  if (inside.length === 0 && lineStart(source, close) <= open)
    return insert(source, open + 1, `${newline}${indent}${item},${newline}${outer}`);
  if (atStart || !last) {
    const lineEnd = source.indexOf('\n', open) + 1;
    const isClear =
      lineEnd > 0 &&
      lineEnd <= close &&
      !isOnOpeningLine &&
      !inside.some(({ start, end }) => start < lineEnd && end >= lineEnd);
    return isClear ? insert(source, lineEnd, `${indent}${item},${newline}`) : insert(source, open + 1, `${item}, `);
  }
  const hasComma = source[last.start] === ',';
  const closesOwnLine = lineStart(source, close) > (inside.at(-1)?.end ?? 0);
  if (!closesOwnLine) return insert(source, last.end, hasComma ? ` ${item},` : `, ${item}`);
  const added = insert(source, lineStart(source, close), `${indent}${item}${hasComma ? ',' : ''}${newline}`);
  return hasComma ? added : insert(added, last.end, ',');
}

/** Gives undefined where the list is not written out as one. */
export function withEntry(source: string, key: 'posts' | 'pages', entry: object, atStart: boolean): string | undefined {
  const file = parseModule(source);
  const tokens = (file.tokens ?? []) as Token[];
  const [site, list] = nodesAlong(file, [key]);
  const code = tokens.filter(({ type }) => typeof type !== 'string').map(({ start }) => source[start]);
  const count = (quote: string): number => code.filter((character) => character === quote).length;
  const text = literal(entry, { quote: count('"') > count("'") ? '"' : "'" });
  if (list) return list.type === 'ArrayExpression' ? addItem(source, tokens, list, text, atStart) : undefined;
  // A spread may bring the list with it, which a new key would hide.
  if (site?.type !== 'ObjectExpression' || site.properties.some(({ type }) => type === 'SpreadElement'))
    return undefined;
  return addItem(source, tokens, site, `${key}: [${text}]`, false);
}
