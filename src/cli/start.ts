// Loads dist/cli.cjs from its bytecode, since compiling it would take a sixth of a small rebuild.
// Whatever this file imports is compiled on every run.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import modules, { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

type Bundle = typeof import('./main.ts');

const BUNDLE = fileURLToPath(new URL('cli.cjs', import.meta.url));
// Bytecode suits only the Node that made it.
const BYTECODE = `${BUNDLE}.${process.version}-${process.platform}-${process.arch}.bytecode`;
const load = createRequire(BUNDLE);

function compile(cachedData?: Buffer): Script {
  const code = `(function (module, require, __filename) {${readFileSync(BUNDLE, 'latin1')}\n})`;
  return new Script(code, { filename: BUNDLE, cachedData });
}

function run(script: Script): Bundle {
  const module = { exports: {} as Bundle };
  script.runInThisContext()(module, load, BUNDLE);
  return module.exports;
}

export function loadBundle(): Bundle {
  // From Node 22 on, this keeps bytecode of whatever else is loaded.
  (modules as { enableCompileCache?(): void }).enableCompileCache?.();
  return existsSync(BYTECODE) ? run(compile(readFileSync(BYTECODE))) : load(BUNDLE);
}

/** V8 compiles a function when it is first called, so this builds a site, and builds it again, before it saves. */
export async function saveBytecode(root: string): Promise<void> {
  const script = compile();
  const { main } = run(script);
  for (const _ of ['cold', 'again']) await main(['build', '--root', root]);
  writeFileSync(BYTECODE, script.createCachedData());
}
