// Runs data/articles.ts and its local imports afresh on every call. Node's own loader could not:
// it keeps modules for good, and on Node 20 it reads no TypeScript.

import { readFileSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { requirePackage } from '../../base/package.ts';
import { codeOf, fail, messageOf, SiteError } from '../../base/problems.ts';
import { decodeText } from '../../base/text/decode.ts';
import { isRecord } from '../../base/text/json.ts';
import { pattern } from '../../base/text/patterns.ts';
import { noteSiteCode } from './source-lines.ts';
import { parseModule } from './syntax.ts';
import { defineSite } from './types.ts';

export const CONFIG_FILE = 'data/articles.ts';

const SITE_VERSION = 1;

export interface Evaluated {
  exported: unknown;
  /** The text of every local module that ran, by its path in the site. */
  modules: Map<string, string>;
  /** The entry files of the packages that they import. */
  packages: string[];
}

type Exports = Record<string, unknown>;

const SPACE_OR_COMMENT = /\s|\/\/.*\n/;
// As in: import { defineSite } from 'triptych'
const OPENING_IMPORT = pattern()`^(${SPACE_OR_COMMENT}*)import\s*(\{\s*defineSite\s*\})\s*from\s*(['"]triptych['"])`;
const UNQUOTED_DATE = /(?<=\b(?:date|updated): *)\d{4}[-/]\d\d?[-/]\d\d?/;
const SUFFIXES = ['', '.ts', '.js', '.mjs', '/index.ts', '/index.js'];

// As in `first<String>(list)`, which JavaScript would take for two comparisons.
const MAY_HAVE_TYPE_ARGUMENTS = /(?<!=)>\s*[(`]/;

/** Most sites are plain JavaScript between one import and one export, and need no compiler. */
function asPlainScript(source: string): string | undefined {
  if (MAY_HAVE_TYPE_ARGUMENTS.test(source)) return undefined;
  const code = source
    .replace(OPENING_IMPORT, '$1const $2 = require($3)')
    .replace(/^export default\b/m, 'exports.default =');
  try {
    compileFunction(`'use strict';${asAsyncBody(code)}`);
    return code;
  } catch {
    return undefined;
  }
}

const asAsyncBody = (code: string): string => `return (async () => {${code}\n})()`;

function compile(source: string, filePath: string): string {
  const { transform } = requirePackage<typeof import('sucrase')>('sucrase');
  const options = { filePath, disableESTransforms: true };
  return transform(withoutImportMeta(source), { ...options, transforms: ['typescript', 'imports'] }).code;
}

function withoutImportMeta(source: string): string {
  if (!source.includes('import.meta')) return source;
  const tokens = (parseModule(source).tokens ?? []) as { start: number }[];
  const starts = new Set(tokens.map(({ start }) => start));
  return source.replace(/import\.meta/g, (text, offset: number) => (starts.has(offset) ? 'import_meta' : text));
}

class Evaluator {
  readonly modules = new Map<string, string>();
  readonly packages = new Set<string>();
  readonly #exports = new Map<string, { exports: Exports }>();
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  read(path: string): string {
    const file = relative(this.#root, path);
    const source = decodeText(readFileSync(path), file);
    this.modules.set(file, source);
    return source;
  }

  /** Only the first module may use top-level await, because `require` cannot wait. */
  async runFirst(code: string, path: string): Promise<unknown> {
    const module = { exports: {} as Exports };
    await this.#run(asAsyncBody(code), path, module);
    return module.exports.default;
  }

  #run(code: string, path: string, module: { exports: Exports }): unknown {
    this.#exports.set(path, module);
    noteSiteCode(path, relative(this.#root, path));
    const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
    const names = ['module', 'exports', 'require', 'import_meta'];
    const body = compileFunction(`'use strict';${code}`, names, { filename: path });
    return body(module, module.exports, (name: string) => this.#require(name, path), meta);
  }

  #require(name: string, from: string): unknown {
    if (name === 'triptych') return { defineSite };
    if (!/^\.{0,2}\//.test(name)) {
      const require = createRequire(from);
      if (!isBuiltin(name)) this.packages.add(require.resolve(name));
      return require(name);
    }
    const target = resolve(dirname(from), name);
    const candidates = [...SUFFIXES.map((suffix) => target + suffix), target.replace(/\.js$/, '.ts')];
    const path = candidates.find((candidate) => isFile(candidate));
    if (!path) throw new Error(`cannot find the module "${name}"`);
    if (path.endsWith('.json')) return JSON.parse(this.read(path));
    const module = this.#exports.get(path) ?? { exports: {} };
    if (!this.#exports.has(path)) this.guard(path, () => this.#run(compile(this.read(path), path), path, module));
    return module.exports;
  }

  guard<Result>(path: string, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      return this.report(path, error);
    }
  }

  report(path: string, error: unknown): never {
    if (error instanceof SiteError) throw error;
    const { loc, stack = '' } = Object(error) as { loc?: { line: number }; stack?: string };
    const line = loc?.line ?? (Number.parseInt(stack.split(`${path}:`)[1] ?? '', 10) || undefined);
    const [cause = ''] = messageOf(error).replace(`Error transforming ${path}: `, '').split('\n');
    const file = relative(this.#root, path);
    const date = line && UNQUOTED_DATE.exec(this.modules.get(file)?.split('\n', line).at(-1) ?? '')?.[0];
    if (date && error instanceof SyntaxError)
      fail(`the date ${date} has no quotes`, { file, line, fix: `Put it in quotes: '${date}'.` });
    let fix = 'Mend the code there.';
    if (error instanceof SyntaxError)
      fix = 'Look for a missing comma, quote or bracket on this line or the one before.';
    if (codeOf(error) === 'MODULE_NOT_FOUND') fix = "Install it with npm in the site's folder.";
    return fail(cause.replace(/ \(\d+:\d+\)$/, ''), { file, line, fix });
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Fails if `root` is not a site's folder. */
export function configFileIn(root: string): string {
  const path = resolve(root, CONFIG_FILE);
  if (isFile(path)) return path;
  return fail(`there is no ${CONFIG_FILE} in ${root}`, {
    fix: "Go to a site's folder, name one with --root, or start one with: triptych init DIR",
  });
}

/** `replacement` is run in place of the file's own text. */
export async function evaluateConfig(root: string, replacement?: string): Promise<Evaluated> {
  const path = configFileIn(root);
  const evaluator = new Evaluator(root);
  const source = replacement ?? evaluator.read(path);
  const code = asPlainScript(source) ?? evaluator.guard(path, () => compile(source, path));
  const exported = await evaluator.runFirst(code, path).catch((error: unknown) => evaluator.report(path, error));
  if (isRecord(exported) && Number(exported.version) > SITE_VERSION) {
    fail(`this site is for a newer Triptych (format ${exported.version})`, {
      file: CONFIG_FILE,
      fix: 'Upgrade Triptych. Nothing was changed.',
    });
  }
  return { exported, modules: evaluator.modules, packages: [...evaluator.packages] };
}
