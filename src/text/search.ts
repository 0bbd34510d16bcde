/**
 * Whether a sticky pattern matches at one of the places where `clue` stands. Finding a plain string takes a fraction
 * of the time that a pattern needs to go through a text.
 */
export function matchesAt(text: string, clue: string, pattern: RegExp): boolean {
  for (let at = text.indexOf(clue); at !== -1; at = text.indexOf(clue, at + 1)) {
    pattern.lastIndex = at;
    if (pattern.test(text)) return true;
  }
  return false;
}
