import { type Problem, SiteError } from '../../base/problems.ts';
import { isRecord } from '../../base/text/json.ts';
import { CONFIG_FILE, type Evaluated } from './evaluate.ts';
import type { KeyPath, Mistake } from './fields.ts';
import { nodesAlong, parseModule } from './syntax.ts';

/** `posts[2] ("hello") date`, or `gopher.width`. */
function describePath(path: KeyPath, exported: unknown): string {
  const written = (keys: KeyPath): string =>
    keys.map((key, at) => (typeof key === 'number' ? `[${key}]` : `${at ? '.' : ''}${key}`)).join('');
  const [list = '', index, ...rest] = path;
  const entries = isRecord(exported) ? exported[list] : undefined;
  const entry: unknown = Array.isArray(entries) && typeof index === 'number' ? entries[index] : undefined;
  const name = isRecord(entry) ? (entry.id ?? entry.title) : undefined;
  if (typeof name !== 'string') return written(path) || 'the default export';
  return `${written(path.slice(0, 2))} (${JSON.stringify(name)}) ${written(rest)}`.trimEnd();
}

/** One error for all the mistakes, each at its line. */
export function mistakesError(mistakes: Mistake[], { exported, modules }: Evaluated, others: Problem[]): SiteError {
  const syntax = parseModule(modules.get(CONFIG_FILE) ?? '');
  const problems = mistakes.map(({ path, cause, fix }) => ({
    severity: 'error' as const,
    file: CONFIG_FILE,
    line: nodesAlong(syntax, path).at(-1)?.loc?.start.line,
    message: `${describePath(path, exported)}: ${cause}`,
    fix,
  }));
  return new SiteError([...problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)), ...others]);
}
