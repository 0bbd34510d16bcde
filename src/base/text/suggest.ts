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

/** Whether `typed` is `word` but for one letter added, lost, changed or swapped. A short word must be exact. */
export function isSlipFor(word: string, typed: string): boolean {
  if (word === typed) return true;
  if (word.length < 4 || Math.abs(word.length - typed.length) > 1) return false;
  let at = 0;
  while (word[at] === typed[at]) at++;
  const isSwapped =
    word[at] === typed[at + 1] && word[at + 1] === typed[at] && word.slice(at + 2) === typed.slice(at + 2);
  const [rest, typedRest] = [word.slice(at + 1), typed.slice(at + 1)];
  return isSwapped || rest === typedRest || rest === typed.slice(at) || word.slice(at) === typedRest;
}
