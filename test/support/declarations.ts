import { join } from 'node:path';
import ts from 'typescript';
import { REPOSITORY } from './site.ts';

const OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  types: [],
};

/** Today's exported types as one file, with the types that they name in turn. */
export function exportedDeclarations() {
  const index = join(REPOSITORY, 'dist/types/index.d.ts');
  const program = ts.createProgram([index], OPTIONS);
  const checker = program.getTypeChecker();
  const found = new Set();
  function add(symbol) {
    const { declarations = [] } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const node of declarations.filter(({ parent }) => parent?.fileName?.includes('dist/types/'))) {
      if (found.has(node)) continue;
      found.add(node);
      addNamedIn(node);
    }
  }
  function addNamedIn(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) add(symbol);
    ts.forEachChild(node, addNamedIn);
  }
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(index)));
  exported.forEach(add);
  const printer = ts.createPrinter({ removeComments: true });
  const printed = [...found].map((node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^export /, ''),
  );
  const names = exported.map(({ name }) => name).join(', ');
  return `import type { Root } from 'mdast';\n${printed.join('\n')}\nexport type { ${names} };\n`;
}

/** What the compiler says of a program. With `text`, the file need not exist. */
export function typeErrors(file, text) {
  const host = ts.createCompilerHost(OPTIONS);
  const { readFile } = host;
  host.readFile = (name) => (name === file && text ? text : readFile(name));
  return ts
    .getPreEmitDiagnostics(ts.createProgram([file], OPTIONS, host))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}
