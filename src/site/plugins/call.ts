import { fail, messageOf, problemsOf, SiteError } from '../../base/problems.ts';
import { isRecord } from '../../base/text/json.ts';
import { wordSet } from '../../base/text/patterns.ts';
import { CONFIG_FILE } from '../config/evaluate.ts';
import type { DerivedFile, Plugin } from '../config/plugin-types.ts';
import { lineInSiteCode } from '../config/source-lines.ts';
import type { Site } from '../model.ts';
import { siteInfo } from './info.ts';

const MEND = 'Mend that code, or the input that it was given.';

function blame({ name }: Pick<Plugin, 'name'>, file: string | undefined, error: unknown): never {
  if (problemsOf(error)) throw error;
  const place = lineInSiteCode(error);
  return fail(`${name} failed${place && file ? ` on ${file}` : ''}: ${messageOf(error)}`, {
    ...(place ?? { file: file ?? CONFIG_FILE }),
    fix: MEND,
  });
}

/** Blames a template's line, unless the error came from a function of the user's that it called. */
export function failInTemplate(error: unknown, template: { file: string; line: number; fix: string }): never {
  if (error instanceof SiteError) throw error;
  const place = lineInSiteCode(error);
  if (!place) return fail(messageOf(error), template);
  return fail(`${messageOf(error)}, when called from ${template.file}:${template.line}`, { ...place, fix: MEND });
}

/** Runs code that may be the user's, so that its failure is a message and not a stack trace. */
export function callPlugin<Result>(
  plugin: Pick<Plugin, 'name'>,
  file: string | undefined,
  action: () => Result,
): Result {
  try {
    const result = action();
    return result instanceof Promise
      ? (result.catch((error: unknown) => blame(plugin, file, error)) as Result)
      : result;
  } catch (error) {
    return blame(plugin, file, error);
  }
}

/** For the hooks that cannot be waited for. */
export function callNow<Result>(plugin: Pick<Plugin, 'name'>, file: string | undefined, action: () => Result): Result {
  const result = callPlugin(plugin, file, action);
  if (!(result instanceof Promise)) return result;
  void Promise.allSettled([result]);
  return blame(plugin, file, 'it gave a promise, but only transformOutput, content and make may be async');
}

const NEEDS: [types: Set<string>, field: string][] = [
  [wordSet('text inlineCode code html'), 'value'],
  [wordSet('link image'), 'url'],
  [
    wordSet('root paragraph heading blockquote list listItem table tableRow tableCell emphasis strong delete link'),
    'children',
  ],
];

/** Throws unless a plugin's tree has what the renderers rely on. */
export function checkMdast(node: unknown, isRoot = true): void {
  if (!isRecord(node) || typeof node.type !== 'string' || (node.type === 'root') !== isRoot)
    throw new Error('it gave something that is not an mdast tree');
  for (const [types, field] of NEEDS) {
    const isPresent = field === 'children' ? Array.isArray(node[field]) : typeof node[field] === 'string';
    if (!isPresent && types.has(node.type)) throw new Error(`it gave a ${node.type} node without its ${field}`);
  }
  for (const child of Array.isArray(node.children) ? node.children : []) checkMdast(child, false);
}

export function isConsumed(site: Site, name: string): boolean {
  return site.plugins.some(
    (plugin) => plugin.consumes && callNow(plugin, `static/${name}`, () => plugin.consumes?.(name, siteInfo(site))),
  );
}

/** How to make a file of data/ or static/ that does not exist, if a plugin can and its original does. */
export function derivationOf({ plugins, files }: Site, file: string): (DerivedFile & { plugin: Plugin }) | undefined {
  const exists = (path: string): boolean =>
    (path.startsWith('data/') ? files.data : files.static).has(path.slice(path.indexOf('/') + 1));
  for (const plugin of exists(file) ? [] : plugins) {
    const derived = plugin.derive && callNow(plugin, file, () => plugin.derive?.(file));
    if (derived && exists(derived.from)) return { ...derived, plugin };
  }
  return undefined;
}
