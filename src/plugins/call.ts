import { CONFIG_FILE } from '../config/evaluate.ts';
import { fail, messageOf, problemsOf } from '../problems.ts';
import type { Plugin } from './types.ts';

function blame({ name }: Pick<Plugin, 'name'>, file: string | undefined, error: unknown): never {
  if (problemsOf(error)) throw error;
  const line =
    Number(/data\/articles\.ts:(\d+)/.exec(error instanceof Error ? (error.stack ?? '') : '')?.[1]) || undefined;
  const place = line || !file ? { file: CONFIG_FILE, line } : { file };
  return fail(`${name} failed${line && file ? ` on ${file}` : ''}: ${messageOf(error)}`, {
    ...place,
    fix: 'Mend that code, or the input that it was given.',
  });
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
