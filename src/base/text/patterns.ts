// Builds long regular expressions from short, named parts.

/** Matches wherever one of the parts does. Their own flags do not count. */
export function anyOf(parts: RegExp[], flags = ''): RegExp {
  return new RegExp(parts.map(({ source }) => source).join('|'), flags);
}

/** A template tag, as in pattern('i')`^${YEAR}-${MONTH}$`. Each part becomes a group that captures nothing. */
export function pattern(flags = ''): (text: TemplateStringsArray, ...parts: RegExp[]) => RegExp {
  return (text, ...parts) => new RegExp(String.raw(text, ...parts.map(({ source }) => `(?:${source})`)), flags);
}

/** The words of a list that has spaces between them. */
export const wordSet = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

/** A part that matches any word of such a list. A full stop in a word means itself. */
export const oneOf = (words: string): RegExp => new RegExp([...wordSet(words)].join('|').replaceAll('.', '\\.'));

export const includesAny = (text: string, pieces: string[]): boolean => pieces.some((piece) => text.includes(piece));
