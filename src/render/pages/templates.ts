import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { Eta, type TemplateFunction } from 'eta';
import type { Listing } from '../../base/files/listing.ts';
import { memoize } from '../../base/memoize.ts';
import { fail, messageOf } from '../../base/problems.ts';
import { decodeText } from '../../base/text/decode.ts';
import { pattern } from '../../base/text/patterns.ts';
import type { Syntax } from '../../protocols/common/protocol.ts';
import type { Tree } from '../../site/config/trees.ts';
import { failInTemplate } from '../../site/plugins/call.ts';
import { findTemplate } from './template-files.ts';

// Eta's `<%`, but not the `<%=` and `<%~` that write a value.
const CODE_OPENER = /<%(?![-_]?\s*[=~])/;
const CODE = /(?:(?!%>)[\s\S])*?/;
// A line that holds only code, such as `<% if (it.post) { %>`, must leave no blank line, since gemtext and Gopher show
// every one.
const LINE_OF_CODE = pattern('gm')`^[ \t]*(${CODE_OPENER}${CODE})(?<![-_])%>[ \t]*$`;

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
    return memoize(this.#engines, syntax, () => this.#createEngine(tree, syntax)).render(name, context);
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
      // Eta passes this the filter's result, which is always a string.
      escapeFunction: syntax.escape as (value: unknown) => string,
    });
    const byFile = new Map<string, Compiled>();
    const byIncluder = new Map<string | undefined, Map<string, Compiled>>();
    const compiled = (name: string, includer: string | undefined): Compiled => {
      const byName = memoize(byIncluder, includer, () => new Map());
      return memoize(byName, name, () => {
        const file = findTemplate(this.#files, tree, name, includer);
        return file ? memoize(byFile, file, () => this.#compile(eta, file)) : EMPTY;
      });
    };
    // Layouts and includes call `render` too, so replacing it lets `findTemplate` choose every file.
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
