// Reads data/articles.ts as text, without running it.
import type { File, Node, ObjectExpression } from '@babel/types';
import { requirePackage } from '../../base/package.ts';
import type { KeyPath } from './fields.ts';

export function parseModule(source: string): File {
  const { parse } = requirePackage<typeof import('@babel/parser')>('@babel/parser');
  return parse(source, { sourceType: 'module', plugins: ['typescript'], tokens: true, attachComment: false });
}

/** Looks through casts, `defineSite(...)` and top-level constants to the literal behind them. */
function literalBehind(node: Node | null | undefined, file: File, hops = 0): Node | undefined {
  if (!node || hops > 20) return undefined;
  const next = (inner: Node | null | undefined): Node | undefined => literalBehind(inner, file, hops + 1) ?? node;
  if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression') return next(node.expression);
  if (node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'defineSite') {
    return next(node.arguments[0]);
  }
  if (node.type !== 'Identifier') return node;
  const declarators = file.program.body
    .map((statement) => (statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement))
    .flatMap((statement) => (statement?.type === 'VariableDeclaration' ? statement.declarations : []));
  return next(declarators.find(({ id }) => id.type === 'Identifier' && id.name === node.name)?.init);
}

function keyOf(property: ObjectExpression['properties'][number]): string | undefined {
  const name = property.type === 'SpreadElement' || property.computed ? undefined : property.key;
  return name?.type === 'Identifier' ? name.name : name?.type === 'StringLiteral' ? name.value : undefined;
}

function childOf(node: Node, key: string | number): Node | undefined {
  if (node.type === 'ArrayExpression' && typeof key === 'number') {
    const shifted = node.elements.slice(0, key + 1).some((element) => element?.type === 'SpreadElement');
    return shifted ? undefined : (node.elements[key] ?? undefined);
  }
  if (node.type !== 'ObjectExpression') return undefined;
  const property = node.properties.findLast((candidate) => keyOf(candidate) === key);
  return property?.type === 'ObjectProperty' ? property.value : property;
}

/** The nodes from the default export down along `path`, as far as it is written out. */
export function nodesAlong(file: File, path: KeyPath): Node[] {
  const exported = file.program.body.find((statement) => statement.type === 'ExportDefaultDeclaration');
  const nodes: Node[] = [];
  let node = literalBehind(exported?.declaration, file);
  for (let depth = 0; node; depth++) {
    nodes.push(node);
    const key = path[depth];
    node = key === undefined ? undefined : literalBehind(childOf(node, key), file);
  }
  return nodes;
}

export interface RepeatedKey {
  key: string;
  line: number | undefined;
}

/** The keys of the site that a later one of the same name replaces. */
export function keysGivenAgain(file: File): RepeatedKey[] {
  const [site] = nodesAlong(file, []);
  const properties = site?.type === 'ObjectExpression' ? site.properties : [];
  return properties.flatMap((property, at) => {
    const key = keyOf(property);
    return key && properties.slice(at + 1).some((later) => keyOf(later) === key)
      ? { key, line: property.loc?.start.line }
      : [];
  });
}
