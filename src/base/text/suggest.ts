import { requirePackage } from '../package.ts';

const editDistance = (a: string, b: string): number =>
  requirePackage<typeof import('fastest-levenshtein')>('fastest-levenshtein').distance(a, b);

/** The known word that `typed` was most likely meant to be, if any is close. */
export function nearest(typed: string, known: readonly string[]): string | undefined {
  const [best] = known
    .map((word) => ({ word, edits: editDistance(typed.toLowerCase(), word.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  return best && best.edits <= Math.max(2, typed.length / 3) ? best.word : undefined;
}

export function suggestion(typed: string, known: readonly string[]): string {
  const word = nearest(typed, known);
  return word ? `Did you mean "${word}"?` : `Choose from: ${known.join(', ')}.`;
}

/** Whether `typed` is `word` or, if that has four letters, is so but for one letter or two swapped ones. */
export function isSlipFor(word: string, typed: string): boolean {
  if (word === typed) return true;
  if (word.length < 4 || Math.abs(word.length - typed.length) > 1) return false;
  const at = [...word].findIndex((letter, index) => letter !== typed[index]);
  const swapped = typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2);
  return swapped === word || editDistance(word, typed) <= 1;
}
