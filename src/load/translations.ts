import { fail } from '../base/problems.ts';
import { suggestion } from '../base/text/suggest.ts';
import { CONFIG_FILE } from '../site/config/evaluate.ts';
import type { Entry } from '../site/model.ts';

/** Tells each shown entry the ids of its translations. */
export function linkTranslations(all: Entry[], shown: Entry[]): void {
  if (!all.some(({ translationOf }) => translationOf)) return;
  const byId = new Map(all.map((entry) => [entry.id, entry]));
  const originalOf = (entry: Entry, seen: string[] = []): string => {
    const { id, translationOf } = entry;
    if (!translationOf || seen.includes(id)) return translationOf ? (seen.slice(seen.indexOf(id)).sort()[0] ?? id) : id;
    const original =
      byId.get(translationOf) ??
      fail(`"${id}" is a translationOf "${translationOf}", but no entry has that id`, {
        file: entry.isDiscovered ? entry.source : CONFIG_FILE,
        fix: suggestion(translationOf, [...byId.keys()]),
      });
    return originalOf(original, [...seen, id]);
  };
  const groups = new Map<string, Entry[]>();
  for (const entry of shown) {
    const original = originalOf(entry);
    groups.set(original, [...(groups.get(original) ?? []), entry]);
  }
  for (const group of groups.values()) {
    if (group.length > 1)
      for (const entry of group) entry.translations = group.filter((other) => other !== entry).map(({ id }) => id);
  }
}
