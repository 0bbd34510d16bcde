/** The start of a line, cut between words where it has any, with an ellipsis if something is left out. */
export function shortened(line: string, length: number): string {
  const letters = line.slice(0, length * 12).match(/\P{M}(?:\p{M}|\p{Emoji_Modifier}|\u200d.)*/gu) ?? [];
  if (letters.length <= length) return line;
  const start = letters.slice(0, length).join('');
  const space = start.lastIndexOf(' ');
  return `${(space > length / 2 ? start.slice(0, space) : start).replace(/[\s,;:.、。-]+$/, '')}…`;
}
