import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { Eta, type TemplateFunction } from 'eta';
import type { Listing } from '../../base/files/listing.ts';
import { remembered } from '../../base/once.ts';
import { fail, messageOf } from '../../base/problems.ts';
import { decodeText } from '../../base/text/decode.ts';
import type { Syntax } from '../../protocols/common/protocol.ts';
import type { Tree } from '../../site/config/trees.ts';
import { failInTemplate } from '../../site/plugins/call.ts';
import { findTemplate } from './template-files.ts';

// A line that holds only code must leave no blank line, since gemtext and Gopher show every one.
const LINE_OF_CODE = /^[ \t]*(<%(?![-_]?\s*[=~])(?:(?!%>)[\s\S])*?)(?<![-_])%>[ \t]*$/gm;

interface Compiled {
  /** Its path in templates/. */
  filepath: string;
  fill: TemplateFunction;
}

const EMPTY: Compiled = { filepath: '', fill: () => '' };

interface Options {
  filepath: string;
  blocks?: unknown;
}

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
    return eta.render(name, context);
  }

  #compile(eta: Eta, filepath: string): Compiled {
    const file = `templates/${filepath}`;
    const source = decodeText(readFileSync(this.#files.get(filepath) ?? file), file).replace(LINE_OF_CODE, '$1-%>');
    try {
      return { filepath, fill: eta.compile(source) };
    } catch (error) {
      const { cause, line } = lineOfSyntaxError(eta, source, error);
      return fail(cause, {
        file,
        line,
        fix: 'Check that every <% has its %>, and that brackets and quotes are paired.',
      });
    }
  }

  #createEngine(tree: Tree, syntax: Syntax): Eta {
    const eta = new Eta({
      debug: true,
      autoTrim: false,
      autoFilter: true,
      filterFunction: (value) => (typeof value === 'string' ? value : String(value ?? '')),
      // It is given what the filter gave.
      escapeFunction: syntax.escape as (value: unknown) => string,
    });
    const byFile = new Map<string, Compiled>();
    const byUser = new Map<string | undefined, Map<string, Compiled>>();
    const compiled = (name: string, user: string | undefined): Compiled => {
      const byName = remembered(byUser, user, () => new Map());
      return remembered(byName, name, () => {
        const file = findTemplate(this.#files, tree, name, user);
        return file ? remembered(byFile, file, () => this.#compile(eta, file)) : EMPTY;
      });
    };
    // Eta's own, which layouts and includes also call, spends longer on its options than a small template takes.
    eta.render = (name, data, options?: Options): string => {
      const { filepath, fill } = compiled(String(name), options?.filepath);
      const own: Options = { filepath, blocks: options?.blocks };
      return fill.call(eta, data, own);
    };
    eta.RuntimeErr = (error, _source, line, name) =>
      failInTemplate(error, { file: `templates/${name}`, line, fix: 'docs/templates.md lists what `it` holds.' });
    return eta;
  }
}
