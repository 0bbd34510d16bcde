import type { Problem } from '../../base/problems.ts';
import { lineAt } from '../../base/text/clean.ts';

/** Where a value stands in data/articles.ts or a file that it imports, if it is written out there. */
export function placeOfValue(value: string, modules: ReadonlyMap<string, string>): Pick<Problem, 'file' | 'line'> {
  const forms = ["'", '"', '`', '('].map((opening) => opening + value + (opening === '(' ? ')' : opening));
  for (const [file, text] of modules) {
    const at = forms.map((form) => text.indexOf(form)).find((index) => index !== -1);
    if (at !== undefined) return { file, line: lineAt(text, at) };
  }
  return {};
}
