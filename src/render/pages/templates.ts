import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { Script } from 'node:vm';
import { Eta } from 'eta';
import type { Tree } from '../../config/trees.ts';
import { fail, messageOf, SiteError } from '../../problems.ts';
import type { Syntax } from '../../protocols/protocol.ts';
import type { Listing } from '../../site/model.ts';
import { decodeText } from '../../text/decode.ts';

// A line that holds only code must leave no blank line, since gemtext and Gopher show every one.
const LINE_OF_CODE = /^[ \t]*(<%(?![-_]?\s*[=~])(?:(?!%>)[\s\S])*?)(?<![-_])%>[ \t]*$/gm;

// Eta copies these and the context with `{ ...old, key }`. If the key is new, V8 gives each copy a shape of its own,
// and every template runs at a third of its speed. So all the keys are there from the start.
const OPTIONS = { async: false, filepath: '', blocks: undefined };

/** Eta reports no line for bad JavaScript, but the code that it generates has line marks. */
function lineOfSyntaxError(eta: Eta, source: string, error: unknown): { line?: number; cause: string } {
  const [, cause, line] = /^(.*) at line (\d+) col/.exec(messageOf(error)) ?? [];
  if (cause) return { cause, line: Number(line) };
  const code = eta.compileToString(source);
  try {
    new Script(`(function () {${code}\n})`, { filename: 'template' });
  } catch (syntaxError) {
    const failedLine = Number(/^template:(\d+)/.exec((syntaxError as Error).stack ?? '')?.[1]);
    const marks = code
      .split('\n')
      .slice(0, failedLine)
      .join('\n')
      .match(/(?<=__eta\.line=)\d+/g);
    return { cause: messageOf(syntaxError), line: Number(marks?.at(-1) ?? 1) };
  }
  return { cause: messageOf(error) };
}

/** The Eta templates of a site, over the built-in ones. */
export class Templates {
  readonly #files: Listing;
  readonly #engines = new Map<Syntax, Eta>();

  constructor(files: Listing) {
    this.#files = files;
  }

  has(tree: Tree, name: string): boolean {
    return this.#files.has(`${tree}/${name}.eta`) || this.#files.has(`${tree}/${name}`);
  }

  render(tree: Tree, name: string, syntax: Syntax, context: object): string {
    const eta = this.#engines.get(syntax) ?? this.#createEngine(tree, syntax);
    this.#engines.set(syntax, eta);
    return eta.render(name, context, OPTIONS);
  }

  /** A name starts at the tree's folder, or else at templates/. With `./` or `../` it starts at its user. */
  #find(name: string, tree: Tree, user: string | undefined): string {
    const file = name.endsWith('.eta') ? name : `${name}.eta`;
    const folders = user && name.startsWith('.') ? [posix.dirname(user)] : [tree, ''];
    const candidates = folders.map((folder) => posix.join('.', folder, file));
    const found = candidates.find((candidate) => this.#files.has(candidate));
    if (found) return found;
    return fail(`there is no template templates/${candidates[0]}`, {
      file: user && `templates/${user}`,
      fix: 'Create it, or correct its name.',
    });
  }

  #createEngine(tree: Tree, syntax: Syntax): Eta {
    const eta = new Eta({
      cache: true,
      debug: true,
      autoTrim: false,
      autoFilter: true,
      filterFunction: (value) => String(value ?? ''),
      escapeFunction: (value) => syntax.escape(String(value)),
    });
    const found = new Map<string, string>();
    eta.resolvePath = (name, options) => {
      const key = `${options?.filepath}\n${name}`;
      const path = found.get(key) ?? this.#find(name, tree, options?.filepath);
      found.set(key, path);
      return path;
    };
    eta.readFile = (name) => {
      const file = `templates/${name}`;
      return decodeText(readFileSync(this.#files.get(name) ?? file), file).replace(LINE_OF_CODE, '$1-%>');
    };
    const compile = eta.compile.bind(eta);
    eta.compile = (source, options) => {
      try {
        return compile(source, options);
      } catch (error) {
        const { cause, line } = lineOfSyntaxError(eta, source, error);
        const fix = 'Check that every <% has its %>, and that brackets and quotes are paired.';
        return fail(cause, { file: `templates/${options?.filepath}`, line, fix });
      }
    };
    eta.RuntimeErr = (error, _source, line, name) => {
      if (error instanceof SiteError) throw error;
      return fail(messageOf(error), {
        file: `templates/${name}`,
        line,
        fix: 'docs/templates.md lists what `it` holds.',
      });
    };
    return eta;
  }
}
