import { requirePackage } from '../package.ts';

/** The known word that `typed` was most likely meant to be, if any is close. */
export function nearest(typed: string, known: readonly string[]): string | undefined {
  const { distance } = requirePackage<typeof import('fastest-levenshtein')>('fastest-levenshtein');
  const [best] = known
    .map((word) => ({ word, edits: distance(typed.toLowerCase(), word.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  return best && best.edits <= Math.max(2, typed.length / 3) ? best.word : undefined;
}

export function suggestion(typed: string, known: readonly string[]): string {
  const word = nearest(typed, known);
  return word ? `Did you mean "${word}"?` : `Choose from: ${known.join(', ')}.`;
}
