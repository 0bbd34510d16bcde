// The corners of disputed.ts that show in the text itself.

/** Each pattern is tried only if its clue is in the text, which is far quicker to find out. */
const PATTERNS: [clue: string, pattern: RegExp][] = [
  ['\0', /\0/],
  ['@', /\\[\w.+-]{1,64}@/],
  // A task's box with nothing after it on its line, at the start of a line, or in a table's heading.
  ['[', /\[[ xX\t\n]\](?:[ \t]*(?:\n|$)|(?<=\n[ \t>]{0,20}...)\s|.*\n[ \t>]*[|:-][ \t|:-]*(?:\n|$))/],
  // A box that is broken over two lines.
  ['[\n', /\[\n[ \t>]*\]/],
  // A footnote with an odd label, among open brackets, or with a line that may or may not belong to it.
  [
    '[^',
    /^[ \t>]*\[\^(?:[^\]\s[\\]*[ \t[\\][^\]\n]{0,99}\]:|[^\]\s]+\]:(?:[ \t]*(?:>|\n.|\d{1,9}[.)]\s)|(?:.+\n){1,9}[ \t>]*[<|]))/m,
  ],
  [
    '[^',
    /\[\^[^\]\s]{1,99}\](?:\[(?!\^)|www\.|http)|!\[\^[^\]\s]{1,99}\]\[|\[\^(?<=\[(?:[^[\]]|\[[^[\]]{0,99}\]){0,99}\[\^)/i,
  ],
  // Two kinds of emphasis mark that touch, next to a word, unless the first plainly ends a bold word.
  ['_', /_(?:(?<=[^\s!-/:-@[-`{-~][*~]{1,9}_)(?<!\s\*\*[a-zA-Z]{1,99}\*\*_)|[*~]{1,9}[^\s!-/:-@[-`{-~])/],
  ['~', /~(?:(?<=[^\s!-/:-@[-`{-~]\*{1,9}~)|\*{1,9}[^\s!-/:-@[-`{-~])/],
  // An emphasis mark between an escaped one and a word.
  ['\\', /\\[*_~][*_~]{1,9}[^\s!-/:-@[-`{-~]/],
  // A bare address with no name, or against a table's bar or a quote's mark.
  ['://.', /:\/\/\./],
  ['www.', /www\.(?:(?![a-z\d])|(?<=(?:\n[ \t>]{0,20}>|\|)www\.))/i],
  ['|', /\|(?<=(?:^|\n)[^|\n]{0,200}(?:https?:\/\/|www\.)[^\s|]{0,200}\|)/],
  // A definition whose address could be a heading's underline or a table's ruling.
  [']:\n', /\]:\n[ \t>]*(?!- [^\s"'(=|:-])[=|:-]/],
  [']: \n', /\]: \n[ \t>]*[=|:-]/],
  ['|', /\|(?<=(?:^|\s|>)\[[^\]]{1,200}\]:.{0,200}\n[ \t>:-]{0,99}\|)/],
  // A line that could head a table, over a list item that could be its ruling.
  ['|', /\|(?<=\S[ \t]{0,9}\n[ \t>]{0,99}-[ \t]{1,9}\|)/],
  // A tag straight under a definition, and then an empty list item.
  ['\n<', /\n<(?<=\]:.{0,200}\n<).{0,200}\n+(?:\d{1,9}[.)]|[-*+])[ \t]*(?:\n|$)/],
  // A tab among the spaces after a list's marker, or on an empty last line.
  ['\t', /\t(?:(?<=[-*+.)][ \t]{1,4}\t)|(?<=\n {1,20}\t)\n?$)/],
];

export function holdsDisputedText(text: string): boolean {
  return PATTERNS.some(([clue, pattern]) => text.includes(clue) && pattern.test(text));
}
