import { remembered } from '../../base/once.ts';
import type { Problem } from '../../base/problems.ts';
import { lineAt } from '../../base/text/clean.ts';

type Place = Readonly<Pick<Problem, 'file' | 'line'>>;
type Modules = ReadonlyMap<string, string>;

// A dead link in a layout asks on every page, and the configuration grows with the pages.
const known = new WeakMap<Modules, Map<string, Place>>();

/** Where a value stands in data/articles.ts or a file that it imports, if it is written out there. */
export function placeOfValue(value: string, modules: Modules): Place {
  const places = remembered(known, modules, () => new Map());
  return remembered(places, value, () => search(value, modules));
}

function search(value: string, modules: Modules): Place {
  const forms = ["'", '"', '`', '('].map((opening) => opening + value + (opening === '(' ? ')' : opening));
  for (const [file, text] of modules) {
    const at = forms.map((form) => text.indexOf(form)).find((index) => index !== -1);
    if (at !== undefined) return { file, line: lineAt(text, at) };
  }
  return {};
}
